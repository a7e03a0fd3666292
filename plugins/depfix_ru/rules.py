"""The Russian rules that need more than a TOML pattern."""

import re

from depfix import Directions, Example, Segment, Word, rule
from depfix.toolkit import plural_slot
from depfix_slavic import names
from depfix_slavic.compounds import literal_compounds, put_behind
from depfix_slavic.placeholders import named_by_placeholder
from depfix_slavic.prepositions import Fit, fit_prepositions

_CONSONANT = "[бвгджзклмнпрстфхцчшщ]"
_PLAIN_START = f"{_CONSONANT}?[аеёиоуыэюя]"
# For each preposition, its forms and what each must stand before; the first that fits wins.
_FORMS = {
    "о": [("обо", "мне$|вс[её]м$"), ("об", "[аиоуэ]"), ("о", "[бвгджзкпрстфхцчшщнеёюя][аеиоуыя]")],
    "с": [("со", f"[сзшж]{_CONSONANT}|щ|мно[йю]$|вс[ея]|вт|врем|мног"), ("с", _PLAIN_START)],
    "в": [
        ("во", f"[вф]ь?{_CONSONANT}|мне$|многом$|многих$"),
        ("в", f"(?!имя|избежани|благо|глав|веки|весь|сне){_PLAIN_START}"),
    ],
    "к": [("ко", "мне$|вс[ея]|втор"), ("к", _PLAIN_START)],
}
_PATTERNS = {bare: [(f, re.compile(p)) for f, p in forms] for bare, forms in _FORMS.items()}


def _preposition_form(preposition: Word, following: Word) -> Fit | None:
    # With the accusative, which means contact, "об" stands before consonants too.
    if preposition.form.lower() == "об" and any(
        reading.feats.get("Case") == "Acc" for reading in following.readings
    ):
        return None
    forms = _PATTERNS.get(preposition.lemma, ())
    return next((Fit(form) for form, start in forms if start.match(following.form.lower())), None)


@rule(
    "preposition-form",
    stage="surface",
    confidence=0.95,
    examples=[
        Example("Мы говорили о этом.", "Мы говорили об этом."),
        Example("Он пришёл с своим братом.", "Он пришёл со своим братом."),
        Example("Она живёт в Франции.", "Она живёт во Франции."),
        Example("Он живёт во доме.", "Он живёт в доме."),
        Example("Он ударился об стену."),
        Example("Он кричал во весь голос."),
        Example("Закройте окно во избежание пожара."),
        Example("Мы говорили о Европе во имя мира."),
    ],
)
def preposition_form(segment: Segment) -> None:
    """The prepositions о, с, в and к take the form that the next word needs."""
    fit_prepositions(segment, _preposition_form)


@rule(
    "genitive-compound",
    enabled=False,
    stage="words",
    needs=["source"],
    confidence=0.7,
    examples=[
        Example("Музей директор уехал.", "Директор музея уехал.", "The museum director left."),
        Example("Директор музея уехал.", source="The museum director left."),
        Example("Это бизнес план.", source="This is a business plan."),
    ],
)
def genitive_compound(segment: Segment) -> None:
    """An English compound that was translated word for word becomes a noun and its genitive."""
    for modifier, head in literal_compounds(segment):
        reading = modifier.reading
        if reading is None or reading.guessed or modifier.lemma in ("бизнес", "интернет", "веб"):
            continue
        # With a genitive after it, the phrase is Russian already, however the words are linked.
        if modifier.upos != "NOUN" or head.feats.get("Case") == "Gen":
            continue
        with segment.change(f"“{modifier.form}” describes “{head.form}”, as a genitive") as change:
            put_behind(segment, modifier, head)
            change.move([modifier], segment.target.after(head))
            change.inflect(modifier, {"Case": "Gen"})


latin_name = names.latin_name(
    Example("Г-н Ivanov уехал.", "Г-н Иванов уехал.", "Mr Ivanov left."),
    Example("Эрик Блейк (Eric Blake)", source="Eric Blake"),
    Example("Компания Microsoft выпустила Windows.", source="Microsoft released Windows."),
)

_FEW = Directions(counts=(2, 3, 22))
slot = plural_slot(
    Example("%d файлов", "%d файла", "%d files", directions=_FEW),
    Example("Удаление %d файлов", source="Deleting %d files", directions=_FEW),
    Example("%d новых файла", source="%d new files", directions=_FEW),
)

placeholder_name = named_by_placeholder("Папка", "Папка %s была удалена.")

FROM_ENGLISH = [preposition_form, genitive_compound, latin_name, slot, placeholder_name]

NAMES_INTO_ENGLISH = names.cyrillic_name(
    Example(
        "The speech of Обамы was long.",
        "The speech of Obama was long.",
        "Речь Обамы была долгой.",
    ),
    Example("I wrote to Ивановой.", "I wrote to Ivanova.", "Я написал Анне Ивановой."),
    Example("He said спасибо.", source="Он сказал спасибо."),
)
