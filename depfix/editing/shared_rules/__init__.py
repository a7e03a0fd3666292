"""The rules that serve any pair, since they know no language."""
