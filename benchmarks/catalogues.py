"""How many entries of gettext catalogues that people translated are changed by `depfix fix`.

The folder has one subfolder for each Debian package, as `dpkg-deb -x` unpacks it. Its `.mo` and
`.po` files are found wherever they lie below a folder that is named after their language.
"""

import argparse
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import polib

from benchmarks.data import print_header, print_row
from depfix.core.language import language_code

_LANGUAGES = ("cs", "ru", "bg")
_C_FORMAT = re.compile(r"%[-#\d.$*]*[lhzj]*[sdiuxfc]")


class Score(NamedTuple):
    entries: int
    changed: list[tuple[polib.POEntry, polib.POEntry]]
    refused_before: int
    refused_anew: int


def catalogues_of(package: Path, language: str) -> Iterator[Path]:
    for path in sorted(package.rglob("*.[mp]o")):
        folders = [language_code(name) for name in path.parent.relative_to(package).parts]
        if language in folders and not path.is_symlink():
            yield path


def write_as_po(catalogue: Path, output: Path, step: int) -> None:
    """A compiled catalogue has lost its flags, and without them msgfmt checks no placeholder."""
    if catalogue.suffix == ".mo":
        subprocess.run(["msgunfmt", "--force-po", catalogue, "-o", output], check=True)
    entries = polib.pofile(str(output if catalogue.suffix == ".mo" else catalogue))
    entries[:] = entries.translated_entries()[::step]
    for entry in entries:
        if not entry.flags and _C_FORMAT.search(entry.msgid):
            entry.flags.append("c-format")
    entries.save(str(output))


def complaints(path: Path) -> set[str]:
    """Return the errors of `msgfmt -c`, each with its line. Edits never add or remove a line."""
    command = ["msgfmt", "-c", "-o", path.with_suffix(".mo").name, path.name]
    done = subprocess.run(command, cwd=path.parent, capture_output=True, env={"LC_ALL": "C"})
    lines = done.stderr.decode(errors="replace").splitlines()
    return {line for line in lines if re.match(r"\S+:\d+:", line) and "warning" not in line}


def score(originals: list[Path], edited: Path) -> Score:
    entries, changed, before, anew = 0, [], 0, 0
    for original in originals:
        old, new = (polib.pofile(str(path)) for path in (original, edited / original.name))
        pairs = list(zip(old, new, strict=True))
        entries += len(pairs)
        changed += [(a, b) for a, b in pairs if forms(a) != forms(b)]
        known = complaints(original)
        before, anew = before + len(known), anew + len(complaints(edited / original.name) - known)
    return Score(entries, changed, before, anew)


def forms(entry: polib.POEntry) -> list[str]:
    return list(entry.msgstr_plural.values()) or [entry.msgstr]


def measure(
    packages: list[Path], language: str, step: int, options: list[str]
) -> Iterator[tuple[str, Score]]:
    with TemporaryDirectory() as scratch:
        originals, edited = Path(scratch, "originals"), Path(scratch, "edited")
        originals.mkdir()
        files: dict[str, list[Path]] = {}
        for package in packages:
            for number, catalogue in enumerate(catalogues_of(package, language)):
                path = originals / f"{package.name}-{number}.po"
                write_as_po(catalogue, path, step)
                files.setdefault(package.name, []).append(path)
        if not files:
            return
        command = ["fix", "--pair", f"en-{language}", *options, str(originals), "-o", str(edited)]
        done = subprocess.run([sys.executable, "-m", "depfix", *command], capture_output=True)
        if done.returncode:
            sys.exit(done.stderr.decode())
        for name, paths in files.items():
            yield name, score(paths, edited)


def report(package: str, language: str, scores: list[Score]) -> None:
    entries, changed = sum(s.entries for s in scores), sum(len(s.changed) for s in scores)
    refused = sum(s.refused_before for s in scores), sum(s.refused_anew for s in scores)
    print_row(package, language, entries, changed, f"{100 * changed / entries:.2f}", *refused)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("packages", nargs="*", help="subfolders to use; by default all")
    parser.add_argument("--step", type=int, default=1, help="take every n-th entry only")
    parser.add_argument("--accurate", action="store_true")
    parser.add_argument("--show", action="store_true", help="print the entries that changed")
    arguments = parser.parse_args()
    packages = [arguments.folder / name for name in arguments.packages]
    packages = packages or sorted(path for path in arguments.folder.glob("*") if path.is_dir())
    if not shutil.which("msgfmt"):
        sys.exit("msgfmt is missing. Install gettext.")
    for package in packages or [arguments.folder]:
        if not any(any(catalogues_of(package, language)) for language in _LANGUAGES):
            sys.exit(f"{package} has no catalogue in {', '.join(_LANGUAGES)}.")
    print_header(
        *("Package", "Language", "Entries", "Changed", "Changed, %"),
        *("Errors of `msgfmt -c`: before", "New"),
    )
    scores = []
    for language in _LANGUAGES:
        options = ["--accurate"] * arguments.accurate
        for package, found in measure(packages, language, arguments.step, options):
            report(package, language, [found])
            scores.append(found)
    report("All", "", scores)
    for old, new in (pair for found in scores for pair in found.changed) if arguments.show else ():
        print("", repr(old.msgid), f"- {forms(old)}", f"+ {forms(new)}", sep="\n")


if __name__ == "__main__":
    main()
