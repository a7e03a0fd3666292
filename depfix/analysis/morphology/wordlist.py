"""The word list against which learned paradigms are checked."""

from collections.abc import Mapping

WordList = Mapping[str, str]
"""Maps a form to one of its lemmas."""


def load_word_list(language: str) -> WordList:
    """Return simplemma's list, or an empty one for a language that it lacks."""
    from simplemma.strategies.dictionaries import DEFAULT_DICTIONARY_FACTORY

    try:
        return DEFAULT_DICTIONARY_FACTORY.get_dictionary(language)
    except ValueError:
        return {}
