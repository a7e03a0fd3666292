"""Put an expression into a translation, in the form that its place needs."""

from collections.abc import Mapping, Sequence

from depfix.core.features import Features, Reading, family
from depfix.core.spelling import capitalize
from depfix.core.words import Word
from depfix.editing.rules.change import Change
from depfix.editing.rules.segment import Segment
from depfix.vocabulary.terms.expressions import Expression

_ATTRIBUTES = ("amod", "det", "nummod")


def is_nominal(word: Word) -> bool:
    return word.upos in ("NOUN", "PROPN", "X")


def is_known(word: Word) -> bool:
    return word.reading is not None and not word.reading.guessed


def needed_case(segment: Segment, word: Word, relation: str) -> dict[str, str]:
    """Read a noun's case off its surroundings, for when its own form does not show one."""
    witnesses = (*word.dependents("case"), *word.dependents("amod", "det"))
    cases = (other.feats.get("Case") for other in witnesses if is_known(other))
    case = next(filter(None, cases), None)
    if any(child.deprel.endswith("gov") for child in word.children):
        case, relation = None, "nmod"
    case = case or segment.setting.language.cases.get(relation)
    return {"Case": case} if case else {}


def needed_features(segment: Segment, word: Word, source: Word) -> dict[str, str]:
    """Say what features the word that replaces `word`, as a translation of `source`, needs."""
    if not is_nominal(word):
        return dict(word.feats)
    copied = word.form.lower() == source.form.lower() and not is_known(word)
    if copied or word.reading is None:
        relation = "nmod" if source.relation == "compound" else source.relation
        wanted = dict(word.feats) | needed_case(segment, word, relation)
        return wanted | {"Number": number_of(source)}
    wanted = dict(_fitting_reading(segment, word))
    counted = any(child.upos == "NUM" or "num" in child.deprel for child in word.children)
    # Where the two differ, as in "dveře" for "door", the number is the old word's own. But a bare
    # singular may be a mass noun, which says nothing against a plural.
    says_number = source.feats.get("Number") == "Plur" or (
        source.feats.get("Number") == "Sing" and source.dependents("det", "nmod:poss")
    )
    if says_number and not counted:
        wanted["Number"] = source.feats["Number"]
    return wanted


def number_of(source: Word) -> str:
    return "Plur" if source.feats.get("Number") in ("Plur", "Ptan") else "Sing"


def _fitting_reading(segment: Segment, word: Word) -> Features:
    """Of the ways to read a word's form, take that which agrees with the most of its group."""
    neighbours, present = segment.agreements.neighbours(word), segment.forms.present_features

    def clashes(feats: Features) -> int:
        return sum(
            not any(feats.agrees(theirs, mask) for theirs in present(other))
            for other, mask in neighbours.items()
        )

    return min((word.feats, *present(word)), key=clashes)


def spelt(change: Change, expression: Expression, wanted: Mapping[str, str]) -> tuple[str, Reading]:
    found = expression.inflected(wanted)
    if found is None and family(expression.head.upos) == "NOUN":
        own = expression.head.feats.get("Number")
        # It may have no other number than that of its dictionary form.
        if own and not any(expression.inflected({"Number": n}) for n in {"Sing", "Plur"} - {own}):
            found = expression.inflected({**wanted, "Number": own})
    if found is None:
        change.abandon("the form that its place needs is not known for sure")
    return found


def put_in_place(
    segment: Segment,
    change: Change,
    words: Sequence[Word],
    head: Word,
    new: tuple[str, Reading],
    opens: bool,
) -> None:
    """Replace `words`, whose head is `head`. With `opens`, they may start with a capital."""
    form, reading = new
    change.collapse(words, head)
    if len(head.form) > 3 and head.form.isupper() and segment.target.line.isupper():
        form = form.upper()
    elif opens and head.form[0].isupper():
        form = capitalize(form)
    change.exchange(head, form, reading)


def put_after(
    segment: Segment,
    change: Change,
    earlier: Word,
    head: Word,
    relation: str,
    new: tuple[str, Reading],
) -> Word:
    """Add an expression after a word, as a dependent of `head`."""
    form, reading = new
    word = change.insert(form, segment.target.after(earlier), head, relation, reading.upos)
    segment.retag(word, reading)
    return word


def phrase_end(noun: Word) -> Word:
    """Return the last of a noun and the attributes that follow it closely."""
    last = noun
    for child in noun.children:
        if child.index == last.index + 1 and child.relation in ("flat", *_ATTRIBUTES):
            last = child
    return last
