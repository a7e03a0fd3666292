"""Contractions and capitals."""

from depfix import Example, Segment, rule
from depfix.toolkit import capitalize, copy_case, fold

# "Ans", "aufs" and "ums" are left out: the two words are as good in writing.
_USUAL = ("am", "beim", "im", "ins", "vom", "zum", "zur")


@rule(
    "contraction",
    stage="surface",
    confidence=0.9,
    examples=[
        Example(
            "Wir gehen zu die Schule.",
            "Wir gehen zur Schule.",
            "We are going to school.",
            after=["noun-phrase"],
        ),
        Example("Er wohnt in dem Haus, das dort steht.", source="He lives in the house there."),
    ],
)
def contraction(segment: Segment) -> None:
    """An article that had to be inflected fuses with its preposition, as in "im" and "zur".

    People write "in dem" to point at something, so two words that were right stay two.
    """
    contractions = segment.setting.language.contractions
    joined = {contractions[token]: token for token in _USUAL}
    rewritten = {word for record in segment.records for word in record.rewritten}
    for article in sorted(rewritten, key=lambda word: word.index):
        preposition = segment.target.before(article)
        if preposition is None or article.relation != "det" or article.continues_token:
            continue
        token = joined.get((preposition.form.lower(), article.form))
        if token and not (article.head and article.head.dependents("acl")):
            with segment.change(f"“{preposition.form} {article.form}” is one word") as change:
                change.delete(article)
                change.replace(preposition, copy_case(preposition.form, token))


@rule(
    "noun-capital",
    stage="surface",
    needs=["source", "capitals"],
    confidence=0.9,
    examples=[
        Example("Die regierung trat zurück.", "Die Regierung trat zurück.", "The government quit."),
        Example("Wir essen gern.", source="We like food."),
        Example("Ziehen Sie nach rechts.", source="Drag to the right."),
        Example("Geben Sie den Befehl format ein.", source="Enter the format command."),
    ],
)
def noun_capital(segment: Segment) -> None:
    """A word that follows its article, and translates a noun, starts with a capital."""
    if segment.target.line.islower():
        return
    for word in segment.target:
        english = word.counterpart
        if not word.form.islower() or english is None or english.upos != "NOUN":
            continue
        # The lexicon lacks most adverbs, and takes "rechts" for a form of "Recht".
        article, following = segment.target.before(word), segment.target.after(word)
        if article is None or article.upos != "DET" or (following and following.upos == "ADJ"):
            continue
        is_noun = word.is_known and all(reading.upos == "NOUN" for reading in word.readings)
        is_copied = fold(english.form) == fold(word.form)
        if is_noun and word.readings and not is_copied and segment.forms.stands_alone(word):
            with segment.change(f"“{word.form}” is a noun") as change:
                change.replace(word, capitalize(word.form))
