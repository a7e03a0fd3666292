"""The place of the verb. Phrase-based systems leave it where English has it."""

from collections.abc import Sequence

from depfix import Example, Segment, Word, rule

_SUBORDINATORS = ("dass", "daß", "weil", "ob", "obwohl", "wenn")
_MOST_WORDS_PASSED = 7


def _rest_of_clause(word: Word, segment: Segment) -> Sequence[Word]:
    """Give the words from after a verb up to the next mark, if they are plain phrases."""
    following = segment.target.words[word.index + 1 :]
    end = next((n for n, w in enumerate(following) if w.form in (",", ".", "!", "?", ";")), 0)
    rest = following[:end]
    is_plain = all(w.upos not in ("VERB", "AUX", "SCONJ", "CCONJ", "PUNCT", "PART") for w in rest)
    is_comparison = any(w.form in ("als", "wie") for w in rest)
    return rest if is_plain and not is_comparison and len(rest) <= _MOST_WORDS_PASSED else ()


def _move_to_end(segment: Segment, verb: Word, reason: str) -> None:
    rest = _rest_of_clause(verb, segment)
    # A prepositional phrase may rightly follow the verb. An object or a predicate may not.
    if rest and rest[0].upos != "ADP" and rest[-1].upos not in ("ADP", "DET"):
        with segment.change(reason) as change:
            change.move([verb], segment.target.after(rest[-1]))


@rule(
    "verb-last",
    stage="surface",
    needs=["source"],
    confidence=0.75,
    examples=[
        Example(
            "Er sagt, dass das Haus ist alt.",
            "Er sagt, dass das Haus alt ist.",
            "He says that the house is old.",
        ),
        Example(
            "Er sagt, dass sie größer ist als er.", source="He says that she is taller than he."
        ),
    ],
)
def verb_last(segment: Segment) -> None:
    """The verb of a clause that starts with "dass", "weil", "ob" or "wenn" stands at its end."""
    for opener in [word for word in segment.target if word.form.lower() in _SUBORDINATORS]:
        for word in segment.target.words[opener.index + 2 :]:
            if word.is_known and word.feats.get("VerbForm") == "Fin":
                _move_to_end(segment, word, f"after “{opener.form}” the verb comes last")
            if word.upos in ("VERB", "AUX", "PUNCT", "SCONJ", "CCONJ"):
                break


@rule(
    "verbal-bracket",
    enabled=False,  # On held-out lines it gained nothing.
    stage="surface",
    needs=["source"],
    confidence=0.75,
    examples=[
        Example("Er hat gekauft ein Haus.", "Er hat ein Haus gekauft.", "He has bought a house."),
        Example("Er hat ein Haus gekauft.", source="He has bought a house."),
    ],
)
def verbal_bracket(segment: Segment) -> None:
    """A participle or infinitive that follows its auxiliary at once moves to the clause's end."""
    for verb in [word for word in segment.target if word.upos == "VERB"]:
        auxiliary = segment.target.before(verb)
        if auxiliary and auxiliary.upos == "AUX" and auxiliary.head is verb:
            _move_to_end(segment, verb, f"“{verb.form}” closes the clause of “{auxiliary.form}”")
