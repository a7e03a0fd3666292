"""Lexical choice: which word of the target language translates a word of the source."""
