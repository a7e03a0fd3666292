"""The rule for words that an MT system copied from the source, since it did not know them."""

from collections.abc import Collection, Iterator

from depfix.analysis.markup.marks import is_plain
from depfix.core.spelling import plain
from depfix.core.words import Text, Word
from depfix.editing.engine.rule import Example, Rule, rule
from depfix.editing.engine.segment import Segment
from depfix.editing.glossary.expressions import Expression
from depfix.editing.shared_rules import needs
from depfix.editing.word_choice.negation import is_denied
from depfix.editing.word_choice.translations import TRANSLATED_KINDS, Candidate

_SHORTEST = 4
# More than this many are a passage in a third language.
_MOST_COPIED = 3
_CONFIDENCE = 0.8
# The candidates of a word that translators mostly keep, a loan, add up to less than this.
_LEAST_TRANSLATED = 0.45


def _is_copied(word: Word, source: Text) -> bool:
    spelling = word.form.lower()
    is_foreign = word.form.isalpha() and not word.is_known
    return is_foreign and any(other.form.lower() == spelling for other in source)


def _untranslated(target: Text, source: Text) -> Iterator[tuple[Word, Word]]:
    """Pair each copied common word with its source. Names, titles and quotations stay."""
    spellings = {word.form: word for word in source.words if word.form.islower()}
    copied = [w for w in target.words if w.form in spellings and _is_copied(w, source)]
    for word in copied if len(copied) <= _MOST_COPIED else ():
        original = spellings[word.form]
        if word.opaque or len(word.form) < _SHORTEST or original.upos not in TRANSLATED_KINDS:
            continue
        # In a compound, its translation would have to move too.
        if original.relation == "compound" or original.dependents("compound"):
            continue
        before, after = target.before(word), target.after(word)
        glued = (before and not word.gap and before.form != "(") or (
            after and (after.form == "=" or (not after.gap and after.form not in ",.;:!?)"))
        )
        # In brackets, a copied word glosses the translation before it.
        quoted = before and after and plain(before.form) + plain(after.form) in ('""', "()")
        in_phrase = any(w and w.form.islower() and _is_copied(w, source) for w in (before, after))
        marked = not is_plain(word.gap) or (after and not is_plain(after.gap))
        if not (glued or quoted or in_phrase or marked or _is_literal(original, target)):
            yield word, original


def _is_literal(original: Word, target: Text) -> bool:
    """Tell a word that is only mentioned, as in "type help", or whose phrase was copied whole."""
    head, is_bare = original.head, not original.dependents("det", "amod", "nmod:poss")
    is_typed = head and head.feats.get("Mood") == "Imp" and original.relation == "obj"
    if original.relation in ("appos", "flat") or (is_typed and is_bare):
        return True
    partners = [head] if original.relation in ("conj", "amod") else []
    partners += original.dependents("conj", "amod")
    return any(other and other.form == word.form for other in partners for word in target)


def _translate_copied_words(segment: Segment, kept: Collection[str]) -> None:
    assert segment.source is not None
    # In a program's text, a copied word is most often a command, a keyword or a term of the trade.
    found = _untranslated(segment.target, segment.source)
    copied = {word: original for word, original in found if original.lemma not in kept}
    is_prose = copied and not any(map(segment.forms.is_guessed, segment.target))
    lexicon = segment.setting.lexicon() if is_prose else None
    if lexicon is None:
        return
    open_words = {}
    for word, original in copied.items():
        alike = [c for c in lexicon.candidates(segment.source, original) if c.upos == original.upos]
        is_loan = lexicon.is_in_use(word.form) or any(c.lemma == original.lemma for c in alike)
        if sum(c.probability for c in alike) >= _LEAST_TRANSLATED and not is_loan:
            open_words[word] = alike
    for word, candidate in lexicon.choose(open_words).items():
        _translate(segment, word, copied[word], candidate)


def _translate(segment: Segment, word: Word, original: Word, candidate: Candidate) -> None:
    setting = segment.setting
    expression = Expression.read(
        candidate.lemma, candidate.upos, setting.language, setting.morphology
    )
    with segment.change(f"“{word.form}” was left untranslated") as change:
        wanted = _wanted(segment, word, original)
        if wanted is None or not expression.head.is_known:
            change.abandon("the form that its place needs is not known for sure")
        if candidate.upos == "VERB" and len(expression.treelet.words) > 1:
            change.abandon("the other words of its translation have no clear place")
        change.exchange(word, *needs.spelt(change, expression, wanted), afresh=True)
        change.refit(word)


def _wanted(segment: Segment, word: Word, original: Word) -> dict[str, str] | None:
    """Guess the features of a new word. The selector may then choose a better form."""
    if original.upos == "NOUN":
        case = needs.needed_case(segment, word, original.relation)
        return case | {"Number": needs.number_of(original)}
    if original.upos == "ADJ":
        noun = word.projected_head or next(iter(word.dependents("nsubj")), None)
        shared = noun.feats.only(("Case", "Number", "Gender", "Animacy")) if noun else {}
        return {"Case": "Nom", "Number": "Sing", **shared, **original.feats.only(["Degree"])}
    if original.upos == "ADV":
        return dict(original.feats.only(["Degree"]))
    form = original.feats.get("VerbForm")
    if form == "Inf" and not original.dependents("aux"):
        return {"VerbForm": "Inf"}
    if form != "Fin" or is_denied(original):
        return None
    subjects = [subject for subject in word.dependents("nsubj") if subject.is_known]
    shared = subjects[0].feats.only(("Number", "Gender", "Animacy")) if subjects else {}
    return {"Voice": "Act", **original.feats.only(("Tense", "Person", "Number")), **shared}


def untranslated_word(*examples: Example, kept: Collection[str] = ()) -> Rule:
    """Make the rule for a pair, which gives its own examples.

    `kept` are lemmas of the source that translators leave as they are in some trade.
    """

    def apply(segment: Segment) -> None:
        """A common word that was left untranslated gets a translation that suits its neighbours."""
        _translate_copied_words(segment, kept)

    declare = rule(
        "untranslated-word",
        stage="words",
        needs=["source"],
        confidence=_CONFIDENCE,
        examples=examples,
    )
    return declare(apply)
