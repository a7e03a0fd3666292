"""Read Princeton's database files or tables of them, and Open Multilingual Wordnet tables.

Each row is known by its shape, so files may have any names and come in any order.
"""

import re
from collections.abc import Iterable, Iterator
from hashlib import sha256
from pathlib import Path

from depfix.core.errors import DepfixError
from depfix.core.language import language_code, normal_pair
from depfix.editing.word_choice.wordnet import KINDS, Synset, Wordnet
from depfix.formats.files import read_texts

_SYNSET = re.compile(r"\d{8}-[nvasr]")
_DATA_ROW = re.compile(r"(\d{8}) \d\d ([nvasr]) ([0-9a-f]{2}) (.*?)\| ?(.*)")
_POINTER = re.compile(r"(\d{8}) ([nvasr]) [0-9a-f]{4}")
_SENSE_ROW = re.compile(r"(\S+)%([1-5]):\S+ (\d{8}) (\d{1,4}) (\d{1,9})")
_KNOWN_NAMES = re.compile(r"data\.(noun|verb|adj|adv)|index\.sense|.*\.(tab|tsv)(\.gz|\.xz)?")
# A sense that nobody counted still has its rank to go by.
_RANK_WEIGHT = 1.0


def read_wordnet(paths: Path | str | Iterable[Path | str], pair: str) -> Wordnet:
    """Read files, or folders of them. Lemmas of languages other than the pair's are passed over."""
    files = list(_files([paths] if isinstance(paths, Path | str) else paths))
    source, _, target = normal_pair(pair).partition("-")
    reader, digest = _Reader(source, target), sha256()
    for path in files:
        for number, line in enumerate(read_texts(path), 1):
            # Princeton's files open with a licence, indented.
            if line.strip() and not line.startswith(("#", "  ")) and not reader.read(line):
                raise DepfixError(
                    f"{path}:{number}: expected a row of a wordnet, such as "
                    "'02958343-n TAB ces:lemma TAB auto'."
                )
        digest.update(path.read_bytes())
    wordnet, names = reader.finish(), ", ".join(map(str, files)) or "the wordnet"
    if not wordnet.senses:
        raise DepfixError(f"{names}: no senses of '{source}'. Add the source's wordnet.")
    if target and not wordnet.translations:
        raise DepfixError(f"{names}: no lemmas of '{target}'. Add the target's wordnet.")
    wordnet.digest = digest.hexdigest()[:8]
    return wordnet


def _files(paths: Iterable[Path | str]) -> Iterator[Path]:
    for path in map(Path, paths):
        if path.is_dir():
            yield from (
                file for file in sorted(path.iterdir()) if _KNOWN_NAMES.fullmatch(file.name)
            )
        else:
            yield path


def _name(offset: str, kind: str) -> str:
    """Satellite adjectives are adjectives to every wordnet but Princeton's."""
    return f"{offset}-{'a' if kind == 's' else kind}"


class _Reader:
    def __init__(self, source: str, target: str) -> None:
        self._source, self._target, self._wordnet = source, target, Wordnet()
        self._members: list[tuple[str, str]] = []

    def read(self, line: str) -> bool:
        """Take in a row, or return False if it has no known shape."""
        row = [cell.strip() for cell in line.rstrip("\t ").split("\t")]
        if len(row) >= 5 and _SYNSET.fullmatch(row[2]) and (row[3] + row[4]).isdecimal():
            self._count(row[0], _name(*row[2].split("-")), int(row[3] or 1), int(row[4] or 0))
        elif len(row) >= 3 and _SYNSET.fullmatch(row[0]):
            synset = _name(*row[0].split("-"))
            if row[1].isdecimal():
                pointers, gloss = (*row[3:], "", "")[:2]
                related = [_name(*found.split("-")) for found in _SYNSET.findall(pointers)]
                self._define(synset, row[2].split(), related, gloss)
            elif row[1].endswith("lemma"):
                self._translate(synset, language_code(row[1].rpartition(":")[0]), row[2])
        elif match := _DATA_ROW.fullmatch(line):
            lemmas = match[4].split()[: 2 * int(match[3], 16) : 2]
            related = [_name(*found) for found in _POINTER.findall(match[4])]
            self._define(_name(match[1], match[2]), lemmas, related, match[5])
        elif match := _SENSE_ROW.fullmatch(line.strip()):
            synset = _name(match[3], "nvara"[int(match[2]) - 1])
            self._count(match[1], synset, int(match[4]), int(match[5]))
        else:
            return False
        return True

    def _senses(self, lemma: str, synset: str) -> dict[str, float]:
        key = lemma.partition("(")[0].replace("_", " ").lower(), KINDS[synset[-1]]
        return self._wordnet.senses.setdefault(key, {})

    def _count(self, lemma: str, synset: str, rank: int, count: int) -> None:
        self._senses(lemma, synset)[synset] = count + _RANK_WEIGHT / max(rank, 1)

    def _define(self, synset: str, lemmas: list[str], related: list[str], gloss: str) -> None:
        self._wordnet.synsets[synset] = Synset(related, gloss.partition('; "')[0])
        self._members += [(lemma, synset) for lemma in lemmas]

    def _translate(self, synset: str, language: str | None, lemma: str) -> None:
        if language == self._source:
            self._members.append((lemma, synset))
        elif language in (self._target, None):
            lemmas = self._wordnet.translations.setdefault(synset, [])
            if (lemma := lemma.replace("_", " ")) not in lemmas:
                lemmas.append(lemma)

    def finish(self) -> Wordnet:
        for lemma, synset in self._members:
            self._senses(lemma, synset).setdefault(synset, _RANK_WEIGHT)
        return self._wordnet
