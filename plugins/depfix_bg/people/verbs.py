"""Verbs of the second person.

"Си" is both "are" and "oneself". A past tense is the same in the second and third person
singular, and is often spelt like the imperative too.
"""

from depfix import Reading, Word
from depfix_bg.people.clitics import CLITICS, PARTICLES, is_possessive, stands_first
from depfix_en.people import (
    Role,
    is_advised,
    is_command,
    is_ordered,
    linked_role,
    mentions_addressee,
    speaks_of_past,
    subject_roles,
)
from depfix_slavic.people import Clause, Grammar, Mark, word_set
from depfix_slavic.people.words import is_noun, is_verb, lower, readings_with

# The verbs that the inflector lacks, or where it offers a rare variant.
_VERBS = {"ела": "елате", "недей": "недейте", "здравей": "здравейте", "заповядай": "заповядайте"}
_FORMAL_VERBS = {formal: informal for informal, formal in _VERBS.items()}
_FORMAL_VERBS |= {"сте": "си", "бихте": "би", "бяхте": "беше", "щяхте": "щеше", "можете": "можеш"}
_SHARED_WITH_THIRD = {"би": "бихте", "беше": "бяхте", "бе": "бяхте", "щеше": "щяхте"}
_IMPERSONAL = word_set(
    "има няма бива биваше трябва трябваше трябвало може могло става ставаше случи случва случваше"
)
_STATES = word_set("имам нямам искам знам зная мога обичам живея мисля изглеждам очаквам")


def verb_mark(grammar: Grammar, clause: Clause, word: Word) -> Mark | None:
    form = lower(word)
    if form in _FORMAL_VERBS:
        return Mark(word, True, _FORMAL_VERBS[form], True)
    if form in _VERBS and not _is_fir_tree(clause, word):
        return Mark(word, False, _VERBS[form], True)
    if form == "си":
        return Mark(word, False, "сте", True) if _is_copula(grammar, clause, word) else None
    if form in PARTICLES | CLITICS or clause.preposition(word):
        return None
    if form == "бе" and clause.after(word) is None:
        return None  # At the end of a clause it is an interjection.
    if form in _SHARED_WITH_THIRD:
        return _if_addressee(grammar, clause, Mark(word, False, _SHARED_WITH_THIRD[form], True))
    return _regular_verb_mark(grammar, clause, word) if _may_be_verb(clause, word) else None


def _is_fir_tree(clause: Clause, word: Word) -> bool:
    """Tell the noun "ела" from the command "come", which stands early and has no copula."""
    return lower(word) == "ела" and (word not in clause.words[:2] or clause.has({"съм", "е", "си"}))


def _may_be_verb(clause: Clause, word: Word) -> bool:
    if all(reading.upos == "VERB" and not reading.guessed for reading in word.readings):
        return True
    source = clause.segment.source
    is_first = word is clause.words[0] and not any(map(is_verb, clause.words))
    is_likely = is_verb(word) or (is_ordered(word) and is_first)
    return is_likely and (source is None or mentions_addressee(source))


def _regular_verb_mark(grammar: Grammar, clause: Clause, word: Word) -> Mark | None:
    readings = readings_with(word, Person="2", VerbForm="Fin")
    imperative = [reading for reading in readings if reading.feats["Mood"] == "Imp"]
    indicative = [reading for reading in readings if reading not in imperative]
    is_shared = any(reading.feats.get("Person", "2") != "2" for reading in word.readings)
    may_command = bool(imperative) and not (
        grammar.is_dependent(clause) or clause.has({"ще", "ли"})
    )
    if may_command and (indicative or is_shared):
        may_command = grammar.is_command(clause, word)
    if may_command and (not is_shared or _reads_as_command(grammar, clause, word)):
        return grammar.swap_verb(clause, word, imperative[0])
    if not indicative:
        return None
    likeliest = min(indicative, key=lambda reading: _is_unlikely_tense(word, reading))
    mark = grammar.swap_verb(clause, word, likeliest)
    if not is_shared:
        return mark
    # After "да" and "ще" the verb is in the present tense, where the persons differ.
    is_present = clause.has({"да", "ще"}) and readings_with(word, Tense="Pres")
    return None if likeliest.guessed or is_present else _if_addressee(grammar, clause, mark)


def _reads_as_command(grammar: Grammar, clause: Clause, word: Word) -> bool:
    """Decide on a form like "отвори", which is "open!" as well as "you opened" and "he opened"."""
    source, before = clause.segment.source, clause.words[: clause.words.index(word)]
    if source is None:
        return _stands_like_command(grammar, clause, word)
    if _follows_noun(clause, word):
        return False
    if is_ordered(word) or is_advised(word) or any(map(is_ordered, filter(is_verb, before))):
        return True
    # The links may fail, as in "don't get lost". A source that only commands still tells.
    has_subject = any(other.relation == "nsubj" for other in source)
    return not has_subject and any(map(is_command, source)) and not clause.is_question


def _follows_noun(clause: Clause, verb: Word) -> bool:
    """Tell whether a noun stands where a subject would. It outweighs a command in the source,
    for which the parser sometimes takes a headline."""
    before = clause.words[: clause.words.index(verb)]
    return any(is_noun(word) and not clause.preposition(word) for word in before)


def _stands_like_command(grammar: Grammar, clause: Clause, word: Word) -> bool:
    """Tell whether a verb opens its clause, with no subject and only commands before it."""
    earlier = [other for c in clause.earlier() for other in c.words if grammar.is_finite(other)]
    is_first = all(
        lower(w) in grammar.coordinators | {"не", "моля"}
        for w in clause.words[: clause.words.index(word)]
    )
    has_subject = any(
        w.relation == "nsubj" and w.feats.get("Article") != "Short" for w in clause.words
    )
    follows_command = all(
        readings_with(v, Mood="Imp")
        or lower(v) == "моля"
        or readings_with(v, Person="2", Tense="Pres")
        for v in earlier
    )
    return is_first and follows_command and not has_subject


def _if_addressee(grammar: Grammar, clause: Clause, mark: Mark) -> Mark | None:
    """Keep the mark of a verb that could be in the third person, if its subject is "you"."""
    word, source = mark.word, clause.segment.source
    if _is_impersonal(clause, word):
        return None
    if grammar.implied_subject(clause) and not any(w.relation == "nsubj" for w in clause.words):
        return mark
    if any(lower(w) == "ти" and stands_first(clause, w) for w in clause.words):
        return mark
    if clause.has(grammar.subjects) or (source and Role.ADDRESSEE not in subject_roles(source)):
        return None
    if source and _follows_noun(clause, word) and all(lower(w) != "you" for w in source):
        return None
    subjects = [w for w in clause.words if w.relation in ("nsubj", "csubj")]
    if clause.has({"те", "теб", "тебе", "вас"}) or (
        clause.has({"ти"}) and "ти" not in map(lower, subjects)
    ):
        return None  # The addressee has another part in the clause.
    subjects = [w for w in subjects if lower(w) != "ти" and not _is_object_in_source(w, word)]
    # The parser's word for a subject is not enough: it takes many objects for one.
    if any(w.upos == "PROPN" or w.feats.get("Article") == "Full" for w in subjects):
        return None
    role = linked_role([word]) or linked_role(w for w in clause.words if w.upos in ("VERB", "ADJ"))
    if source and role is None and subject_roles(source) == {Role.ADDRESSEE} and not subjects:
        role = Role.ADDRESSEE
    is_present = bool(readings_with(word, Tense="Pres", Person="3"))
    if role is Role.ADDRESSEE and not clause.has({"кой", "някой", "никой"}):
        return mark if not is_present or (source and speaks_of_past(source)) else None
    if role is not None or is_present or any(map(is_noun, subjects)):
        return None
    return mark._replace(swapped=None, is_sure=False)


def _is_object_in_source(noun: Word, verb: Word) -> bool:
    return noun.index > verb.index and {link.relation for link in noun.links} == {"obj"}


def _is_impersonal(clause: Clause, verb: Word) -> bool:
    if lower(verb) == "нямаше":  # "Would not", before "да".
        return lower(clause.segment.target.after(verb)) == "да"
    is_neuter = verb.head is not None and verb.head.feats.get("Gender") == "Neut"
    is_passive = (
        is_neuter and verb.upos == "AUX" and verb.head is not None and not is_noun(verb.head)
    )
    return is_passive or clause.has(_IMPERSONAL)


def _is_copula(grammar: Grammar, clause: Clause, word: Word) -> bool:
    """Tell "си" that means "are" from the reflexive."""
    if any(map(grammar.is_finite, clause.words)) or lower(clause.before(word)) in ("си", "себе"):
        return False
    source = clause.segment.source
    if clause.has(grammar.subjects) or (source and not mentions_addressee(source)):
        return False
    if is_possessive(clause, word):
        return lower(clause.words[0]) == "ти" and not any(
            lower(w) == "си" for w in clause.words[: clause.words.index(word)]
        )
    return not any(
        w.feats.get("VerbForm") == "Conv" or lower(w).endswith("йки") for w in clause.words
    )


def _is_unlikely_tense(word: Word, reading: Reading) -> bool:
    """Choose between "you watched" and "you were watching", which "гледахте" both means."""
    is_lasting = reading.lemma in _STATES or any(link.form.endswith("ing") for link in word.links)
    return bool(reading.feats.get("Tense") == ("Past" if is_lasting else "Imp"))
