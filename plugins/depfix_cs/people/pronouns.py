"""The pronouns "ty" and "vy", whose forms do not pair off one to one."""

from depfix import Word
from depfix_en.people import mentions_addressee
from depfix_slavic.people import Clause, Grammar, Mark, word_set
from depfix_slavic.people.words import is_noun, lower, readings_with

_PRONOUNS = {"ty": "vy", "tě": "vás", "tebe": "vás", "ti": "vám", "tobě": "vám", "tebou": "vámi"}
_STRESSING = word_set("i jen jenom pouze právě ani také taky než jako a ale nebo ne hlavně zrovna")
# After "o" and "na", "vás" is accusative or locative. The word that governs it tells which.
_WITH_LOCATIVE = {
    "o": word_set(
        "mluvit hovořit říkat říci povídat vyprávět slyšet vědět myslet přemýšlet psát napsat "
        "číst snít zdát pochybovat dozvědět zmínit bavit uvažovat informace údaj zjistit být"
    ),
    "na": word_set("záležet záviset závislý být líbit chtít vidět ležet nechat nechávat"),
}
_WITH_ACCUSATIVE = {
    "o": word_set("bát starat postarat zajímat jít jednat pečovat stát přijít strach zájem opřít"),
    "na": word_set("hrdý pyšný řada zvědavý naštvaný milý hodný zlý"),
}


def pronoun_mark(grammar: Grammar, clause: Clause, word: Word, has_own_verb: bool) -> Mark | None:
    """Mark a word if it means "you". `has_own_verb` says that a verb of its clause does."""
    form = lower(word)
    if form in ("vy", "vás", "vám", "vámi"):
        return Mark(word, True, _informal_pronoun(clause, word), is_subject=form == "vy")
    if form not in _PRONOUNS or _is_demonstrative(grammar, clause, word, has_own_verb):
        return None
    is_locative = lower(clause.before(word)) in ("o", "na", "v", "ve", "po", "při")
    return Mark(word, False, "vás" if is_locative else _PRONOUNS[form], is_subject=form == "ty")


def _is_demonstrative(grammar: Grammar, clause: Clause, word: Word, has_own_verb: bool) -> bool:
    """Tell "ty" and "ti" that mean "those" from those that mean "you"."""
    form, text, source = lower(word), clause.segment.target, clause.segment.source
    if form not in ("ty", "ti"):
        return False
    is_governed = (earlier := clause.before(word)) is not None and earlier.upos == "ADP"
    if is_governed or (source and not mentions_addressee(source) and word.upos != "PRON"):
        return True
    later = clause.after(word)
    is_nominal = later is not None and later.upos in ("NOUN", "PROPN", "ADJ", "DET", "NUM")
    is_linked = any(link.form.lower() in ("you", "your") for link in word.links)
    following = [w.lemma for w in text.words[word.index + 1 : word.index + 3]]
    if following[:1] == [","] and {*following} & {"který", "kdo", "co", "jenž"}:
        return not is_linked
    verbs = [other for other in clause.words if grammar.is_finite(other)]
    if form == "ti":
        if word is clause.words[0] or lower(clause.before(word)) in grammar.coordinators:
            return not is_linked  # The pronoun is a clitic, which seldom comes first.
        can_agree = later and readings_with(later, Case="Nom", Number="Plur", Animacy="Anim")
        is_plural = all(verb.feats.get("Number") == "Plur" for verb in verbs)
        return bool(
            is_nominal and can_agree and is_plural and not is_linked and word.upos != "PRON"
        )
    if later and is_nominal:
        is_plural = later.upos == "NUM" or any(
            readings_with(later, Case=case, Number="Plur") for case in ("Nom", "Acc")
        )
        if is_plural and (word.upos != "PRON" or (not is_linked and clause.noun_after(word))):
            return True
    if has_own_verb or is_linked:
        return word.relation == "obj" and word.upos != "PRON" and not is_linked
    return bool(verbs) or (word.upos != "PRON" and len(clause.words) > 2)


def _informal_pronoun(clause: Clause, word: Word) -> str:
    form, earlier, later = lower(word), clause.before(word), clause.after(word)
    if form in ("vy", "vámi"):
        return "ty" if form == "vy" else "tebou"
    if earlier and earlier.upos == "ADP":
        return "tobě" if form == "vám" or _is_locative(clause, lower(earlier)) else "tebe"
    # The short forms are unstressed, and stand second in their clause.
    is_first = earlier is None and lower(clause.segment.target.before(word)) in ("", *'.!?:-–—"„')
    is_first |= earlier is None and (clause.previous is None or not clause.previous.is_subordinate)
    is_late = later is None and earlier is not None and is_noun(earlier) and len(clause.words) > 3
    is_stressed = is_first or is_late or lower(earlier) in _STRESSING
    is_stressed |= (
        later is not None
        and later.lemma in ("samotný", "sám")
        and "Nom" not in later.feats.values()
    )
    is_stressed |= (
        word.dependents("conj") != [] and later is None and is_noun(word.dependents("conj")[0])
    )
    if form == "vám":
        return "tobě" if is_stressed else "ti"
    return "tebe" if is_stressed else "tě"


def _is_locative(clause: Clause, preposition: str) -> bool:
    if preposition not in _WITH_LOCATIVE:
        return preposition in ("v", "ve", "po", "při") and not any(
            w.lemma == "věřit" for w in clause.words
        )
    lemmas = {word.lemma for word in clause.words if word.relation != "aux"}
    if lemmas & _WITH_ACCUSATIVE[preposition]:
        return False
    return bool(lemmas & _WITH_LOCATIVE[preposition]) or preposition == "o"
