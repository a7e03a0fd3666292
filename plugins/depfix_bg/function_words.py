"""The closed classes, which the lexicon behind the inflector lacks."""

from collections.abc import Iterator

from depfix import Cell, Features

_AGREEMENT = ("Gender=Masc|Number=Sing", "Gender=Fem|Number=Sing", "Gender=Neut|Number=Sing")
_SLOTS = (*_AGREEMENT, "Number=Plur")

# Masculine, feminine, neuter and plural.
_DETERMINERS = {
    "Dem": ("този тази това тези", "онзи онази онова онези", "такъв такава такова такива"),
    "Rel": (
        "който която което които",
        "какъвто каквато каквото каквито",
        "чийто чиято чието чиито",
    ),
    "Int": ("кой коя кое кои", "какъв каква какво какви", "чий чия чие чии"),
    "Ind": ("някой някоя някое някои", "някакъв някаква някакво някакви"),
    "Neg": ("никой никоя никое никои", "никакъв никаква никакво никакви"),
    "Tot": ("всеки всяка всяко всички",),
}
# The same four, then the stem of the masculine's article.
_POSSESSIVES = (
    "мой моя мое мои моя",
    "твой твоя твое твои твоя",
    "свой своя свое свои своя",
    "негов негова негово негови неговия",
    "неин нейна нейно нейни нейния",
    "наш наша наше наши нашия",
    "ваш ваша ваше ваши вашия",
    "техен тяхна тяхно техни техния",
)
_SUBJECTS = {
    "аз": "Number=Sing|Person=1",
    "ти": "Number=Sing|Person=2",
    "той": "Gender=Masc|Number=Sing|Person=3",
    "тя": "Gender=Fem|Number=Sing|Person=3",
    "то": "Gender=Neut|Number=Sing|Person=3",
    "ние": "Number=Plur|Person=1",
    "вие": "Number=Plur|Person=2",
    "те": "Number=Plur|Person=3",
}
_CONDITIONAL = {
    "бих": "Number=Sing|Person=1",
    "би": "Number=Sing|Person=3",
    "бихме": "Number=Plur|Person=1",
    "бихте": "Number=Plur|Person=2",
    "биха": "Number=Plur|Person=3",
}
_INVARIABLE = {
    "PRON": "ме те го я ни ви ги ми ти му й ѝ им се си мен теб него нея нас вас тях себе нещо нищо "
    "всичко кого когото",
    "ADP": "без в във вместо въпреки върху до за зад заради из извън като край към между на над "
    "около освен от относно по под поради пред преди през при против с след според спрямо сред "
    "срещу със у чрез",
    "CCONJ": "а и или но нито обаче",
    "SCONJ": "ако че дали докато защото като щом",
    "PART": "не да ще ли нека дори",
    "ADV": "вече още само сега тук там така тогава когато където както как къде кога защо много "
    "малко повече няколко днес вчера утре винаги никога също почти отново пак все тъй "
    "наистина толкова добре едва съвсем заедно после доста засега досега например",
    "NUM": "три четири пет шест седем осем девет десет сто двама трима",
}


def function_words() -> Iterator[tuple[str, Cell]]:
    for kind, rows in _DETERMINERS.items():
        for forms in map(str.split, rows):
            for form, slot in zip(forms, _SLOTS, strict=True):
                yield forms[0], Cell(form, "DET", Features(f"{slot}|PronType={kind}"))
    for row in _POSSESSIVES:
        yield from _with_articles(row, "DET", "Poss=Yes|PronType=Prs")
    for upos, kind in (("NUM", "NumType=Card"), ("DET", "PronType=Ind")):
        yield from _with_articles("един една едно едни единия", upos, kind)
    for form, slot in _CONDITIONAL.items():
        yield "съм", Cell(form, "AUX", Features(f"{slot}|Mood=Cnd|VerbForm=Fin"))
    for form, gender in (("два", "Masc"), ("две", "Fem"), ("две", "Neut")):
        for article, definite in (("", "Ind"), ("та" if form == "два" else "те", "Def")):
            feats = Features(f"Definite={definite}|Gender={gender}|Number=Plur|NumType=Card")
            yield "два", Cell(form + article, "NUM", feats)
    for form, slot in _SUBJECTS.items():
        yield form, Cell(form, "PRON", Features(f"{slot}|Case=Nom|PronType=Prs"))
    for upos, words in _INVARIABLE.items():
        yield from ((form, Cell(form, upos, Features())) for form in words.split())


def _with_articles(row: str, upos: str, shared: str) -> Iterator[tuple[str, Cell]]:
    *forms, masculine = row.split()
    cells = [(form, f"{slot}|Definite=Ind") for form, slot in zip(forms, _SLOTS, strict=True)]
    definite = [f"{slot}|Definite=Def" for slot in _SLOTS]
    cells += [
        (masculine, f"{definite[0]}|Article=Short"),
        (masculine + "т", f"{definite[0]}|Article=Full"),
    ]
    cells += zip(map(str.__add__, forms[1:], ("та", "то", "те")), definite[1:], strict=True)
    return ((forms[0], Cell(form, upos, Features(f"{feats}|{shared}"))) for form, feats in cells)
