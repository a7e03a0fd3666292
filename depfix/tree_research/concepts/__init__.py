"""Concept alignment: the words and phrases that parallel trees translate alike."""
