"""Pair the strings of a resource file with the source's by key, and notice plural forms."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from depfix.core.directions import Directions
from depfix.core.interfaces import Document, Request
from depfix.core.language import language_code
from depfix.formats.documents.columns import find_columns
from depfix.formats.documents.fields import Field, LineFinder, Slot, parts
from depfix.formats.documents.pairing import warn_unpaired
from depfix.formats.documents.plurals import CATEGORIES, Counts, counts_of_category, usual_counts
from depfix.formats.files import read_whole

Key = tuple[str | int, ...]
"""The names, and the places in lists, that lead to a string."""

# Such as `other`, `files_one`, `files.few` or `files[many]`; or i18next's older `files_1`.
_PLURAL = re.compile(rf"(|.*[_.\[])({'|'.join(CATEGORIES)})(\]?)|(.+_)([0-5]|plural)()", re.DOTALL)
_LOCALE = re.compile(r"[a-z]{2}(?:[-_][A-Za-z0-9]{2,4})*")


class Entry(NamedTuple):
    key: Key
    start: int
    field: Field


class Resources(NamedTuple):
    text: str
    encoding: str
    entries: Sequence[Entry]


def read_resources(
    request: Request, find: Callable[[str, str, Path | None], list[Entry]]
) -> Document:
    """Read a file and its source. `find` is given a file's text, its encoding and its path."""

    def read(path: Path | None) -> Resources:
        text, encoding = read_whole(path, request.encoding)
        return Resources(text, encoding, find(text, encoding, path))

    file = read(request.mt)
    slots, pair = keyed_slots(file, read(request.source) if request.source else None, request)
    return Document(parts(file.text, file.encoding, slots, 1), pair)


def keyed_slots(
    file: Resources, source: Resources | None, request: Request
) -> tuple[list[Slot], str | None]:
    """Return the slots, and the pair if the two files open with their locales, as Rails' do."""
    entries, originals, pair = file.entries, source.entries if source else (), None
    roots = _root(originals), _root(entries)
    if roots[0] != roots[1]:
        originals, entries = (
            [entry._replace(key=entry.key[1:]) for entry in side] if root else side
            for side, root in zip((originals, entries), roots, strict=True)
        )
        codes = list(map(language_code, roots))
        pair = "-".join(map(str, codes)) if all(codes) and codes[0] != codes[1] else None
    language = (request.pair or pair or "").partition("-")[2]
    sources = {entry.key: entry.field.text for entry in originals}
    plurals = dict(_plurals(entries, language))
    own = dict(_own_sources(entries, request))
    slots, line_of = [], LineFinder(file.text)
    for key, start, field in entries:
        if not field.has_words:
            continue
        counts, fallbacks = plurals.get(key, (None, ()))
        original = next((sources[k] for k in (key, *fallbacks) if k in sources), own.get(key))
        if own.get(key, "") is None or (original == field.text and " " not in field.text):
            # Another language's text, or a setting such as "icon": "folder". It still takes a
            # number, so that an edit log applies with or without --source and --pair.
            slots.append(Slot(start, Field(""), None))
            continue
        if source and original is None:
            warn_unpaired(request, line_of(start), f"'{'.'.join(map(str, key))}'")
        directions = None if counts is None else Directions(counts=counts)
        slots.append(Slot(start, field, original, directions=directions))
    return slots, pair


def _root(entries: Sequence[Entry]) -> str | None:
    """Return the one key that holds all the others, if it could be a locale."""
    roots = {entry.key[0] if len(entry.key) > 1 else None for entry in entries}
    root = roots.pop() if len(roots) == 1 else None
    return root if isinstance(root, str) and _LOCALE.fullmatch(root) else None


def _own_sources(entries: Sequence[Entry], request: Request) -> Iterator[tuple[Key, str | None]]:
    """In a file of several languages, give each translation its source, and other texts None.

    Such a file has the pair's codes side by side as keys, or is a list of records with columns.
    """
    children: dict[Key, dict[str, None]] = defaultdict(dict)
    for key, *_ in entries:
        for depth, name in enumerate(key):
            if isinstance(name, str):
                children[key[:depth]][name] = None
    forks = {}
    for parent, held in children.items():
        names = list(held)
        if request.columns or (parent and isinstance(parent[-1], int)):
            columns = find_columns(names, request)
            if columns and columns[1] is not None and (request.columns or columns[0] is not None):
                forks[parent] = None if columns[0] is None else names[columns[0]], names[columns[1]]
                continue
        locales = {language_code(name): name for name in names if _LOCALE.fullmatch(name)}
        first, _, second = (request.pair or "").partition("-")
        if first in locales and second in locales:
            forks[parent] = locales[first], locales[second]
    texts = {entry.key: entry.field.text for entry in entries} if forks else {}
    for key in texts:
        fork = next((length for length in range(len(key)) if key[:length] in forks), None)
        if fork is None:
            yield from [(key, None)] if request.columns else []
            continue
        source, target = forks[key[:fork]]
        if key[fork] != target:
            yield key, None
        elif source is not None and (partner := (*key[:fork], source, *key[fork + 1 :])) in texts:
            yield key, texts[partner]


def _plurals(
    entries: Sequence[Entry], language: str
) -> Iterator[tuple[Key, tuple[Counts, Sequence[Key]]]]:
    """Give each plural form its numbers, and the keys to try if the source lacks its own."""
    families: dict[tuple[Key, str, str], dict[str, Key]] = defaultdict(dict)
    keys = {entry.key for entry in entries}
    sizes = Counter(key[:-1] for key in keys)
    for key in (entry.key for entry in entries if entry.key):
        if match := _PLURAL.fullmatch(str(key[-1])):
            stem, form, closing = match.groups()[:3] if match[2] else match.groups()[3:]
            families[key[:-1], stem, closing][form] = key
    for (parent, stem, closing), forms in families.items():
        singular = (*parent, stem[:-1])
        general = [(*parent, stem + form + closing) for form in ("other", "plural")]
        named = forms.keys() & CATEGORIES
        # A lone `other` is more likely a choice in a menu, beside others that are no categories.
        if len(named) > 1 or (named == {"other"} and not stem and sizes[parent] == 1):
            for form in named:
                # Ordinals have categories of their own, and count nothing.
                is_ordinal = stem.endswith("_ordinal_")
                counts = () if is_ordinal else counts_of_category(language, form, named)
                yield forms[form], (counts, [singular] * (form == "one") + general + [singular])
        elif "plural" in forms and singular in keys:
            yield singular, ((1,), ())
            yield forms["plural"], (counts_of_category(language, "other", ["one"]), ())
        elif "0" in forms and forms.keys() == set(map(str, usual_counts(language))):
            for form, key in forms.items():
                counts = usual_counts(language)[int(form)]
                yield key, (counts, [singular] if 1 in counts else general)
