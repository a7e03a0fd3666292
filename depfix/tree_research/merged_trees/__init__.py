"""Merged trees: one dependency tree over a sentence and its translation (Mareček 2016)."""
