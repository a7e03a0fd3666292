"""Put a term in place of the words by which the MT system rendered it."""

from collections.abc import Sequence
from dataclasses import replace

from depfix.core.features import family
from depfix.core.words import Word
from depfix.editing.engine.change import Change
from depfix.editing.engine.segment import Segment
from depfix.editing.glossary.expressions import Expression
from depfix.editing.shared_rules import counting, needs
from depfix.editing.shared_rules.terms import placing
from depfix.editing.shared_rules.terms.counterparts import Rendering
from depfix.editing.shared_rules.terms.uses import Use, read_expression


def replace_rendering(segment: Segment, change: Change, use: Use, found: Rendering) -> Word:
    """Return the word that stands for the term afterwards."""
    old, kind = found.head, use.kind
    if any(word.opaque for word in found.words):
        change.abandon("its translation is markup")
    if use.verbatim or _is_of_kind(segment, old, kind):
        replace_alike = _replace_noun if kind == "NOUN" else _replace_other
        replace_alike(segment, change, use, found)
        return old
    modifies = use.head.relation in ("compound", "nmod") and old.relation == "amod"
    if kind == "NOUN" and modifies and old.head and needs.is_nominal(old.head):
        return _adjective_to_noun(segment, change, use, found)
    if kind == "ADJ" and old.upos == "NOUN" and old.relation == "nmod" and not old.children:
        return _noun_to_adjective(segment, change, use, old)
    if kind == "NOUN" and old.relation in ("nsubj", "obj", "obl", "nmod") and "Case" in old.feats:
        new = placing.spelt_term(change, use, old.feats.only(("Case", "Number")))
        placing.put_in_place(segment, change, found.words, old, new, use.head)
        return old
    return change.abandon(f"the translation “{old.form}” is another part of speech")


def _is_of_kind(segment: Segment, word: Word, kind: str) -> bool:
    """A participle counts as a verb and as an adjective, and a foreign word as anything."""
    if family(word.upos) == kind or word.upos == "X":
        return True
    if kind == "VERB":
        return segment.setting.language.grammar.verb_features(word) is not None
    return kind == "ADJ" and "Case" in word.feats and family(word.upos) == "VERB"


def _replace_noun(segment: Segment, change: Change, use: Use, found: Rendering) -> None:
    if use.verbatim or not _replace_counted(segment, change, use, found):
        new = placing.spelt_term(change, use, needs.of_noun(segment, found.head, use.head))
        placing.put_in_place(segment, change, found.words, found.head, new, use.head)


def _replace_counted(segment: Segment, change: Change, use: Use, found: Rendering) -> bool:
    """Place a term that a number counts. Return False if the old word is not counted."""
    phrase = next((p for p in counting.phrases_of(segment) if p.noun is found.head), None)
    if phrase is None or use.expression.head.reading is None:
        return False
    one, *several = segment.setting.language.grammar.sample_counts
    is_plural = needs.number_of(use.head) == "Plur"
    numbers: Sequence[int] = several if is_plural else [one]
    if phrase.is_open:
        numbers = [*(segment.directions.counts or numbers), one, *several]
    elif not is_plural:
        return False  # "Chapter 2 of the book", or "one book", agree like any other phrase.
    elif phrase.number is not None:
        numbers = [phrase.number, *several]
    explained = (counting.explain(segment, phrase, [n], use.head) for n in numbers)
    old = next(filter(None, explained), None)
    if old:
        placing.put_counted(segment, change, found.words, phrase, old, use.expression, use.head)
    return old is not None


def _replace_other(segment: Segment, change: Change, use: Use, found: Rendering) -> None:
    """Replace a verb, an adjective or an adverb."""
    words, old = found
    if use.kind == "VERB":
        use = _in_voice_of(segment, use, old)
    expression = use.expression
    wanted = needs.of_other(segment, change, old, use.head, expression)
    if len(expression.treelet.words) > 1 and not _has_only_adverbs(expression):
        # A verb's other words, such as a reflexive, have places of their own: they must be there.
        others = {w.form.lower() for w in expression.treelet.words if w is not expression.head}
        if not others <= {word.form.lower() for word in old.children}:
            change.abandon("its other words have no clear place")
        words, expression = (
            [old],
            read_expression(segment, expression.head.form, expression.head.upos),
        )
    new = needs.spelt(change, expression, wanted)
    placing.put_in_place(segment, change, words, old, new, use.head)


def _in_voice_of(segment: Segment, use: Use, old: Word) -> Use:
    language, term = segment.setting.language, use.expression
    lemma = language.grammar.in_voice_of(old, use.head, term.head.form)
    written = term.treelet.spell(lemma if w is term.head else w.form for w in term.treelet.words)
    voiced = read_expression(segment, written, "VERB")
    return replace(use, expression=voiced) if voiced.head.is_known else use


def _has_only_adverbs(expression: Expression) -> bool:
    """Tell an expression such as "jointly use", whose words stay together wherever it stands."""
    *earlier, last = expression.treelet.words
    return last is expression.head and all(
        any(reading.upos == "ADV" for reading in word.readings) for word in earlier
    )


def _adjective_to_noun(segment: Segment, change: Change, use: Use, found: Rendering) -> Word:
    """Turn "battery-ADJ level" into "level of battery"."""
    noun = found.head.head
    assert noun is not None
    says_more = any(link not in use.words and link.upos != "ADP" for link in found.head.links)
    if says_more or any(child not in found.words for child in found.head.children):
        change.abandon(f"the translation “{found.head.form}” is an adjective that says more")
    new = placing.as_attribute(segment, change, use)
    for word in found.words:
        change.delete(word)
    return placing.put_after(segment, change, placing.phrase_end(noun), noun, "nmod", new)


def _noun_to_adjective(segment: Segment, change: Change, use: Use, old: Word) -> Word:
    """Turn "table of source" into "source-ADJ table"."""
    noun = old.head
    if noun is None or noun.index + 1 != old.index or use.head.head not in noun.links:
        change.abandon(f"the translation “{old.form}” is another part of speech")
    shared = noun.feats.only(sorted(segment.setting.language.varying("ADJ")))
    if not segment.setting.language.on_first_word.isdisjoint(shared):
        change.abandon(f"it would have to take over the article of “{noun.form}”")
    form, reading = placing.spelt_term(change, use, dict(shared))
    change.delete(old)
    adjective = change.insert(form, noun, noun, "amod", reading.upos)
    segment.retag(adjective, reading)
    return adjective
