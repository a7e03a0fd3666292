"""Put an expression into a translation, in the form that its place needs."""

from collections.abc import Mapping, Sequence

from depfix.core.features import Reading, family
from depfix.core.spelling import capitalize
from depfix.core.words import Word
from depfix.editing.engine.change import Change
from depfix.editing.engine.segment import Segment
from depfix.editing.glossary.expressions import Expression
from depfix.editing.shared_rules.followers import distant_agreements, unable_to_follow

_ATTRIBUTES = ("amod", "det", "nummod")


def spelt(change: Change, expression: Expression, wanted: Mapping[str, str]) -> tuple[str, Reading]:
    if family(expression.head.upos) == "NOUN" and expression.head.feats.get("Number") == "Plur":
        wanted = {**wanted, "Number": "Plur"}  # "Volby" is an election, and "volba" a choice.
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
    source: Word,
) -> None:
    """Replace `words`, whose head is `head` and translates `source`."""
    form, reading = new
    opens, following = segment.target.opens_sentence(words[0]), segment.target.after(words[-1])
    if following and not following.gap and following.form[0] == "(":
        change.abandon(f"“{head.form}” has an ending in brackets")
    regendered = reading.feats.get("Gender") not in (None, head.feats.get("Gender"))
    if regendered and (stuck := unable_to_follow(segment, head)):
        change.abandon(f"“{stuck.form}” has no sure form to follow its gender")
    change.collapse(words, head)
    if len(head.form) > 3 and head.form.isupper() and segment.target.line.isupper():
        form = form.upper()
    elif opens and head.form[0].isupper():
        form = capitalize(form)
    is_noun = family(reading.upos) == "NOUN"
    is_genderless = "Gender" not in reading.feats and reading.feats.get("Number") != "Plur"
    doubtful = [word for word in segment.agreements.neighbours(head) if "Gender" in word.feats]
    if is_noun and is_genderless and doubtful and "Gender" in head.feats:
        segment.warnings.append(
            f"the gender of “{form}” is not known, so “{doubtful[0].form}” may not agree with it"
        )
    change.exchange(head, form, reading, also=distant_agreements(head, source) if is_noun else ())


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
