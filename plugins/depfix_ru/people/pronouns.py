"""The pronouns "ты" and "вы", and their possessives."""

from depfix import Word
from depfix_slavic.people import Clause, Mark, word_set
from depfix_slavic.people.words import is_verb, lower

_TO_FORMAL = {"ты": "вы", "тебя": "вас", "тебе": "вам", "тобой": "вами", "тобою": "вами"}
_TO_FORMAL |= {"твой": "ваш", "твоя": "ваша", "твою": "вашу", "по-твоему": "по-вашему"}
_TO_FORMAL |= {f"тво{end}": f"ваш{end}" for end in "е и его ей ему им ем их ими ею".split()}
_TO_INFORMAL = {formal: informal for informal, formal in reversed(_TO_FORMAL.items())}
POLITE_PRONOUNS = frozenset(_TO_INFORMAL)
# After "в" and "на", "вас" is accusative or locative. The word that governs it tells which.
_WITH_LOCATIVE = {
    "в": word_set(
        "нравиться сомневаться уверить уверенный нуждаться ошибиться ошибаться разочароваться "
        "разочаровать видеть увидеть быть есть нет дело любить ценить найти жить заинтересовать"
    ),
    "на": word_set("жениться лежать сидеть надеть одеть держаться сказаться отразиться быть"),
}
_WITH_ACCUSATIVE = {
    "в": word_set("верить поверить влюбить влюбиться влюбленный стрелять выстрелить попасть"),
    "на": word_set(
        "смотреть посмотреть взглянуть глядеть надеяться рассчитывать полагаться положиться "
        "похожий сердиться злиться обижаться обидеться кричать напасть влиять повлиять работать"
    ),
}


def pronoun_mark(clause: Clause, word: Word) -> Mark | None:
    """Mark a word if it means "you" or "your"."""
    form, preposition = lower(word).replace("ё", "е"), lower(clause.before(word))
    swapped = _TO_FORMAL.get(form) or _TO_INFORMAL.get(form)
    if swapped is None:
        return None
    if form == "тебе" and preposition in ("о", "об", "в", "на", "при"):
        swapped = "вас"
    elif form == "вас" and _is_locative(clause, word, preposition):
        swapped = "тебе"
    elif swapped in ("твое", "твоем") and "ё" in clause.segment.target.line.lower():
        swapped = swapped.replace("е", "ё")
    return Mark(word, form in _TO_INFORMAL, swapped, is_subject=form in ("ты", "вы"))


def _is_locative(clause: Clause, word: Word, preposition: str) -> bool:
    if preposition not in _WITH_LOCATIVE:
        return preposition in ("о", "об", "при", "по")
    lemmas = {reading.lemma for other in clause.words for reading in other.readings}
    if lemmas & _WITH_ACCUSATIVE[preposition]:
        return False
    has_verb = any(map(is_verb, clause.words))
    return bool(lemmas & _WITH_LOCATIVE[preposition]) or preposition == "в" or not has_verb
