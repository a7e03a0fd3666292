"""Read tables of word forms, and wordnets."""
