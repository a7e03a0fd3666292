"""Names that were left in the wrong script, between English and a language written in Cyrillic."""

import re
from functools import partial
from pathlib import Path

from depfix import Example, Rule, Segment, Selection, Text, Transliterator, Word, rule
from depfix.toolkit import (
    LearnedTransliterator,
    ListedForms,
    Register,
    Resources,
    Scheme,
    rules_folder,
    transliterate_name,
)

_CYRILLIC = re.compile(r"[\u0400-\u04ff]+(?:-[\u0400-\u04ff]+)*")
_LATIN_NAME = re.compile(r"[A-ZÀ-Ž][a-zß-ž]{2,}(?:-[A-ZÀ-Ž]?[a-zß-ž]+)*")
_NATIVE_SURNAME = re.compile(r".{3,}(?:[оеё]ва?|[сц]к(?:ий|ая|ой|и)|[ое]вич|[ое]вна|енко|стой)")
_TITLES = frozenset(
    """mr mr. mrs mrs. ms ms. dr dr. miss sir lady lord professor president minister senator
    governor mayor judge coach spokesman spokeswoman chairman director captain""".split()
)
_PLACES = frozenset("village town city district county province region river island".split())
_COMPANY_WORDS = frozenset("inc inc. ltd ltd. corp corp. co co. group bank & company".split())


class _NativeNames:
    """Spells the language's own surnames by a table, unless custom has another spelling.

    The model learned from names of every origin, and would take Чехов for the Polish "Czechow".
    """

    def __init__(self, learned: LearnedTransliterator, table: Transliterator) -> None:
        self._learned, self._table = learned, table

    def transliterate(self, word: str) -> str | None:
        if _NATIVE_SURNAME.fullmatch(word):
            return self._learned.usual(word) or self._table.transliterate(word)
        return self._learned.transliterate(word)


def register_cyrillic(
    register: Register[Transliterator], language: str, folder: Path, native: str = "official"
) -> None:
    """Offer both directions' tables, and the learned model with the official table behind it.

    `native` names the table that spells the language's own surnames in English.
    """
    forward = f"{language}-en"

    def learned(pair: str, found: Resources) -> Transliterator:
        model = LearnedTransliterator(
            found.model(forward, "transliterator", folder),
            Scheme(rules_folder(pair) / "schemes" / "official.toml"),
            backwards=pair != forward,
            words=partial(ListedForms, pair.partition("-")[2]),
        )
        if pair != forward:
            return model
        return _NativeNames(model, Scheme(rules_folder(pair) / "schemes" / f"{native}.toml"))

    for pair in (forward, f"en-{language}"):
        register(pair, partial(learned, pair))
        for path in (rules_folder(pair) / "schemes").glob("*.toml"):
            register(pair, partial(lambda path, _: Scheme(path), path), path.stem)


def _respell(segment: Segment, word: Word, name: str) -> None:
    transliterator = segment.setting.transliterator()
    spelt = transliterate_name(transliterator, name) if transliterator else None
    if spelt:
        with segment.change(f"the name “{name}” was left in the source's script") as change:
            change.replace(word, spelt)


def _citation_form(segment: Segment, form: str, source: Word | None) -> str:
    """Put a name in the nominative.

    We cannot use the lemma, because that of a woman's surname is the man's form.
    """
    morphology = segment.setting.source_morphology()
    if morphology is None:
        return form
    reading = source.reading if source else next(iter(morphology.readings(form)), None)
    if reading is None or reading.feats.get("Case", "Nom") == "Nom":
        return form
    # A name that is guessed to be a plural is nearly always a foreign singular.
    if reading.guessed and reading.feats.get("Number") == "Plur":
        return form
    cells = morphology.paradigm(form, reading, Selection.around(reading.feats, frozenset({"Case"})))
    plain = next((cell.form for cell in cells if cell.feats.get("Case") == "Nom"), form)
    return plain.upper() if form.isupper() else plain.title()


def _names_into_english(segment: Segment) -> None:
    """A name that was left in Cyrillic is put in the nominative and spelt in Latin letters."""
    sources = {word.form.lower(): word for word in segment.source or ()}
    for word in segment.target:
        if word.opaque or not _CYRILLIC.fullmatch(word.form):
            continue
        source = sources.get(word.form.lower())
        form = source.form if source else word.form
        opens = (source or word).starts_sentence
        if form[0].isupper() and not (opens and source and source.upos not in ("PROPN", "X")):
            _respell(
                segment, word, form if form.isupper() else _citation_form(segment, form, source)
            )


def _name_parts(english: Word) -> list[Word]:
    first = english.head if english.head and english.relation == "flat" else english
    return [first, *first.dependents("flat")]


def _is_person_or_place(english: Word, segment: Segment) -> bool:
    """Brands stay in Latin script, so a name is converted only on evidence that it is none."""
    assert segment.source is not None
    parts = _name_parts(english)
    before, after = segment.source.before(parts[0]), segment.source.after(parts[-1])
    around = {word.form.lower() for word in (before, after, *parts) if word}
    if around & _COMPANY_WORDS or any(word.form.isupper() and len(word.form) > 2 for word in parts):
        return False
    if parts[0].form.lower() in _TITLES or (before and before.form.lower() in _TITLES):
        return True
    head = parts[0].head
    if head and head.lemma.lower() in _PLACES and parts[0].relation in ("nmod", "appos"):
        return True
    # The MT system knew the other part of the name, and took it for one that is respelt.
    others = (link for part in parts if part is not english for link in part.links)
    return any(_CYRILLIC.fullmatch(link.form) and link.form[0].isupper() for link in others)


def _names_into_cyrillic(segment: Segment) -> None:
    """The name of a person or place that was left in Latin letters is spelt in Cyrillic."""
    for word in segment.target:
        english = word.counterpart
        if english is None or english.form != word.form or english.upos != "PROPN":
            continue
        if word.form.lower() in _TITLES or not _LATIN_NAME.fullmatch(word.form):
            continue
        if _is_person_or_place(english, segment) and not _is_gloss(word, english, segment):
            _respell(segment, word, word.form)


def _is_gloss(word: Word, english: Word, segment: Segment) -> bool:
    """Tell the original spelling that a translator adds in brackets: "Эрик Блейк (Eric Blake)"."""
    assert segment.source is not None
    return _is_bracketed(word, segment.target) and not _is_bracketed(english, segment.source)


def _is_bracketed(word: Word, text: Text) -> bool:
    return text.line.rfind("(", 0, word.start) > text.line.rfind(")", 0, word.start)


def latin_name(*examples: Example) -> Rule:
    """Make the rule for a language written in Cyrillic, which gives only its own examples."""
    declare = rule("latin-name", stage="words", needs=["source"], confidence=0.8, examples=examples)
    return declare(_names_into_cyrillic)


def cyrillic_name(*examples: Example) -> Rule:
    """Make the rule for the way from such a language into English."""
    declare = rule("cyrillic-name", stage="words", confidence=0.9, examples=examples)
    return declare(_names_into_english)
