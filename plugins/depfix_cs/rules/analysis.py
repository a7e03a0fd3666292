"""Repairs of the analysis and the alignment. None of them changes the text."""

import re
from collections.abc import Callable

from depfix import Example, Features, Reading, Segment, Word, rule
from depfix.toolkit import fold
from depfix_cs.rules.words import NOUNS, VERBS, is_counted, prepositions
from depfix_slavic.placeholders import named_by_placeholder

_DECIMAL = re.compile(r"\d+(,\d+)?")
_FALSE_FRIENDS = frozenset({"a", "to", "by", "do", "on", "take", "i", "my", "no", "let", "ten"})
_CASE_ORDER = ("Ins", "Loc", "Acc", "Dat", "Gen", "Nom")
# These pairs exist, but a noun that looks accusative there is far more often a wrong form.
_RARE_ACCUSATIVE = frozenset({"v", "mezi", "před", "o", "po", "nad", "pod"})


@rule(
    "unknown-word-tag",
    origin="A1",
    stage="analysis",
    examples=[
        Example("Vstoupil do OSVZ.", given={"OSVZ": "Case=Nom"}, expect={"OSVZ": "Case=_"}),
        Example("Stojí 35 korun.", given={"35": "upos=NOUN"}, expect={"35": "upos=NUM"}),
        Example("Vstoupil do strany."),
    ],
)
def unknown_word_tag(segment: Segment) -> None:
    """Words that the lexicon lacks are tagged by shape: abbreviations, numbers and symbols."""
    for word in segment.target:
        if word.readings or word.opaque:
            continue
        if word.form == "%":
            upos = "SYM"
        elif _DECIMAL.fullmatch(word.form):
            upos = "NUM"
        elif word.form.isupper() and word.form.isalpha() and 2 <= len(word.form) <= 6:
            upos = "PROPN"
        elif len(word.form) == 1 and not word.form.isalnum() and word.upos != "SYM":
            upos = "PUNCT"
        else:
            continue
        if word.upos != upos or (upos == "PROPN" and word.feats):
            segment.retag(word, Reading(word.form, upos, Features()))


@rule(
    "missing-link",
    origin="A2",
    stage="analysis",
    needs=["source"],
    before=["plural-reading", "lone-preposition"],
    examples=[
        Example(
            "Pracuje v laboratoři.",
            source="She works in a laboratory.",
            given={"laboratoři": "counterpart=_"},
            expect={"laboratoři": "counterpart=laboratory"},
        ),
        Example("Pes a kočka spí.", source="A dog and a cat sleep."),
    ],
)
def missing_link(segment: Segment) -> None:
    """Words that are unaligned on both sides are linked if they are spelt alike."""
    passes: tuple[Callable[[str, str], bool], ...] = (
        lambda a, b: a == b,
        lambda a, b: min(len(a), len(b)) >= 3 and (a in b or b in a),
        lambda a, b: min(len(a), len(b)) >= 4 and a[:4] == b[:4],
    )

    def is_free(word: Word) -> bool:
        return not word.links and word.form.isalnum() and fold(word.form) not in _FALSE_FRIENDS

    sources = list(filter(is_free, segment.source or ()))
    for alike in passes:
        for word in filter(is_free, segment.target if sources else ()):
            for source in sources:
                if not source.links and alike(fold(word.lemma), fold(source.lemma)):
                    segment.link(word, source)
                    break


@rule(
    "case-reading",
    origin="A3",
    stage="analysis",
    after=["lone-preposition"],
    examples=[
        Example("Šel k ulici.", given={"ulici": "Case=Loc"}, expect={"ulici": "Case=Dat"}),
        Example("Sedí na stole.", given={"na": "Case=Acc"}, expect={"na": "Case=Loc"}),
        Example("Stál na ulici."),
    ],
)
def case_reading(segment: Segment) -> None:
    """A noun and its preposition are retagged if both forms can be read in one case."""
    for preposition in segment.target:
        noun = preposition.head
        if preposition.upos != "ADP" or preposition.relation != "case" or noun is None:
            continue
        governed, actual = preposition.feats.get("Case"), noun.feats.get("Case")
        if not governed or not actual or governed == actual or is_counted(noun):
            continue
        allowed = {
            reading.feats.get("Case"): reading for reading in segment.forms.present(preposition)
        }
        if preposition.lemma in _RARE_ACCUSATIVE and governed != "Acc":
            allowed.pop("Acc", None)
        if preposition.lemma == "za" and governed != "Gen":
            allowed.pop("Gen", None)
        for case in filter(allowed.__contains__, (governed, actual, *_CASE_ORDER)):
            readings = [r for r in segment.forms.present(noun) if r.feats.get("Case") == case]
            if readings:
                segment.retag(noun, _nearest(noun, readings))
                segment.retag(preposition, allowed[case])
                break


def _nearest(word: Word, readings: list[Reading]) -> Reading:
    def distance(reading: Reading) -> int:
        number, gender = (reading.feats.get(n) != word.feats.get(n) for n in ("Number", "Gender"))
        return int(number + 2 * (gender or reading.lemma != word.lemma))

    return min(readings, key=distance)


@rule(
    "reflexive-label",
    origin="A4",
    stage="analysis",
    examples=[
        Example(
            "Dům se staví pomalu.",
            source="The house is built slowly.",
            given={"se": "deprel=expl:pv"},
            expect={"se": "deprel=expl:pass"},
        ),
        Example("Směje se.", given={"se": "upos=ADP|deprel=expl:pv"}, expect={"se": "upos=PRON"}),
        Example("Směje se.", source="He is laughing."),
    ],
)
def reflexive_label(segment: Segment) -> None:
    """A reflexive is relabelled where the source shows it to be a passive or an object."""
    for word in segment.target:
        verb = word.head
        if word.relation != "expl" or verb is None:
            continue
        if word.upos == "ADP" and (found := [r for r in word.readings if r.upos == "PRON"]):
            segment.retag(word, found[0])
        if word.deprel != "expl:pv":
            continue
        # A passive is two words in English, so its link is seldom one to one.
        passive = any(english.dependents("aux:pass") for english in verb.links)
        if word.counterpart and word.counterpart.feats.get("Reflex"):
            segment.reattach(word, verb, "obj" if word.form.lower() == "se" else "obl")
        elif passive and verb.feats.get("Person", "3") == "3":
            segment.reattach(word, verb, "expl:pass")


@rule(
    "plural-reading",
    origin="A5",
    stage="analysis",
    needs=["source"],
    before=["case-reading"],
    examples=[
        Example(
            "Nemocnice zavírají.",
            source="The hospitals are closing.",
            given={"Nemocnice": "Number=Sing"},
            expect={"Nemocnice": "Number=Plur"},
        ),
        Example("Informace chybí.", source="The information is missing."),
    ],
)
def plural_reading(segment: Segment) -> None:
    """A noun that translates a plural is read as plural, if its form can be."""
    for noun in segment.target:
        if noun.upos != "NOUN" or noun.feats.get("Number") != "Sing":
            continue
        if noun.projected_feats.get("Number") == "Plur":
            plurals = [r for r in segment.forms.present(noun) if r.feats.get("Number") == "Plur"]
            same_case = [r for r in plurals if r.feats.get("Case") == noun.feats.get("Case")]
            if plurals and (same_case or not prepositions(noun)):
                segment.retag(noun, (same_case or plurals)[0])


@rule(
    "lone-preposition",
    origin="A6",
    stage="analysis",
    needs=["source"],
    examples=[
        Example(
            "Bydlí u řeky.",
            source="She lives by the river.",
            given={"u": "head=Bydlí|deprel=advmod"},
            expect={"u": "head=řeky|deprel=case"},
        ),
        Example("Vzhledem k dešti zůstal.", source="Due to the rain he stayed."),
    ],
)
def lone_preposition(segment: Segment) -> None:
    """A preposition with no noun is attached to the counterpart of its English noun."""
    for word in segment.target:
        noun = word.projected_head
        if word.upos != "ADP" or word.relation in ("case", "fixed") or word.children:
            continue
        if noun and noun.upos in NOUNS and noun.index > word.index and not prepositions(noun):
            segment.reattach(word, noun, "case")


@rule(
    "auxiliary-leaf",
    origin="A7",
    stage="analysis",
    examples=[
        Example("Zítra bude pršet.", given={"Zítra": "head=bude"}, expect={"Zítra": "head=pršet"}),
        Example("Zítra bude pršet."),
    ],
)
def auxiliary_leaf(segment: Segment) -> None:
    """The children of an auxiliary pass to the main verb."""
    for word in segment.target:
        if word.children and word.relation == "aux" and word.upos in VERBS:
            for child in list(word.children):
                if child.relation not in ("fixed", "conj"):
                    segment.reattach(child, word.head, child.deprel)


placeholder_name = named_by_placeholder("Složka", "Složka %s byla smazána.")
