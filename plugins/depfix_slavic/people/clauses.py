"""Cut a translation into clauses by its punctuation and conjunctions.

These languages set clauses off by rule, so the cuts hold even where the parser goes wrong, as it
often does in dialogue. A piece may be less than a clause: "tired and hungry" makes two.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from depfix import Segment, Word
from depfix.toolkit import quoted_words
from depfix_slavic.people.words import can_agree, can_govern, is_noun, lower

_BREAKS = frozenset(",;:.!?…()[]—–-")


@dataclass(eq=False)
class Clause:
    segment: Segment
    previous: Clause | None
    """The piece before this one in the same sentence."""
    words: list[Word] = field(default_factory=list)
    """With the conjunction that opens it, and without punctuation."""
    is_question: bool = False
    is_subordinate: bool = False

    def has(self, forms: Container[str]) -> bool:
        return any(lower(word) in forms for word in self.words)

    def before(self, word: Word) -> Word | None:
        earlier = self.segment.target.before(word)
        return earlier if earlier in self.words else None

    def after(self, word: Word) -> Word | None:
        later = self.segment.target.after(word)
        return later if later in self.words else None

    def earlier(self) -> Iterator[Clause]:
        clause = self.previous
        while clause is not None:
            yield clause
            clause = clause.previous

    def preposition(self, word: Word) -> Word | None:
        """Find the preposition before a word, or before the attributes that precede it."""
        earlier = self.before(word)
        while earlier and earlier.upos in ("ADJ", "DET", "NUM") and can_agree(earlier, word):
            earlier = self.before(earlier)
        if earlier is None or earlier.upos != "ADP":
            return None
        # In Czech "z toho smutný", sad about it, the preposition governs only the pronoun.
        is_beyond = earlier is not self.before(word) and not can_govern(earlier, word)
        return None if is_beyond else earlier

    def noun_after(self, word: Word) -> Word | None:
        """Find the noun that a word stands before, with only other attributes between them."""
        later = self.after(word)
        while later and (later.upos in ("ADJ", "DET", "NUM") or later.relation == "advmod"):
            later = self.after(later)
        return later if later and is_noun(later) else None

    def stands_in(self, word: Word, phrases: Sequence[str]) -> bool:
        """Tell whether a word is part of one of these fixed phrases."""
        text = self.segment.target.words
        for phrase in map(str.split, phrases):
            if lower(word) in phrase:
                start = word.index - phrase.index(lower(word))
                if list(map(lower, text[max(start, 0) : start + len(phrase)])) == phrase:
                    return True
        return False


def split_clauses(
    segment: Segment,
    subordinators: Container[str],
    coordinators: Container[str],
    subjects: Mapping[str, object],
    is_finite: Callable[[Word], bool],
) -> list[Clause]:
    """Cut the translation, leaving its quotations out. `subjects` are nominative pronouns."""
    quoted = quoted_words(segment)
    clauses: list[Clause] = []
    current: Clause | None = None
    is_cut = False
    for word in segment.target:
        form = lower(word)
        if word.starts_sentence:
            current = None
        if word in quoted or word.opaque:
            continue
        if not any(map(str.isalnum, form)):
            # A dash after a lone pronoun stands for the verb "to be".
            is_copula = form in "—–-" and lower(segment.target.before(word)) in subjects
            is_hyphen = form == "-" and not word.gap
            is_cut |= form[0] in _BREAKS and not (is_copula or is_hyphen)
            if "?" in form and current:
                for clause in (current, *current.earlier()):
                    clause.is_question = True
            continue
        if current and not is_cut:
            is_bare = all(lower(w) in coordinators or w.upos == "ADP" for w in current.words)
            is_cut = (form in subordinators and not is_bare) or form in coordinators
            # Where a comma is missing, a second subject still starts a clause.
            is_cut |= (
                form in subjects and current.has(subjects) and any(map(is_finite, current.words))
            )
        if current is None or is_cut:
            current, is_cut = Clause(segment, current), False
            clauses.append(current)
        current.words.append(word)
        current.is_subordinate |= form in subordinators
    return clauses
