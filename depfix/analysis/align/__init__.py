"""Stage: link the words of two texts."""
