"""Commas and full stops, where Czech and English set them differently."""

from depfix import Example, Segment, Word, rule
from depfix.toolkit import plain
from depfix_cs.rules.words import VERBS

_CONJUNCTIONS = frozenset(
    {"že", "aby", "protože", "zda", "ale", "zatímco", "kdyby", "neboť", "což"}
)
# After any other word the comma stands earlier, or not at all: "a že", "jako kdyby", "snad aby".
_CAN_END_A_CLAUSE = frozenset({"NOUN", "PROPN", "VERB", "ADJ", "NUM"})
_RELATIVE = frozenset({"kde", "kdy", "kam", "odkud", "jak", "proč"})
_LONGEST_OPENING = 8
_INTERJECTIONS = frozenset("ano ne jistě dobře prosím zkrátka zaprvé zadruhé no ach".split())


def _clause_start(word: Word, earlier: Word | None) -> Word | None:
    """Return the first word of the clause that a conjunction or a relative pronoun opens."""
    if word.lemma in _CONJUNCTIONS and word.upos in ("SCONJ", "CCONJ", "PRON"):
        # "Ale" also stands second in its own clause: "Vláda ale nesouhlasí".
        return (
            word if word.lemma != "ale" or (word.head_probability > 0.9 and _joins(word)) else None
        )
    if word.lemma == "který" and word.relation != "det":
        return earlier if earlier and earlier.upos == "ADP" else word
    return None


def _joins(conjunction: Word) -> bool:
    head = conjunction.head
    return head is not None and head.relation == "conj" and head.subtree()[0] is conjunction


@rule(
    "clause-comma",
    stage="surface",
    confidence=0.85,
    examples=[
        Example("Vím že přijde.", "Vím, že přijde."),
        Example("To je dům ve kterém bydlím.", "To je dům, ve kterém bydlím."),
        Example("Řekl, že přijde a že zůstane."),
        Example("Vláda ale nesouhlasí."),
    ],
)
def clause_comma(segment: Segment) -> None:
    """A comma stands before a subordinate or relative clause."""
    text = segment.target
    for word in text:
        first = _clause_start(word, text.before(word)) if word.form.islower() else None
        last = text.before(first) if first else None
        if first and last and last.upos in _CAN_END_A_CLAUSE and not last.opaque and first.gap:
            with segment.change(f"“{word.form}” opens a clause") as change:
                change.insert(",", first, word.head or word, "punct", "PUNCT")


@rule(
    "opening-comma",
    stage="surface",
    needs=["source"],
    confidence=0.8,
    examples=[
        Example(
            "V pondělí, vláda odstoupila.",
            "V pondělí vláda odstoupila.",
            "On Monday, the government resigned.",
        ),
        Example("V domě, kde bydlím, je zima.", source="In the house, where I live, it is cold."),
        Example("Ano, vláda odstoupila.", source="Yes, the government resigned."),
    ],
)
def opening_comma(segment: Segment) -> None:
    """The English comma after an opening phrase that has no verb is removed."""
    for sentence in list(segment.target.sentences()):
        comma = next((word for word in sentence[:_LONGEST_OPENING] if word.form == ","), None)
        english = comma.counterpart if comma else None
        if comma is None or english is None or comma in (sentence[0], sentence[-1]):
            continue
        if segment.forms.is_guessed(comma):
            continue
        place = sentence.index(comma)
        opening, rest = sentence[:place], sentence[place + 1 :]
        if any(
            w.upos in (*VERBS, "SCONJ", "INTJ") or w.form.lower() in _INTERJECTIONS for w in opening
        ):
            continue
        if not _ends_opening_phrase(english, segment) or rest[0].upos in (
            "SCONJ",
            "CCONJ",
            "PUNCT",
        ):
            continue
        if (
            not any(word.feats.get("PronType") == "Rel" for word in rest[:2])
            and rest[0].lemma not in _RELATIVE
        ):
            with segment.change("Czech puts no comma after an opening phrase") as change:
                change.delete(comma)


def _ends_opening_phrase(comma: Word, segment: Segment) -> bool:
    """Tell whether the English comma stands between an adverbial and its clause's subject."""
    assert segment.source is not None
    phrase, following = segment.source.before(comma), segment.source.after(comma)
    while phrase and phrase.head and phrase.head.index < comma.index:
        phrase = phrase.head
    if phrase is None or phrase.head is None or phrase.relation not in ("obl", "advmod"):
        return False
    subjects = phrase.head.dependents("nsubj", "expl")
    return any(subject.subtree()[0] is following for subject in subjects)


@rule(
    "stop-after-quote",
    stage="surface",
    confidence=0.8,
    examples=[
        Example('Nazval to "velkou chybou."', 'Nazval to "velkou chybou".'),
        Example('Řekl: "Byla to chyba."'),
    ],
)
def stop_after_quote(segment: Segment) -> None:
    """A sentence that ends in a quoted phrase has its full stop outside the quotation marks."""
    words = segment.target.words
    quotes = [word for word in words if plain(word.form) == '"']
    if len(quotes) < 2 or len(quotes) % 2 or quotes[-1] is not words[-1] or words[-1].gap:
        return
    opening, stop = quotes[-2], words[-2]
    earlier, quoted = segment.target.before(opening), words[opening.index + 1 : -2]
    if stop.form != "." or stop.gap or not quoted or earlier is None or earlier.upos == "PUNCT":
        return
    if not any(word.starts_sentence or word.upos == "PUNCT" for word in quoted):
        with segment.change("the full stop ends the sentence, not the quoted phrase") as change:
            mark = words[-1].form
            change.replace(words[-1], ".")
            change.replace(stop, mark)
