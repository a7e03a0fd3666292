"""The files by which people review edits: the edit log and the blind comparison sheet."""
