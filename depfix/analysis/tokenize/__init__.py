"""Stage: cut a line into words that keep their offsets."""
