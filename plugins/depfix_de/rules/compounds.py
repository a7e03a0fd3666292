"""Compounds that were translated word by word."""

from itertools import pairwise

from depfix import Example, Morphology, Segment, Word, rule


def _is_common_noun(word: Word) -> bool:
    """The tagger often takes the second of two nouns for a name, so the source must tell."""
    is_noun = word.upos in ("NOUN", "PROPN") and word.form.istitle()
    return is_noun and any(link.upos == "NOUN" for link in word.links)


def _one_word(morphology: Morphology, first: Word, second: Word) -> str | None:
    """Find the compound in the lexicon, with whichever linking letters it takes."""
    stems = [first.form, *(first.lemma + link for link in ("", "s", "n", "en", "es"))]
    for compound in (stem + second.form.lower() for stem in dict.fromkeys(stems)):
        if any(r.upos == "NOUN" and not r.guessed for r in morphology.readings(compound)):
            return compound
    return None


@rule(
    "split-compound",
    stage="words",
    needs=["source"],
    confidence=0.85,
    examples=[
        Example("Die Daten Bank ist groß.", "Die Datenbank ist groß.", "The data bank is large."),
        Example("Er trank ein Glas Wein.", source="He drank a glass of wine."),
    ],
)
def split_compound(segment: Segment) -> None:
    """Two nouns that translate an English compound become one word, if the lexicon has it."""
    morphology = segment.setting.morphology
    for first, second in list(pairwise(segment.target)) if morphology else ():
        if not (_is_common_noun(first) and _is_common_noun(second)):
            continue
        is_compound = any(
            link in second.links or (link.relation == "compound" and link.head in second.links)
            for link in first.links
        )
        if not is_compound or second.gap != " " or not segment.forms.stands_alone(first):
            continue
        # With a number, each noun stands for itself: "90 Tage Zeit", "Haus Nummer eins".
        around = segment.target.before(first), segment.target.after(second)
        if any(word and word.upos == "NUM" for word in around):
            continue
        assert morphology is not None
        if compound := _one_word(morphology, first, second):
            with segment.change(f"“{first.form} {second.form}” is one word") as change:
                change.collapse([first, second], second)
                change.replace(second, compound, "NOUN")
