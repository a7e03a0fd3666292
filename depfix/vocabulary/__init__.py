"""What rules draw new words from: glossaries, translation models, wordnets and transliteration."""
