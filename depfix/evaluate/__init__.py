"""Scoring post-edited text against a reference."""
