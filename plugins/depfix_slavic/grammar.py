"""What Czech, Russian and Bulgarian have in common when a term is placed or a noun is counted."""

import re
from collections.abc import Callable, Iterable, Sequence

from depfix import Features, Text, Word
from depfix.toolkit import Grammar, family
from depfix_slavic.women import feminine_followers

DIRECT_CASES = ("Nom", "Acc")
GENITIVE_PLURAL = Features("Case=Gen|Number=Plur")
NEUTER_SINGULAR = Features("Gender=Neut|Number=Sing")

_COLUMNS = ("Masc", "Fem", "Neut", "Plur")


def column_of(noun: Features) -> int | None:
    """Say which of a pronoun's four forms refers to a noun: he, she, it or they."""
    kind = noun.get("Gender") if noun.get("Number", "Sing") == "Sing" else "Plur"
    return _COLUMNS.index(kind) if kind in _COLUMNS else None


class SlavicGrammar(Grammar):
    negators: frozenset[str] = frozenset()
    genitive_verbs: tuple[str, ...] = ()
    """How the common verbs start whose object is in the genitive."""
    pronouns: Sequence[str] = ()
    """Rows of a case, or `_` for any, and the forms for he, she, it and they."""
    model_nouns: Sequence[tuple[str, str, str]] = ()
    """A pattern for the letters that inflect, and a thing and a being that end in them."""

    def may_name_a_woman(self, noun: Word, source_has_woman: bool) -> bool:
        """Tell whether feminine words are right with this noun, although it is not feminine."""
        return False

    def agreeing_by_sense(self, target: Text, source: Text | None) -> Iterable[Word]:
        return feminine_followers(target, source, self.may_name_a_woman, self.relative_pronouns)

    def case_after_numeral(self, noun: Word) -> str | None:
        # The treebanks mark a numeral that governs its noun as nummod:gov or det:numgov.
        return "Gen" if any(child.deprel.endswith("gov") for child in noun.children) else None

    def takes_plain_object(self, verb: Word, text: Text) -> bool:
        near = [word.form.lower() for word in text.words[max(verb.index - 3, 0) : verb.index]]
        is_negated = verb.feats.get("Polarity") == "Neg" or not self.negators.isdisjoint(near)
        is_verb = self.verb_features(verb) is not None
        return is_verb and not is_negated and not verb.form.lower().startswith(self.genitive_verbs)

    def verb_features(self, word: Word) -> Features | None:
        if family(word.upos) == "VERB":
            return word.feats
        # A passive participle is often tagged as a short adjective.
        shown = word.feats.only(("Gender", "Animacy", "Number", "Polarity", "Variant"))
        passive = (r.feats for r in word.readings if r.feats.get("Voice") == "Pass")
        return next((f for f in passive if "Case" not in f and shown.agrees(f)), None)

    def has_negative_concord(self, word: Word) -> bool:
        return family(word.upos) == "VERB"

    def suits_aspect(
        self, old: Word, source: Word, lemma: str, is_imperfective: Callable[[str], bool]
    ) -> bool:
        feats, lasts = old.feats, is_imperfective(lemma)
        if feats.get("Mood") == "Ind" and feats.get("Tense") != "Past":
            # A perfective verb in this form speaks of the future, as "will" does.
            return lasts != any("Tense" not in aux.feats for aux in source.dependents("aux"))
        forbids = feats.get("Mood") == "Imp" and (
            feats.get("Polarity") == "Neg"
            or any(child.form.lower() in self.negators for child in old.children)
        )
        near = (*old.dependents("aux"), old.head)
        is_future = any(other and other.feats.get("Tense") == "Fut" for other in near)
        goes_on = source.feats.get("Tense") == "Pres" and source.feats.get("VerbForm") == "Part"
        in_future = feats.get("VerbForm") == "Inf" and is_future
        return lasts or not (
            forbids or in_future or goes_on or source.feats.get("VerbForm") == "Ger"
        )

    def pronoun_for(self, pronoun: Word, old: Features, new: Features) -> str | None:
        before, after = column_of(old), column_of(new)
        if before is None or after is None:
            return None
        form = pronoun.form.lower().replace("ё", "е")
        rows = [row for row in map(str.split, self.pronouns) if row[1 + before] == form]
        # One form may serve several cases, and then its preposition knows best.
        cases = [word.feats.get("Case") for word in (*pronoun.dependents("case"), pronoun)]
        rows = [row for case in cases for row in rows if row[0] == case] or rows
        return rows[0][1 + after] if rows else None

    def model_noun(self, lemma: str, animate: bool) -> tuple[str, int] | None:
        for ending, thing, being in self.model_nouns:
            if match := re.search(f"(?:{ending})$", lemma):
                return being if animate else thing, len(match.group())
        return None
