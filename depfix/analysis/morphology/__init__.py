"""Word forms: their possible readings, and the rest of their paradigms."""
