"""The data that every stage shares: features, words, segments and edits."""
