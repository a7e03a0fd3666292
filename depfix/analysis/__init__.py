"""The stages before the rules: tokenise, analyse, align, enrich and project."""
