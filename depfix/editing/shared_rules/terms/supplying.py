"""Put in a term for which the translation has no word at all."""

from depfix.core.features import NO_FEATURES, Features, family
from depfix.core.words import Word
from depfix.editing.engine.change import Change
from depfix.editing.engine.segment import Segment
from depfix.editing.shared_rules import needs
from depfix.editing.shared_rules.terms import placing
from depfix.editing.shared_rules.terms.uses import Use

_NO_PLACE = "nothing in the translation corresponds to it"


def supply(segment: Segment, change: Change, use: Use) -> Word:
    """Put in a noun that was left out, where what remains of its phrase shows its place."""
    source = use.head
    if use.kind != "NOUN":
        change.abandon(_NO_PLACE)
    outside = (c for word in use.words for c in word.dependents("amod", "det", "case", "nmod:poss"))
    remains = (child.counterpart for child in outside if child not in use.words)
    if orphans := [word for word in remains if word and _lacks_its_noun(word)]:
        return _after_orphans(segment, change, use, orphans)
    governor = source.head.counterpart if source.head else None
    if governor is None or governor not in segment.target.words:
        change.abandon(_NO_PLACE)
    has_preposition = any(mark.links for mark in source.dependents("case"))
    modifies = source.relation in ("compound", "nmod") and not has_preposition
    if modifies and family(governor.upos) == "NOUN" and not governor.dependents("nmod"):
        new, end = placing.as_attribute(segment, change, use), placing.phrase_end(governor)
        return placing.put_after(segment, change, end, governor, "nmod", new)
    if source.relation == "obj" and governor.upos == "VERB" and _lacks_an_object(governor):
        case, wanted = (
            segment.setting.language.cases.get("obj"),
            {"Number": needs.number_of(source)},
        )
        new = placing.spelt_term(change, use, wanted | {"Case": case} if case else wanted)
        return placing.put_after(segment, change, governor, governor, "obj", new)
    return change.abandon(_NO_PLACE)


def _after_orphans(segment: Segment, change: Change, use: Use, orphans: list[Word]) -> Word:
    """Put a noun after the attributes or the preposition that were left without one."""
    last = max(orphans, key=lambda word: word.index)
    number = Features({"Number": needs.number_of(use.head)})
    cases = (last.feats.get("Case"), segment.setting.language.cases.get(use.head.relation))
    fitting = [feats for feats in segment.forms.present_features(last) if feats.agrees(number)]
    feats = max(fitting, key=lambda f: f.get("Case") in cases, default=last.feats)
    form, reading = placing.spelt_term(change, use, {**number, **feats.only(("Case", "Number"))})
    bare = form, reading._replace(feats=NO_FEATURES)
    noun = placing.put_after(segment, change, last, last, last.deprel, bare)
    segment.reattach(noun, last.head, last.deprel)
    for word in orphans:
        segment.reattach(word, noun, "case" if word.upos == "ADP" else "amod")
    change.exchange(noun, noun.form, reading, afresh=True)
    return noun


def _lacks_its_noun(word: Word) -> bool:
    if word.upos == "ADP":
        return word.head is None or word.head.index < word.index or word.head.upos == "VERB"
    stands_alone = word.relation in ("nsubj", "obj", "obl", "nmod", "root", "dep")
    return word.upos in ("ADJ", "DET") and stands_alone and not word.dependents("cop", "aux")


def _lacks_an_object(verb: Word) -> bool:
    """Tell whether a verb's object was left out, and is not part of the verb itself.

    "Take a shower" may rightly become one verb, which needs no noun after it.
    """
    later = [child for child in verb.children if child.index > verb.index and child.upos != "PUNCT"]
    return not later and not verb.dependents("obj", "expl", "obl:arg")
