"""See past a full stop that the tokeniser took for part of a word."""

from collections.abc import Iterator
from contextlib import contextmanager

from depfix.editing.engine.segment import Segment


@contextmanager
def without_glued_stops(segment: Segment) -> Iterator[None]:
    """Read words without the full stop that the tokeniser left on them, for the time being.

    Between two sentences of one line, it sometimes takes a short word for an abbreviation.
    """
    journal, morphology = segment.journal, segment.setting.morphology
    start = journal.mark()
    for word in segment.target:
        bare, following = word.form.removesuffix("."), segment.target.after(word)
        if bare == word.form or word.opaque or len(bare) < 2 or morphology is None:
            continue
        readings = morphology.readings(bare)
        if readings and not readings[0].guessed and not (following and following.form.islower()):
            journal.set(word, form=bare, readings=readings)
            segment.retag(word, next((r for r in readings if r.upos == word.upos), readings[0]))
            if following:
                journal.set(following, starts_sentence=True)
    try:
        yield
    finally:
        journal.undo(start)
