"""The tree-n-gram translator (Mareček 2016, section 6): word by word, each in its context."""

from collections.abc import Sequence

from depfix.core.features import family
from depfix.core.interfaces import Morphology
from depfix.core.spelling import capitalize, plain
from depfix.core.words import Text, Word
from depfix.editing.word_choice.translations import Candidate
from depfix.networks.archive import Archive
from depfix.networks.embedding import Vocabulary

TRANSLATOR = "translator"
LEVELS = 7

_SURENESS = 0.6


def tree_ngrams(text: Text, word: Word, head: Word | None) -> list[str]:
    """Table 3, from the widest context to none."""
    own, parent, earlier, later = (
        plain(other.form).lower() if other else ""
        for other in (word, head, text.before(word), text.after(word))
    )
    contexts = (
        (earlier, later),
        (parent, later),
        (parent, earlier),
        (later,),
        (earlier,),
        (parent,),
        (),
    )
    return ["\t".join((str(level), own, *context)) for level, context in enumerate(contexts, 1)]


class Translator:
    def __init__(self, archive: Archive) -> None:
        self._ngrams, self._choices = (
            Vocabulary(archive.arrays["ngrams"]),
            archive.arrays["choices"],
        )
        self._translations: Sequence[str] = archive.settings["translations"]

    def word(self, text: Text, word: Word, levels: int = LEVELS) -> str | None:
        """Translate into any number of words, or return None for a word that was never seen."""
        rows = self._ngrams.find(tree_ngrams(text, word, word.head)[-levels:]).tolist()
        return next((self._translations[self._choices[row - 1]] for row in rows if row), None)

    def translate(self, text: Text, levels: int = LEVELS) -> str:
        """Words keep the source's order, and an unknown word is copied.

        With fewer `levels`, the widest contexts are left out: 1 translates each word alone.
        """
        line, gap, opening = "", None, False
        for word in text:
            found = None if word.opaque else self.word(text, word, levels)
            written = word.form if found is None else found
            opening |= word.form[0].isupper() and text.opens_sentence(word)
            # A word that is dropped leaves its spacing to the next.
            gap = word.gap if gap is None or not word.form[0].isalnum() else gap
            if not written:
                continue
            if written[0].isalnum():
                written, opening = capitalize(written) if opening else written, False
                gap = gap or " " * line[-1:].isalnum()
            line += ("" if written[0] in ",.;:!?" or not line else gap) + written
            gap = None
        return line

    def candidates(self, morphology: Morphology | None, text: Text, word: Word) -> list[Candidate]:
        """Offer the lemma of the translation's word that has the source's part of speech."""
        forms = (self.word(text, word) or "").split() if morphology else []
        readings = (r for form in forms for r in (morphology.readings(form) if morphology else ()))
        lemmas = (r.lemma for r in readings if family(r.upos) == word.upos and not r.guessed)
        return [Candidate(lemma, word.upos, _SURENESS) for lemma in list(lemmas)[:1]]
