"""Stage: tag, lemmatise and parse."""
