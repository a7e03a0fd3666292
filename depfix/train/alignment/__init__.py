"""Train the word aligner, and the rules that repair links."""
