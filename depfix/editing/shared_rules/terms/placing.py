"""Put an expression into a translation, in the form that its place needs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from depfix.core.features import NO_FEATURES, Features, Reading, family
from depfix.core.spelling import capitalize
from depfix.core.words import Word
from depfix.editing.engine.change import Change
from depfix.editing.engine.counts import CountedPhrase, Counting
from depfix.editing.engine.segment import Segment
from depfix.editing.glossary.expressions import Expression
from depfix.editing.shared_rules import counting, needs
from depfix.editing.shared_rules.terms import pronouns
from depfix.editing.shared_rules.terms.followers import distant_agreements, unable_to_follow
from depfix.editing.shared_rules.terms.uses import Use

_LONGEST_ACRONYM = 4
_ATTRIBUTES = ("amod", "det", "nummod")


def spelt_term(change: Change, use: Use, wanted: Mapping[str, str]) -> tuple[str, Reading]:
    if use.verbatim:
        return use.term.target, Reading(use.term.target, "PROPN", NO_FEATURES)
    return needs.spelt(change, use.expression, wanted)


def as_attribute(segment: Segment, change: Change, use: Use) -> tuple[str, Reading]:
    """Spell a term as it stands when it modifies another noun."""
    case = segment.setting.language.cases.get("nmod")
    if case is None:
        change.abandon("it modifies a noun, and the language declares no case for that")
    return spelt_term(change, use, {"Case": case, "Number": needs.number_of(use.head)})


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
    regendered = reading.feats.get("Gender") not in (None, head.feats.get("Gender"))
    if regendered and (stuck := unable_to_follow(segment, head)):
        change.abandon(f"“{stuck.form}” has no sure form to follow its gender")
    form = _make_room(segment, change, words, head, form, source)
    if family(reading.upos) != "NOUN":
        change.exchange(head, form, reading)
        _refit_objects(segment, change, head, source)
        return
    is_genderless = "Gender" not in reading.feats and reading.feats.get("Number") != "Plur"
    doubtful = [word for word in segment.agreements.neighbours(head) if "Gender" in word.feats]
    if is_genderless and doubtful and "Gender" in head.feats:
        segment.warnings.append(
            f"the gender of “{form}” is not known, so “{doubtful[0].form}” may not agree with it"
        )
    for word in head.dependents("det"):
        # A pronoun that stands alone may be spelt the same, and has no other gender to take.
        own = (r for r in word.readings if r.upos == "DET" and r.feats.agrees(head.feats))
        if word.reading and word.reading.upos == "PRON" and (determiner := next(own, None)):
            segment.retag(word, determiner)
    old, references = head.feats, pronouns.references(segment, head, source)
    also = [
        *distant_agreements(segment, head, source),
        *pronouns.unspoken_agreements(references, head),
    ]
    change.exchange(head, form, reading, also=also)
    pronouns.follow(segment, change, references, old, head)


def _refit_objects(segment: Segment, change: Change, verb: Word, source: Word) -> None:
    """The old verb may have had its object in an unusual case, which the new one does not take."""
    usual = segment.setting.language.cases.get("obj")
    for noun in (english.counterpart for english in source.dependents("obj")):
        if noun and noun.head is verb and not noun.dependents("case"):
            cases = {feats.get("Case", usual) for feats in segment.forms.present_features(noun)}
            if usual not in cases:
                change.refit(noun)


def put_counted(
    segment: Segment,
    change: Change,
    words: Sequence[Word],
    phrase: CountedPhrase,
    old: Counting,
    new: Expression,
    source: Word | None,
) -> None:
    """Replace `words`, which hold the noun of a counted phrase, and keep its way of counting."""
    head, term = phrase.noun, new.head
    assert term.reading is not None
    grammar = segment.setting.language.grammar
    forms = grammar.counted(old.number, old.case, term.reading)
    choices = counting.choice(head, old.forms.noun, forms.noun)
    wanted = next((feats for feats in choices if new.inflected(feats)), choices[0])
    form, reading = needs.spelt(change, new, wanted, forms.attribute[0].only(("Case", "Number")))
    if not wanted.agrees(reading.feats):
        change.abandon("it has no form that the count can take")
    outside = replace(phrase, attributes=[w for w in phrase.attributes if w not in words])
    counting.follow(segment, change, outside, old, forms)
    numeral = phrase.count
    if numeral and not numeral.opaque and any("Gender" in r.feats for r in numeral.readings):
        own = {**numeral.feats.only(["Case"]), **reading.feats.only(("Gender", "Animacy"))}
        counting.reinflect(segment, change, numeral, [Features(own)])
    change.replace(head, _make_room(segment, change, words, head, form, source))
    segment.retag(head, reading)


def _make_room(
    segment: Segment,
    change: Change,
    words: Sequence[Word],
    head: Word,
    form: str,
    source: Word | None,
) -> str:
    """Make one word of those to be replaced, and return `form` with their capitals."""
    first, following = words[0], segment.target.after(words[-1])
    if following and not following.gap and following.form[0] == "(":
        change.abandon(f"“{head.form}” has an ending in brackets")
    if words[-1].form.endswith(".") and not (following and following.form[0].islower()):
        change.abandon(f"the dot of “{words[-1].form}” may end the sentence")
    opens, is_upper = segment.target.opens_sentence(first), head.form.isupper()
    # An acronym or a name has its capitals by right, and does not pass them on.
    is_common = head.is_known and head.lemma.islower()
    english = source.form if source else ""
    if len(head.form) > 1 and is_upper and (segment.target.line.isupper() or is_common):
        form = form.upper() if english.isupper() or len(head.form) > _LONGEST_ACRONYM else form
    if first.form[0].isupper() and form.split()[0].islower():
        is_name = first.lemma[:1].isupper() or (len(first.form) > 1 and first.form.isupper())
        form = capitalize(form) if opens or not is_name or english.istitle() else form
    # Only the last part of "SQL-представление" renders the term.
    kept, hyphen, _ = first.form.rpartition("-")
    is_copied = any(word.form == kept for word in segment.source or ())
    prefix = kept + hyphen if not kept or (is_copied and not form.startswith(kept)) else ""
    change.collapse(words, head)
    return prefix + form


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
