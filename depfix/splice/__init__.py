"""Stage: turn changed words into edits of the original line."""
