"""Files of running text, which is cut into blocks or cues."""
