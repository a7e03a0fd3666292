"""Verbs of the second person."""

from depfix import Reading, Word
from depfix_en.people import Role, is_ordered
from depfix_slavic.people import Clause, Grammar, Mark, word_set
from depfix_slavic.people.words import is_verb, lower, readings_with

_GREETINGS = {"здравствуй": "здравствуйте", "здравствуйте": "здравствуй"}
_NO_IMPERATIVE = word_set(
    "хотеть захотеть видеть увидеть слышать услышать мочь значить стоить жалить"
)


def verb_mark(grammar: Grammar, clause: Clause, word: Word) -> Mark | None:
    form = lower(word)
    if form in _GREETINGS:
        return Mark(word, form.endswith("те"), _GREETINGS[form])
    if form.endswith(("емте", "ёмте")):  # "Пойдёмте" is "let's go", said politely.
        return Mark(word, True, form.removesuffix("те"))
    reading = None if clause.preposition(word) else _second_person(grammar, clause, word)
    return grammar.swap_verb(clause, word, reading) if reading else None


def _second_person(grammar: Grammar, clause: Clause, word: Word) -> Reading | None:
    indicative, imperative = readings_with(word, Person="2", Mood="Ind"), _imperatives(word)
    if not (indicative or imperative):
        return None
    has_homonym = any(reading not in (*indicative, *imperative) for reading in word.readings)
    if has_homonym and not _outweighs_homonym(grammar, clause, word):
        return None
    if imperative and indicative:
        return (imperative if grammar.is_command(clause, word) else indicative)[0]
    # "Знай я это" is a condition, which has a subject of its own.
    subject = grammar.subjects.get(lower(clause.after(word)), Role.ADDRESSEE)
    if imperative and subject is not Role.ADDRESSEE and not lower(word).startswith("дава"):
        return None
    return (imperative or indicative)[0]


def _imperatives(word: Word) -> list[Reading]:
    """List the readings as a command to the addressee. "Пойдём" includes the speaker."""
    form = lower(word)
    found = [r for r in readings_with(word, Mood="Imp") if r.lemma not in _NO_IMPERATIVE]
    is_typical = form.endswith(("те", "тесь", "ай", "уй"))
    is_wild_guess = found and found[0].guessed and not (is_typical or is_ordered(word))
    return [] if form.endswith(("м", "мся")) or is_wild_guess else found


def _outweighs_homonym(grammar: Grammar, clause: Clause, word: Word) -> bool:
    """Decide on a form like "три", "мой" or "пошли": also a number, a possessive, a past tense."""
    if readings_with(word, Tense="Past", VerbForm="Fin") or readings_with(word, VerbForm="Inf"):
        is_let = any(link.lemma == "let" for link in word.links)
        return is_ordered(word) and not is_let and not clause.has(grammar.subjects)
    is_tagged = word.feats.get("Mood") == "Imp" or word.feats.get("Person") == "2"
    is_plural_verb = lower(word).endswith(("те", "тесь")) and is_verb(word)
    return is_tagged or is_plural_verb or is_ordered(word)


def other_imperative(form: str, to_plural: bool) -> str:
    """The plural is the singular with "те", before any reflexive ending."""
    is_reflexive = form.endswith(("ся", "тесь", "ись"))
    stem = form[:-2] if is_reflexive else form
    stem = stem + "те" if to_plural else stem.removesuffix("те")
    return stem + is_reflexive * ("сь" if stem[-1] in "еи" else "ся")
