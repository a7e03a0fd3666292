"""Verbs of the second person, and the auxiliary "jsi" where it fuses with another word."""

import re

from depfix import Reading, Segment, Word
from depfix_cs.people.possessives import POSSESSIVE_FORMS
from depfix_en.people import is_ordered, mentions_addressee
from depfix_slavic.people import Clause, Grammar, Mark, word_set
from depfix_slavic.people.capitals import is_label
from depfix_slavic.people.words import is_verb, lower, readings_with

_AUXILIARIES = {"jsi": "jste", "bys": "byste", "abys": "abyste", "kdybys": "kdybyste"}
_AUXILIARIES |= {"nejsi": "nejste", "viď": "viďte"}
_FORMAL_AUXILIARIES = {formal: informal for informal, formal in _AUXILIARIES.items()}
_AUXILIARIES |= {"seš": "jste", "jseš": "jste", "nejseš": "nejste"}
# "Jsi" may shrink to an -s on the word before it, or on a participle: "cos to udělal".
_HOSTS = word_set("ty to co že kde kdy kam jak proč když kdo koho komu už tam")


def verb_mark(grammar: Grammar, clause: Clause, word: Word) -> Mark | None:
    form, earlier, later = lower(word), clause.before(word), clause.after(word)
    if fused := re.fullmatch(r"(\w+)(š|te|si)-li", form):  # "Chcete-li" is "if you want".
        bare = form.removesuffix("-li")
        swapped = _AUXILIARIES.get(bare) or _FORMAL_AUXILIARIES.get(bare)
        swapped = swapped or fused[1] + ("š" if fused[2] == "te" else "te")
        return Mark(word, fused[2] == "te", f"{swapped}-li", True)
    if form in _FORMAL_AUXILIARIES:
        # "Jste se" is "ses" and "byste si" is "by sis". The copula stays: "jsi si jistý".
        is_auxiliary = form.endswith("byste") or (form == "jste" and _has_participle(clause, word))
        if later and lower(later) in ("se", "si") and is_auxiliary:
            rest = "" if form == "jste" else form.removesuffix("ste")
            return Mark(word, True, rest, True, along=((later, lower(later) + "s"),))
        return Mark(word, True, _FORMAL_AUXILIARIES[form], True)
    if form in _AUXILIARIES:
        return Mark(word, False, _AUXILIARIES[form], True)
    if form in ("ses", "sis") and (word.form.islower() or clause.segment.target.line.isupper()):
        if earlier and lower(earlier) in ("by", "aby", "kdyby"):
            return Mark(word, False, form[:2], True, along=((earlier, lower(earlier) + "ste"),))
        return Mark(word, False, f"jste {form[:2]}", True)
    is_hosted = form[:-1] in _HOSTS and form.endswith("s") and _has_participle(clause, word)
    if is_hosted or bare_participle(word, clause.segment):
        return Mark(word, False, f"{'vy' if form == 'tys' else form[:-1]} jste", True)
    reading = _second_person(grammar, clause, word)
    return grammar.swap_verb(clause, word, reading) if reading else None


def _second_person(grammar: Grammar, clause: Clause, word: Word) -> Reading | None:
    readings = readings_with(word, Person="2", VerbForm="Fin")
    form = lower(word)
    if not readings or form == "viz" or form in POSSESSIVE_FORMS or clause.preposition(word):
        return None
    if (
        form == "buď"
        and not is_ordered(word)
        and re.search(r"\b(a?nebo|či)\b", clause.segment.target.line)
    ):
        return None
    is_doubtful = len(readings) < len(word.readings) or readings[0].guessed
    if is_doubtful and not _outweighs_homonym(grammar, clause, word):
        return None
    if len({reading.feats["Mood"] for reading in readings}) > 1:
        mood = "Imp" if grammar.is_command(clause, word) else "Ind"
        readings = [reading for reading in readings if reading.feats["Mood"] == mood]
    return readings[0] if readings else None


def _outweighs_homonym(grammar: Grammar, clause: Clause, word: Word) -> bool:
    """Decide on a form like "stav", which is both "build" and "status", or on an unknown one."""
    form, source = lower(word), clause.segment.source
    has_ending = form.endswith(("te", "š"))
    is_copied = any(link.form == word.form for link in word.links)
    if is_copied or (source and not has_ending and not mentions_addressee(source)):
        return False
    is_unknown = all(reading.guessed for reading in word.readings)
    if is_unknown and not (has_ending or form.endswith(("j", "i")) or is_ordered(word)):
        return False  # Any final consonant could pass for an imperative's.
    is_tagged = is_verb(word) and (word.feats.get("Person") == "2" or form == "máte")
    if is_tagged and form.endswith(("áte", "íte", "ete", "áš", "íš", "eš")):
        return True
    if any(grammar.is_finite(other) for other in clause.words if other is not word):
        return False
    is_first = word is clause.words[0]
    if is_first and clause.previous is None and source is None and _cannot_head_title(word):
        return True
    return is_tagged or (is_ordered(word) and (is_first or has_ending))


def _cannot_head_title(word: Word) -> bool:
    """Tell whether a word is a verb or else an oblique noun, as "obnov", of renewals, is."""
    known = [reading for reading in word.readings if not reading.guessed]
    if not known:
        return lower(word).endswith("uj")  # So end the imperatives of all newly borrowed verbs.
    return all(r.upos == "VERB" or r.feats.get("Case", "Nom") not in ("Nom", "Voc") for r in known)


def _has_participle(clause: Clause, auxiliary: Word) -> bool:
    words = [
        *clause.words,
        *filter(None, [auxiliary.head if auxiliary.relation == "aux" else None]),
    ]
    return any(readings_with(w, VerbForm="Part", Tense="Past", Voice="Act") for w in words)


def bare_participle(word: Word, segment: Segment) -> tuple[Reading, ...]:
    """Read a participle that carries "jsi" as an -s, such as "udělals", without that ending."""
    morphology = segment.setting.morphology
    is_unknown = all(reading.guessed for reading in word.readings)
    if not (morphology and is_unknown and lower(word).endswith(("ls", "las"))):
        return ()
    if any(lower(link) == lower(word) for link in word.links) or is_label(segment, word):
        return ()
    readings = morphology.readings(word.form[:-1])
    return tuple(r for r in readings if r.feats.get("Tense") == "Past" and not r.guessed)
