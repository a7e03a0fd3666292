"""Say what features a place in a translation needs of a new word, and spell the word so."""

from collections.abc import Mapping

from depfix.core.features import NO_FEATURES, Features, Reading, family
from depfix.core.language import Language
from depfix.core.words import Word
from depfix.editing.engine.change import Change
from depfix.editing.engine.segment import Segment
from depfix.editing.glossary.expressions import Expression
from depfix.editing.word_choice.negation import is_denied, is_negative

_ARGUMENTS = ("nsubj", "obj")


def spelt(
    change: Change,
    expression: Expression,
    wanted: Mapping[str, str],
    attributes: Mapping[str, str] = NO_FEATURES,
) -> tuple[str, Reading]:
    """Inflect an expression, or give up. `attributes` overrule what its adjectives share."""
    if family(expression.head.upos) == "NOUN" and expression.head.feats.get("Number") == "Plur":
        wanted = {**wanted, "Number": "Plur"}  # "Volby" is an election, and "volba" a choice.
    found = expression.inflected(wanted, attributes)
    if found is None and family(expression.head.upos) == "NOUN":
        own = expression.head.feats.get("Number")
        # It may have no other number than that of its dictionary form.
        if own and not any(expression.inflected({"Number": n}) for n in {"Sing", "Plur"} - {own}):
            found = expression.inflected({**wanted, "Number": own})
    if found is None:
        change.abandon("the form that its place needs is not known for sure")
    return found


def is_nominal(word: Word) -> bool:
    return word.upos in ("NOUN", "PROPN", "X")


def number_of(source: Word) -> str:
    return "Plur" if source.feats.get("Number") in ("Plur", "Ptan") else "Sing"


def needed_case(segment: Segment, word: Word, relation: str) -> dict[str, str]:
    """Read a noun's case off its surroundings, for when its own form does not show one."""
    witnesses = (*word.dependents("case"), *word.dependents("amod", "det"))
    cases = (other.feats.get("Case") for other in witnesses if other.is_known)
    case = next(filter(None, cases), None)
    language = segment.setting.language
    case = language.grammar.case_after_numeral(word) or case or language.cases.get(relation)
    return {"Case": case} if case else {}


def of_noun(segment: Segment, word: Word, source: Word) -> dict[str, str]:
    """`word` is the noun to be replaced, and `source` is what it translates."""
    copied = word.form.lower() == source.form.lower() and not word.is_known
    if copied or word.reading is None:
        relation = "nmod" if source.relation == "compound" else source.relation
        wanted = dict(word.feats) | needed_case(segment, word, relation)
        return wanted | {"Number": number_of(source)}
    wanted = dict(_fitting_reading(segment, word, source))
    # Where the two differ, as in "dveře" for "door", the number is the old word's own. But a bare
    # singular may be a mass noun, which says nothing against a plural.
    says_number = source.feats.get("Number") == "Plur" or (
        source.feats.get("Number") == "Sing" and source.dependents("det", "nmod:poss")
    )
    following = segment.source.after(source) if segment.source else None
    is_either = following is not None and following.form == "(" and not following.gap  # "file(s)"
    if says_number and not is_either and not _is_counted(segment, word):
        wanted["Number"] = source.feats["Number"]
    if wanted.get("Definite") == "Def":
        wanted |= segment.setting.language.marks_of(word.relation)
    return wanted


def _is_counted(segment: Segment, noun: Word) -> bool:
    near = (*noun.children, segment.target.before(noun))
    return any(w and (w.upos == "NUM" or "num" in w.deprel or w.form.isdecimal()) for w in near)


def _follows_noun(segment: Segment, noun: Word) -> bool:
    earlier = segment.target.before(noun)
    while earlier and earlier.upos in ("ADJ", "DET"):
        earlier = segment.target.before(earlier)
    return earlier is not None and earlier.upos in ("NOUN", "PROPN", "ADV", "NUM")


def _usual_features(segment: Segment, word: Word, source: Word) -> Features | None:
    """Give the case and number that a noun's role suggests, if its form has several readings."""
    roles, number = segment.setting.language.cases, word.feats.get("Number")
    if word.dependents("case") or _is_counted(segment, word):
        return None
    is_plain_clause = source.head is not None and source.head.counterpart is not None
    same_role = word.relation == source.relation or word.relation not in _ARGUMENTS
    is_argument = source.relation in _ARGUMENTS and is_plain_clause and same_role
    follows_noun, role = _follows_noun(segment, word), None
    if number != number_of(source) == "Plur" and not follows_noun:
        # A plural was taken for the singular of another case, which would need a noun before it.
        first = source.head if source.head and source.relation == "conj" else source
        relation = "nsubj" if first.relation == "root" else first.relation
        role, number = relation if relation in _ARGUMENTS else None, "Plur"
    elif word.relation == "nmod" and follows_noun and not is_argument:
        role, number = "nmod", number_of(source)
    elif is_argument and word.feats.get("Case") in map(roles.get, _ARGUMENTS):
        role = source.relation  # The old word may look alike as subject and object.
    case = roles.get(role) if role else None
    return Features({"Case": case, "Number": number}) if case and number else None


def _fitting_reading(segment: Segment, word: Word, source: Word) -> Features:
    """Of the ways to read a word's form, take that which agrees with the most of its group."""
    neighbours, present = segment.agreements.neighbours(word), segment.forms.present_features
    usual = _usual_features(segment, word, source)

    def misfit(feats: Features) -> tuple[int, bool]:
        clashes = sum(
            not any(feats.agrees(theirs, mask) for theirs in present(other))
            for other, mask in neighbours.items()
        )
        return clashes, feats.only(("Case", "Number")) is not usual

    return min((word.feats, *present(word)), key=misfit)


def of_other(
    segment: Segment, change: Change, word: Word, source: Word, new: Expression
) -> dict[str, str]:
    """Give the features for a verb, adjective or adverb, or give up if the meaning could change."""
    is_verb = family(new.head.upos) == "VERB"
    language = segment.setting.language
    # An order may be spelt like a statement, and only the source tells which it is.
    orders = [reading for reading in word.readings if reading.feats.get("Mood") == "Imp"]
    if is_verb and orders and source.feats.get("Mood") == "Imp" != word.feats.get("Mood"):
        segment.retag(word, orders[0])
    wanted = dict((language.grammar.verb_features(word) if is_verb else None) or word.feats)
    if not is_verb and family(word.upos) == "VERB":  # An adjective takes a participle's place.
        wanted = dict(word.feats.only(sorted({*language.varying("ADJ"), "Polarity"})))
    is_prefixed = wanted.pop("Polarity", None) == "Neg"
    is_echo = is_prefixed and language.grammar.has_negative_concord(word)
    lacking = (
        _negations(source, frozenset())
        + is_negative(source)
        - (not is_echo and _negations(word, language.negators))
    )
    # Otherwise a prefix is the old word's own, as in "nesprávný" for "invalid", and goes with it.
    if lacking == 1 and is_prefixed and not is_negative(new.head):
        wanted["Polarity"] = "Neg"
    elif lacking or is_echo:
        change.abandon(f"“{word.form}” and the source differ in where they have a negation")
    if is_verb and not _has_right_aspect(language, word, source, new):
        change.abandon(f"it may not have the aspect that the place of “{word.form}” needs")
    return wanted


def _negations(word: Word, particles: frozenset[str]) -> int:
    """Count 1 if another word negates this one, or the word that it describes."""
    described = [word.head] if word.head and word.relation in ("advmod", "amod") else []
    return is_denied(word, particles) or any(
        is_negative(head) or is_denied(head, particles, but=word) for head in described
    )


def _has_right_aspect(language: Language, word: Word, source: Word, new: Expression) -> bool:
    is_imperfective, morphology = language.is_imperfective, new.morphology
    if is_imperfective is None or morphology is None:
        return True
    return language.grammar.suits_aspect(
        word, source, new.head.lemma, lambda lemma: is_imperfective(lemma, morphology)
    )
