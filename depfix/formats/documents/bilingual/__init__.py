"""Files that hold both the source and its translation."""
