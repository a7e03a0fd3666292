"""Train what chooses word forms: the small selector, the encoder's adapters and the judge."""
