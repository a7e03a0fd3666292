"""Stage: carry the source analysis over to the translation."""
