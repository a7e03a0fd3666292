"""The pronouns and possessives of the second person.

"Ти" is both "you" and "to you", "те" is both "you" and "they", and "ви" stands for either.
"""

from depfix import Word
from depfix_bg.people.clitics import CLITICS, PARTICLES, is_possessive, stands_first
from depfix_en.people import mentions_addressee
from depfix_slavic.people import Clause, Grammar, Mark, word_set
from depfix_slavic.people.words import is_noun, is_verb, lower

_TO_FORMAL = {"теб": "вас", "тебе": "вас", "твой": "ваш", "твоя": "ваша", "твоят": "вашият"}
_TO_FORMAL |= {"твоята": "вашата"} | {f"тво{end}": f"ваш{end}" for end in ("е", "и", "ето", "ите")}
_TO_INFORMAL = {formal: informal for informal, formal in reversed(_TO_FORMAL.items())}
_TO_INFORMAL |= {"вашия": "твоя", "вие": "ти", "вам": "на теб"}
POLITE_PRONOUNS = frozenset({*_TO_INFORMAL, "ви"})
# "Ви" is "ти" with these verbs, and "те" with those below.
_DATIVE_VERBS = word_set(
    "кажа казвам дам давам покажа показвам благодаря помогна помагам трябвам трябва обещая "
    "обещавам пратя пращам изпратя изпращам донеса нося пиша напиша вярвам повярвам желая "
    "пожелая пожелавам предложа предлагам препоръчам препоръчвам обясня обяснявам разкажа "
    "разказвам отговоря отговарям дължа платя плащам простя прощавам преча попреча звъня позвъня "
    "говоря напомня напомням позволя позволявам завиждам съобщя съобщавам липсвам представя "
    "представям купя задам задавам предоставя гарантирам разреша подхождам отивам приличам "
    "звуча изглеждам стана ставам хрумна съм бъда призная подаря прочета служа"
)
_ACCUSATIVE_VERBS = word_set(
    "обичам видя виждам моля помоля питам попитам чакам изчакам очаквам познавам позная чуя "
    "чувам разбирам разбера мразя търся потърся намеря поканя каня уверявам уверя предупредя "
    "предупреждавам слушам гледам оставя оставям заведа водя закарам карам накарам безпокоя "
    "притеснявам събудя целуна убия науча уча излъжа лъжа срещна посетя поздравя поздравявам "
    "уведомя информирам интересувам боля съветвам посъветвам убедя призовавам насърчавам "
    "запозная прекъсна прекъсвам спра защитя нараня изненадам придружа върна отведа приветствам "
    "имам нямам заинтересувам свържа насоча"
)


def pronoun_mark(grammar: Grammar, clause: Clause, word: Word, has_own_verb: bool) -> Mark | None:
    """Mark a word if it means "you" or "your". `has_own_verb` says that "you" has a verb here."""
    form = lower(word)
    if form in _TO_INFORMAL:
        return Mark(word, True, _TO_INFORMAL[form], is_subject=form == "вие")
    if form in _TO_FORMAL:
        noun = clause.noun_after(word)
        is_masculine = form == "твоя" and (noun or word).feats.get("Gender") == "Masc"
        return Mark(word, False, "вашия" if is_masculine else _TO_FORMAL[form])
    if form == "ви":
        return Mark(word, True, _informal_clitic(clause, word))
    if form == "ти":
        is_subject = _is_subject(grammar, clause, word, has_own_verb)
        return Mark(word, False, "вие" if is_subject else "ви", is_subject)
    return Mark(word, False, "ви") if form == "те" and _is_object(clause, word) else None


def _is_subject(grammar: Grammar, clause: Clause, word: Word, has_own_verb: bool) -> bool:
    """Tell "ти" that means "you" from the clitic that means "to you" or "your"."""
    if stands_first(clause, word):
        return True
    if is_possessive(clause, word):
        return False
    following = [lower(w) for w in clause.segment.target.words[word.index + 1 : word.index + 3]]
    if following[:1] in (["не"], ["ще"]) or following in (["трябва", "да"], ["няма", "да"]):
        return True  # A clitic would come after these.
    if has_own_verb or any(map(grammar.is_finite, clause.words)):
        return has_own_verb
    earlier = clause.before(word)
    return earlier is None or (
        earlier.upos not in ("NOUN", "ADJ", "INTJ")
        and lower(earlier) not in ("ето", "браво", "мерси")
    )


def _is_object(clause: Clause, word: Word) -> bool:
    """Tell "те" that means "you" from that which means "they"."""
    source = clause.segment.source
    verbs = [other for other in clause.words if is_verb(other) and lower(other) not in PARTICLES]
    is_first = clause.previous is None and word is clause.words[0]
    if is_first or not verbs or (source and not mentions_addressee(source)):
        return False
    if lower(clause.before(word)) in ("да", "ще", "не", "те", "са"):
        return lower(clause.before(word)) != "са" or clause.after(word) in verbs
    if not any(
        verb.feats.get("Number") == "Plur" and verb.feats.get("Person", "3") == "3"
        for verb in verbs
    ):
        return True
    is_early = lower(clause.after(word)) in (PARTICLES | CLITICS | {"са"}) - {"ли"}
    if is_early or stands_first(clause, word):
        return False
    linked = {link.form.lower() for link in word.links}
    if source and ("you" in linked or not any(w.form.lower() == "they" for w in source)):
        return "you" in linked or word.relation != "nsubj"
    return "they" not in linked and word.relation != "nsubj"


def _informal_clitic(clause: Clause, word: Word) -> str | None:
    """Choose between the dative "ти" and the accusative "те", which "ви" both stands for."""
    verbs = [w for w in clause.words if is_verb(w) and lower(w) not in PARTICLES | CLITICS]
    verb = min(verbs, key=lambda v: (v.upos == "AUX", abs(v.index - word.index)), default=None)
    lemmas = {reading.lemma for reading in verb.readings} if verb else set()
    is_beside = verb is not None and all(
        lower(other) in PARTICLES | CLITICS or is_verb(other)
        for other in clause.segment.target.words[
            min(verb.index, word.index) : max(verb.index, word.index)
        ]
    )
    if verb is None or not is_beside or lower(clause.after(word)) in CLITICS:
        return "ти"
    if is_possessive(clause, word):
        is_owned = {link.form.lower() for link in word.links} != {"you"}
        if is_owned and not (lemmas & _ACCUSATIVE_VERBS and word.head is verb):
            return "ти"
    if lemmas & {"харесвам", "харесам"}:  # "Харесвам те", but "харесва ти".
        is_third = verb.feats.get("Person", "3") == "3"
        is_liked = any(link.relation == "obj" for link in word.links)
        return "ти" if is_third and not is_liked else "те"
    is_dative, is_accusative = lemmas & _DATIVE_VERBS, lemmas & _ACCUSATIVE_VERBS
    has_object = any(other is not word for other in verb.dependents("obj"))
    if lemmas & {"правя", "направя"} and not any(
        map(is_noun, clause.words[clause.words.index(verb) :])
    ):
        return "те"
    if is_accusative and not is_dative:
        return "ти" if has_object and lemmas & {"оставя", "върна", "намеря"} else "те"
    if is_dative or has_object:
        return "ти"
    english = {link.relation for link in word.links if link.form.lower() == "you"}
    if english & {"iobj", "obl"} and word.relation != "obj":
        return "ти"
    return (
        "те" if "obj" in english or (word.relation == "obj" and not english - {"nsubj"}) else None
    )
