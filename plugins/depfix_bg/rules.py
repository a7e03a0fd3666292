"""The Bulgarian rules that need more than a TOML pattern."""

from collections.abc import Iterator

from depfix import Directions, Example, Segment, Word, rule
from depfix.toolkit import copy_case, plural_slot
from depfix_slavic import names
from depfix_slavic.compounds import literal_compounds, put_behind
from depfix_slavic.placeholders import named_by_placeholder
from depfix_slavic.prepositions import Fit, fit_prepositions

# Loans that Bulgarian itself puts before another noun.
_PREPOSED = frozenset(
    """бизнес уеб интернет онлайн видео аудио радио фото медия фитнес поп рок джаз голф тенис ски
    офис""".split()
)
# The predicates of English heads whose modifier names a purpose, which takes "за", not "на".
_PURPOSES = frozenset(
    f"_{noun}_n"
    for noun in "setting tool program software application option button plan service".split()
)
_ADJECTIVE_SUFFIXES = ("ен", "ов", "ски")


def _attributes(noun: Word) -> list[Word]:
    """Return the words before a noun that can carry its article."""
    found = noun.dependents("amod", "det", "nummod")
    return [word for word in found if word.index < noun.index and "Definite" in word.feats]


@rule(
    "article-place",
    after=["attribute-noun"],
    confidence=0.8,
    examples=[
        Example("Купих нова книгата.", "Купих новата книга.", "I bought the new book."),
        Example("Купих новата книгата.", "Купих новата книга.", "I bought the new book."),
        Example("Купих новата книга.", source="I bought the new book."),
    ],
)
def article_place(segment: Segment) -> None:
    """The definite article stands once, on the first word of its phrase that can take it."""
    for noun in segment.target:
        attributes = _attributes(noun) if noun.upos == "NOUN" else []
        if not attributes or any(
            r.feats.get("Definite") != "Def" for r in segment.forms.present(noun)
        ):
            continue
        first = attributes[0]
        together = noun.index - first.index == len(attributes)
        if not together or first.upos == "NUM" or first.head_probability < 0.8:
            continue
        # A neuter adjective looks like its adverb, as in "затрудни значително четенето".
        may_be_adverb = any(r.upos == "ADV" for r in first.readings) or first.form.endswith("о")
        is_unsure = may_be_adverb or segment.forms.is_guessed(noun)
        if is_unsure and segment.source and ("ARG1", noun) not in first.projected_arguments:
            continue
        if not all(word.feats.agrees(noun.feats.only(("Number", "Gender"))) for word in attributes):
            continue
        with segment.change(f"the article of “{noun.form}” belongs on “{first.form}”") as change:
            definite = dict(noun.feats.only(("Definite", "Article", "Number")))
            change.inflect(
                noun, {"Definite": "Ind", "Number": definite["Number"]}, ask_selector=False
            )
            if first.feats["Definite"] != "Def":
                change.inflect(first, definite)


def _derived_adjective(segment: Segment, noun: Word) -> str | None:
    morphology = segment.setting.morphology
    for suffix in _ADJECTIVE_SUFFIXES if morphology else ():
        lemma = noun.lemma.rstrip("аоея") + suffix
        readings = morphology.readings(lemma) if morphology else ()
        if any(r.lemma == lemma and r.upos == "ADJ" and not r.guessed for r in readings):
            return lemma
    return None


def _may_be_calque(segment: Segment, modifier: Word) -> bool:
    """A foreign word does stand before a noun, and a verbal noun before its object."""
    is_plain = not modifier.form.isascii() and not modifier.lemma.endswith(("не", "ние"))
    return is_plain and not segment.forms.is_guessed(modifier)


def _in_literal_order(segment: Segment, common: bool) -> Iterator[tuple[Word, Word]]:
    """Yield the compounds whose modifier is a common noun, or else those where it is a name."""
    for modifier, head in literal_compounds(segment):
        is_name = "PROPN" in (modifier.upos, modifier.counterpart and modifier.counterpart.upos)
        # A noun with an article is a phrase of its own, which only happens to stand there.
        has_article = modifier.upos == "NOUN" and modifier.feats.get("Definite") == "Def"
        if modifier.lemma.lower() in _PREPOSED or has_article:
            continue
        # English capitalises every word of a label, so there a capital is no sign of a name.
        if is_name and segment.forms.is_guessed(modifier) and modifier.lemma.islower():
            continue
        is_common = modifier.upos == "NOUN" and not is_name and _may_be_calque(segment, modifier)
        if is_common if common else is_name and not modifier.form.islower():
            yield modifier, head


@rule(
    "compound-name",
    stage="words",
    needs=["source"],
    confidence=0.7,
    examples=[
        Example("Отворете Start менюто.", "Отворете менюто Start.", "Open the Start menu."),
        Example("Отворете менюто Start.", source="Open the Start menu."),
    ],
)
def compound_name(segment: Segment) -> None:
    """A name that modifies a noun follows it."""
    for name, head in _in_literal_order(segment, common=False):
        # A Latin abbreviation or brand before a bare noun is ordinary: "USB кабел".
        if name.form.isascii() and head.feats.get("Definite") != "Def":
            continue
        with segment.change(f"the name “{name.form}” follows “{head.form}”") as change:
            put_behind(segment, name, head)
            change.move([name], segment.target.after(head))


@rule(
    "compound-adjective",
    stage="words",
    needs=["source"],
    confidence=0.7,
    examples=[
        Example("Това е футбол екип.", "Това е футболен екип.", "This is a football kit."),
        Example("Това е бизнес среща.", source="This is a business meeting."),
    ],
)
def compound_adjective(segment: Segment) -> None:
    """A bare noun that modifies another becomes its adjective, if the word list has one."""
    for modifier, head in _in_literal_order(segment, common=True):
        bare = modifier.form.lower() == modifier.lemma
        if bare and (adjective := _derived_adjective(segment, modifier)):
            with segment.change(f"“{modifier.form}” describes “{head.form}”") as change:
                put_behind(segment, modifier, head)
                change.replace(modifier, copy_case(modifier.form, adjective), upos="ADJ")
                change.inflect(
                    modifier, head.feats.only(("Gender", "Number", "Definite", "Article"))
                )
                segment.reattach(modifier, head, "amod")
                change.inflect(head, {"Definite": "Ind", **head.feats.only(["Number"])})


@rule(
    "compound-preposition",
    stage="words",
    needs=["source"],
    after=["compound-adjective"],
    confidence=0.7,
    examples=[
        Example(
            "Отворете имейл настройките.",
            "Отворете настройките за имейл.",
            "Open the email settings.",
        ),
        Example("Отворете настройките за имейл.", source="Open the email settings."),
        Example("По подразбиране колоните са скрити.", source="By default columns are hidden."),
        Example("Напишете shell скрипт.", source="Write a shell script."),
    ],
)
def compound_preposition(segment: Segment) -> None:
    """Any other noun that modifies a noun follows it, after "на" or "за"."""
    for modifier, head in _in_literal_order(segment, common=True):
        purpose = head.projected_predicate in _PURPOSES
        with segment.change(f"“{modifier.form}” describes “{head.form}”") as change:
            put_behind(segment, modifier, head)
            change.move([modifier], segment.target.after(head))
            change.insert("за" if purpose else "на", modifier, modifier, "case", "ADP")


def _preposition_form(preposition: Word, following: Word) -> Fit | None:
    start = following.form[0].lower()
    for bare, long, letters in (("в", "във", "вф"), ("с", "със", "сз")):
        if preposition.form.lower() in (bare, long) and "а" <= start <= "я":
            return Fit(long if start in letters else bare)
    return None


@rule(
    "preposition-form",
    stage="surface",
    confidence=0.95,
    examples=[
        Example("Живея в Варна.", "Живея във Варна."),
        Example("Дойде със брат си.", "Дойде с брат си."),
        Example("Живея в София със сестра си."),
    ],
)
def preposition_form(segment: Segment) -> None:
    """The prepositions в and с are doubled before their own sound, and only there."""
    fit_prepositions(segment, _preposition_form)


latin_name = names.latin_name(
    Example("Господин Petrov замина.", "Господин Петров замина.", "Mr Petrov left."),
    Example("Microsoft пусна Windows.", source="Microsoft released Windows."),
)

_SEVERAL = Directions(counts=(0, 2, 3))
slot = plural_slot(
    Example("%d папка", "%d папки", "%d folders", directions=_SEVERAL),
    Example("%d файла", source="%d files", directions=_SEVERAL),
)

placeholder_name = named_by_placeholder("Папката", "Папката %s беше изтрита.")

FROM_ENGLISH = [
    *(article_place, compound_name, compound_adjective, compound_preposition),
    *(preposition_form, latin_name, slot, placeholder_name),
]

NAMES_INTO_ENGLISH = names.cyrillic_name(
    Example("I met Петров yesterday.", "I met Petrov yesterday.", "Вчера срещнах Петров."),
    Example("He said благодаря.", source="Той каза благодаря."),
)
