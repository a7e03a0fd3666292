"""Setting the form of address in Russian, on the IWSLT 2022 pairs of formal and informal lines.

The rules were developed on the odd lines of the file. The even lines are reported, less those
whose source also stands on an odd line.
"""

import re
from typing import NamedTuple

from benchmarks.data import data_path, print_header, print_row
from depfix import PostEditor, Registry
from depfix.formats.files import read_texts


class Pair(NamedTuple):
    source: str
    formal: str
    informal: str


def read_halves() -> dict[str, list[Pair]]:
    """Return the pairs whose two versions have the same number of words."""
    lines = read_texts(data_path("address/en-ru.tsv"))
    pairs = [Pair(*re.sub(r"\[/?F\]", "", line).split("\t")) for line in lines]
    seen = {pair.source for pair in pairs[::2]}
    halves = {
        "development": pairs[::2],
        "held out": [pair for pair in pairs[1::2] if pair.source not in seen],
    }
    return {
        name: [pair for pair in half if len(pair.formal.split()) == len(pair.informal.split())]
        for name, half in halves.items()
    }


def main() -> None:
    registry = Registry()
    columns = "Exactly right, %", "Without the source, %", "Left as it was, %", "Right ones kept, %"
    print_header("Half", "To", "Lines", *columns)
    for name, pairs in read_halves().items():
        sources = [pair.source for pair in pairs]
        formal, informal = [pair.formal for pair in pairs], [pair.informal for pair in pairs]
        for formality, given, wanted in (
            ("formal", informal, formal),
            ("informal", formal, informal),
        ):
            editor = PostEditor("en-ru", preset="neural", formality=formality, registry=registry)
            fixed = [result.text for result in editor.fix_all(given, sources)]
            alone = [result.text for result in editor.fix_all(given)]
            kept = [result.text for result in editor.fix_all(wanted, sources)]
            compared = (fixed, wanted), (alone, wanted), (fixed, given), (kept, wanted)
            counts = (sum(map(str.__eq__, *lists)) for lists in compared)
            print_row(name, formality, len(pairs), *(f"{100 * n / len(pairs):.1f}" for n in counts))


if __name__ == "__main__":
    main()
