"""Terms: glossaries, and multiword expressions as single words."""
