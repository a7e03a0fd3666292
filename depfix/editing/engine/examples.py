"""Make or bend an example's analysis, and read it back, in the terms that examples use."""

from collections.abc import Mapping

from depfix.core.errors import DepfixError
from depfix.core.features import NO_FEATURES, UPOS, Features, family
from depfix.core.words import Text, Word

_NONE = "_"


def analysed(line: str, rows: str) -> Text:
    """Build a text from rows of form, lemma, UPOS, features, head and relation."""
    table = [row.split() for row in rows.splitlines() if row.strip()]
    spans, position = [], 0
    for row in table:
        if (
            len(row) != 6
            or row[2] not in UPOS
            or not row[4].isdecimal()
            or int(row[4]) > len(table)
        ):
            raise DepfixError(
                f"the row '{' '.join(row)}' should be form, lemma, UPOS, features, "
                "the head's number (0 for the root) and relation."
            )
        if (start := line.find(row[0], position)) < 0:
            raise DepfixError(f"the analysis has '{row[0]}', which does not come next in the text.")
        position = start + len(row[0])
        spans.append((start, position))
    text = Text.from_spans(line, spans)
    for word, (_, lemma, upos, feats, head, deprel) in zip(text, table, strict=True):
        word.lemma, word.upos, word.feats = lemma, upos, Features(feats)
        parent = text.words[int(head) - 1] if int(head) else None
        if parent in word.subtree():
            raise DepfixError(f"the head of '{word.form}' makes a cycle.")
        word.attach(parent, deprel)
    return text


def _find(text: Text | None, form: str) -> Word:
    for word in text or ():
        if word.form == form:
            return word
    raise DepfixError(f"the example has no word '{form}'.")


def override(target: Text, source: Text | None, given: Mapping[str, str]) -> None:
    """Make the analysis say what `given` does, as if the models had said so."""
    for form, written in given.items():
        word, values = _find(target, form), dict(Features(written))
        head, deprel = values.pop("head", None), values.pop("deprel", word.deprel)
        new_head = word.head if head is None else _find(target, head)
        if new_head is not None and new_head in word.subtree():
            new_head.attach(word.head, word.deprel)
        word.attach(new_head, deprel)
        if (counterpart := values.pop("counterpart", None)) is not None:
            _relink(word, None if counterpart == _NONE else _find(source, counterpart))
        word.upos = values.pop("upos", word.upos)
        wanted = Features({**word.feats, **values})
        readings = [r for r in word.readings if family(r.upos) == family(word.upos)]
        readings = [r for r in readings if values.items() <= r.feats.items()]
        if readings:
            best = max(readings, key=lambda r: len(r.feats.items() & wanted.items()))
            word.lemma, wanted = best.lemma, best.feats
        word.feats = wanted


def _relink(word: Word, source: Word | None) -> None:
    for other in word.links:
        other.links, other.counterpart = tuple(w for w in other.links if w is not word), None
    word.counterpart, word.links = source, (source,) if source else ()
    word.projected_feats, word.projected_head, word.projected_deprel = NO_FEATURES, None, None
    if source:
        source.counterpart, source.links = word, (word,)


def unmet(target: Text, expected: Mapping[str, str]) -> list[str]:
    """Say where the analysis differs from what an example expects."""
    problems = []
    for form, written in expected.items():
        word = _find(target, form)
        actual = {**word.feats, "upos": word.upos, "deprel": word.deprel}
        for name, other in (("head", word.head), ("counterpart", word.counterpart)):
            actual[name] = other.form if other else _NONE
        problems += [
            f"'{form}' has {name}={actual.get(name, _NONE)}, not {value}"
            for name, value in Features(written).items()
            if actual.get(name, _NONE) != value
        ]
    return problems
