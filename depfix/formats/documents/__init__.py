"""The files that hold translations: each reader finds the text and writes edits back."""
