"""Find the files of a folder, and the source of each, by the locales in their paths."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from depfix.core.errors import DepfixError

LOG_SUFFIX = ".edits.jsonl"
"""`depfix batch` adds it to a file's name to name the file's edit log."""

_OF_TOOLS = re.compile(
    r"\..*|node_modules|__pycache__|(?:package|package-lock|composer|[tj]sconfig.*)\.json"
    r"|(?:pnpm-lock|docker-compose|mkdocs|pubspec|crowdin)\.ya?ml|.*" + re.escape(LOG_SUFFIX)
)
# A whole name or its end, as in cs/, values-cs/, cs_CZ.json, app_cs.arb or guide.cs-CZ.md.
_LOCALE = re.compile(
    r"(?:^|(?P<joint>[._-]))(?P<locale>(?P<code>[a-z]{2})(?:[-_]r?[A-Z]{2}|[-_][A-Z][a-z]{3})?)"
    r"(?=(?:\.[A-Za-z0-9]+)?(?:\.gz|\.xz)?$)"
)


def files_in(folder: Path) -> Iterator[Path]:
    """Yield paths inside a folder, in order, but not hidden files nor those of build tools."""

    def refuse(error: OSError) -> None:
        raise DepfixError(f"{error.filename}: cannot read: {error.strerror}.") from error

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not _OF_TOOLS.fullmatch(name))
        paths = (Path(parent, name) for name in sorted(names) if not _OF_TOOLS.fullmatch(name))
        yield from (path.relative_to(folder) for path in paths if path.is_file())


def _locale(name: Path) -> tuple[int, re.Match[str]] | None:
    """Find the last locale in a path, and tell which part of the path has it."""
    import langcodes  # Slow to import.

    for index, part in reversed(list(enumerate(name.parts))):
        is_file = index == len(name.parts) - 1
        for match in _LOCALE.finditer(part):
            is_extension = is_file and match.end() == len(part)
            if not is_extension and langcodes.tag_is_valid(match["code"]):
                return index, match
    return None


def _language_in(name: Path, wanted: str) -> str | None:
    """Return the language that a path names: `wanted` if any part does, as in cs/how-to.md."""
    if any(m["code"] == wanted for part in name.parts for m in _LOCALE.finditer(part)):
        return wanted
    found = _locale(name)
    if found is None:
        return None
    # After a hyphen, two letters are more often a word, as in sign-in.md or about-us.md.
    is_word = found[1]["joint"] == "-" and not found[1].string.startswith("values-")
    return None if is_word else found[1]["code"]


def source_names(name: Path, source: str, target: str) -> Iterator[Path]:
    """Yield the paths that a file's source may have in the source folder, the likeliest first."""
    for index, part in enumerate(name.parts):
        for match in (m for m in _LOCALE.finditer(part) if m["code"] == target):
            before, after = part[: match.start("locale")], part[match.end() :]
            locales = (
                source,
                *(f"{source}{joint}{region}" for region in ("US", "GB") for joint in "-_"),
            )
            # Android and Java name their default language by leaving the locale out.
            for renamed in (*(before + x + after for x in locales), part[: match.start()] + after):
                yield Path(*name.parts[:index], renamed, *name.parts[index + 1 :])
    yield name


def in_other_languages(names: Sequence[Path], source: str, target: str) -> set[Path]:
    """Pick the files whose paths show that they are not in the target language.

    Two letters may be anything, as in mt.txt or id.json. They count as a language only if they
    are the source's, or if the folder names several languages. Where translations lie beside
    their sources, as in a program's tree, a file that names no language is no translation.
    """
    languages = {name: _language_in(name, target) for name in names}
    is_multilingual = len(set(languages.values()) - {None}) > 1
    others = {
        name
        for name, code in languages.items()
        if code == source or (is_multilingual and code not in (None, target))
    }
    translations = {name for name, code in languages.items() if code == target}
    partners = {partner for name in translations for partner in source_names(name, source, target)}
    holds_sources = any(name in languages for name in partners - translations)
    return set(names) - translations if holds_sources else others
