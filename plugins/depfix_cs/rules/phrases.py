"""Noun phrases that lost or gained a word: possessives, agents and prepositions."""

from depfix import Example, Segment, Word, rule
from depfix.toolkit import copy_case
from depfix_cs.rules.words import (
    NOUNS,
    VERBS,
    has_child,
    is_counted,
    is_name,
    is_passive_participle,
    is_time_word,
    prepositions,
)

_CONFUSED = frozenset({"", "pro", "na", "v", "k", "s", "o", "z", "do"})
# The selector's belief in a preposition is not calibrated, and on good text it is mostly wrong.
_SUREST_VALENCY = 0.8
_QUANTIFIERS = ("much", "many", "more", "most", "few", "little", "less", "least")


@rule(
    "possessive-as-verb",
    origin="R1",
    stage="words",
    needs=["source"],
    confidence=0.75,
    examples=[
        Example(
            "Řidič je průkaz vypršel.", "Průkaz řidiče vypršel.", "The driver's licence expired."
        ),
        Example("Řidič je unavený.", source="The driver's tired."),
    ],
)
def possessive_as_verb(segment: Segment) -> None:
    """An English possessive 's that was translated as "is" becomes a genitive."""
    text = segment.target
    for verb in text:
        owner = text.before(verb)
        if verb.form != "je" or owner is None or owner.upos not in NOUNS or not owner.counterpart:
            continue
        english = owner.counterpart
        owned = english.head.counterpart if english.head else None
        if english.deprel != "nmod:poss" or not has_child(english, "'s"):
            continue
        if owned is None or owned.upos != "NOUN" or not 0 < owned.index - verb.index <= 3:
            continue
        if any(link.upos in VERBS for link in verb.links) or is_name(owner):
            continue
        between = text.words[verb.index + 1 : owned.index]
        if owner.form.isupper() or english.upos != "NOUN" or any(w.upos != "ADJ" for w in between):
            continue
        reason = f"“{english.form}” is a possessor; its ending does not mean “is”"
        with segment.change(reason) as change:
            change.delete(verb)
            attributes = [w for w in owner.dependents("amod", "det") if w.index < owner.index]
            for preposition in prepositions(owner):
                segment.reattach(preposition, owned, "case")
            if owned in owner.subtree():
                segment.reattach(owned, owner.head, owner.deprel)
            segment.reattach(owner, owned, "nmod")
            change.inflect(owner, {"Case": "Gen", "Number": english.feats.get("Number", "Sing")})
            change.move([*attributes, owner], text.after(owned))


@rule(
    "name-after-noun",
    stage="words",
    needs=["source"],
    confidence=0.75,
    examples=[
        Example(
            "Četl jsem WikiLeaks dokumenty.",
            "Četl jsem dokumenty WikiLeaks.",
            "I read the WikiLeaks documents.",
        ),
        Example("Koupil jsem USB kabel.", source="I bought a USB cable."),
    ],
)
def name_after_noun(segment: Segment) -> None:
    """A name that says which thing is meant follows the noun, where English has it before."""
    text = segment.target
    for noun in text:
        english = noun.counterpart
        if noun.upos != "NOUN" or english is None or english.upos != "NOUN":
            continue
        tops = [word for word in english.dependents("compound") if word.upos == "PROPN"]
        if len(tops) != 1 or not (noun.form.islower() and english.form.islower()):
            continue
        parts = tops[0].subtree()
        name = text.words[max(noun.index - len(parts), 0) : noun.index]
        if [word.form for word in name] != [part.form for part in parts]:
            continue
        earlier, following = text.before(name[0]), text.after(noun)
        # An abbreviation does stand before a thing, as in "USB kabel". Only a title has two names.
        is_person = noun.feats.get("Animacy") == "Anim"
        if not is_person and (name[-1].form.isupper() or (following and is_name(following))):
            continue
        # A name that Czech declines would need its genitive, or an adjective.
        if name[-1].is_known and (name[-1].lemma.istitle() or name[-1].upos == "ADJ"):
            continue
        joined = earlier and (not name[0].gap or is_name(earlier) or earlier.upos == "NOUN")
        if joined or not noun.gap or (following and following.upos in ("NOUN", "ADJ")):
            continue
        if all(word.form[0].isupper() or word.form.isdigit() for word in name):
            with segment.change(f"the name “{name[0].form}” belongs after “{noun.form}”") as change:
                spelling = name[0].form
                change.move([noun], name[0])
                change.replace(name[0], spelling)
                if noun in name[-1].subtree():
                    segment.reattach(noun, name[-1].head, name[-1].deprel)
                for word in name:
                    for child in word.dependents("case", "amod", "det"):
                        segment.reattach(child, noun, child.deprel)
                    segment.reattach(word, noun, "nmod")


@rule(
    "orphan-reflexive",
    origin="R2",
    enabled=False,
    stage="words",
    confidence=0.75,
    examples=[
        Example("Tichá se ulice.", "Tichá ulice.", "A quiet street.", given={"se": "upos=PRON"}),
        Example("Děti hrající si v parku.", source="Children playing in a park."),
        Example("Káva se smetanou.", source="Coffee with cream."),
    ],
)
def orphan_reflexive(segment: Segment) -> None:
    """A reflexive pronoun is deleted if its sentence has no verb that could own it."""
    for sentence in list(segment.target.sentences()):
        reflexives = [w for w in sentence if w.upos == "PRON" and w.form in ("se", "si")]
        if reflexives and not any(map(_can_be_reflexive, sentence)):
            for word in reflexives:
                with segment.change(f"no verb is there for “{word.form}” to belong to") as change:
                    change.delete(word)


def _can_be_reflexive(word: Word) -> bool:
    deverbal = word.lemma.endswith(("ní", "tí", "cí", "ný", "tý", "lý", "vší"))
    return (
        deverbal or word.upos in (*VERBS, "X") or any("VerbForm" in r.feats for r in word.readings)
    )


@rule(
    "passive-agent",
    origin="R3",
    stage="words",
    needs=["source"],
    confidence=0.75,
    examples=[
        Example(
            "Střecha byla poškozena od větru.",
            "Střecha byla poškozena větrem.",
            "The roof was damaged by wind.",
        ),
        Example("Dům byl postaven u řeky.", source="The house was built by the river."),
        Example("Plat byl zvýšen o 3 procenta.", source="The salary was raised by 3 percent."),
    ],
)
def passive_agent(segment: Segment) -> None:
    """The agent of a passive, English "by", is a bare instrumental."""
    for noun in segment.target:
        english, verb = noun.counterpart, noun.head
        if english is None or english.deprel != "obl:agent" or noun.upos != "NOUN":
            continue
        if verb is None or verb is not noun.projected_head or verb.index > noun.index:
            continue
        if is_name(noun) or is_time_word(english) or is_counted(english):
            continue
        if not (is_passive_participle(verb) or verb.dependents("expl:pass")):
            continue
        before = prepositions(noun)
        if any(word.lemma not in ("od", "podle", "tím") for word in before):
            continue
        with segment.change(f"“{noun.form}” is the agent of “{verb.form}”") as change:
            for preposition in before:
                change.delete(preposition)
            change.inflect(noun, {"Case": "Ins"})


@rule(
    "valency",
    origin="D4",
    stage="words",
    needs=["source", "selector"],
    examples=[
        Example("Dorazil v letiště.", "Dorazil na letiště.", "He arrived at the airport."),
        Example("Žije na oblast.", "Žije v oblasti.", "He lives in the area."),
        Example("Máme dárek pro babičku.", source="We have a present for grandma."),
    ],
)
def valency(segment: Segment) -> None:
    """A preposition and case that the selector finds very unlikely give way to a likely pair."""
    for noun in segment.target:
        frames, english = noun.choices.frames if noun.choices else {}, noun.counterpart
        if not frames or english is None or noun.upos not in NOUNS:
            continue
        if segment.forms.is_guessed(noun):
            continue
        best = max(frames, key=frames.__getitem__)
        wanted, _, case = best.partition("+")
        before = prepositions(noun)
        present = before[0].lemma if before else ""
        if not wanted or wanted == present or len(before) > 1 or any(p.children for p in before):
            continue
        if is_counted(noun) or has_child(english, *_QUANTIFIERS) or not english.dependents("case"):
            continue
        # Only a verb has a valency, and only the commonest prepositions are confused.
        if present not in _CONFUSED or noun.head is None or noun.head.upos != "VERB":
            continue
        rival = sum(p for name, p in frames.items() if name.partition("+")[0] == present)
        # What the selector leaves to all other frames counts against this one too.
        confidence = frames[best] / (frames[best] + rival + 0.3 * (1 - frames[best] - rival))
        first = min([noun, *noun.dependents("amod", "det")], key=lambda word: word.index)
        neighbour = segment.target.before(first)
        if not before and (neighbour is None or neighbour.upos == "ADP" or not first.gap):
            continue
        reason = f"“{noun.head.form}” takes “{noun.form}” with the preposition “{wanted}”"
        with segment.change(reason, min(confidence, _SUREST_VALENCY)) as change:
            if before:
                change.replace(before[0], copy_case(before[0].form[0], wanted))
            else:
                change.insert(wanted, first, noun, "case", "ADP")
            change.inflect(noun, {"Case": case})
