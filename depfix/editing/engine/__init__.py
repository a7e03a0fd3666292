"""Stage: find errors and change the translation."""
