"""Setting the form of address, and the speaker's gender.

The first two tables are Russian and German, on the IWSLT 2022 pairs of formal and informal lines.
Rules may be developed on the odd lines of those files. The even lines are held out, less those
whose source also stands on an odd line. The last table has round trips on the even lines of
Tatoeba, since Czech and Bulgarian have no such pairs.
"""

import re
from functools import partial
from typing import NamedTuple

from benchmarks.data import command_line, data_path, print_header, print_row
from depfix import PostEditor, Registry, Result
from depfix.formats.files import read_texts

_ROUND_TRIP_LINES = 500
# An option's value, the opposite value, and what the source of a line to try must hold.
_ROUND_TRIPS = (
    ("formal", "informal", r"\b[Yy]our?\b"),
    ("informal", "formal", r"\b[Yy]our?\b"),
    ("female", "male", r"\bI\b"),
)


class Pair(NamedTuple):
    source: str
    formal: str
    informal: str


def read_halves(languages: str) -> dict[str, list[Pair]]:
    """Return the pairs whose two versions have the same number of words."""
    lines = read_texts(data_path(f"address/{languages}.tsv"))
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


def report_pairs(languages: str, registry: Registry) -> None:
    columns = "Exactly right, %", "Without the source, %", "Left as it was, %", "Right ones kept, %"
    print_header(f"Half of {languages}", "To", "Lines", *columns)
    for name, pairs in read_halves(languages).items():
        sources = [pair.source for pair in pairs]
        formal, informal = [pair.formal for pair in pairs], [pair.informal for pair in pairs]
        for formality, given, wanted in (
            ("formal", informal, formal),
            ("informal", formal, informal),
        ):
            editor = PostEditor(languages, preset="neural", formality=formality, registry=registry)
            fixed = [result.text for result in editor.fix_all(given, sources)]
            alone = [result.text for result in editor.fix_all(given)]
            kept = [result.text for result in editor.fix_all(wanted, sources)]
            compared = (fixed, wanted), (alone, wanted), (fixed, given), (kept, wanted)
            counts = (sum(map(str.__eq__, *lists)) for lists in compared)
            print_row(name, formality, len(pairs), *(f"{100 * n / len(pairs):.1f}" for n in counts))


def report_round_trips(registry: Registry) -> None:
    """Set a value, and then the opposite one on the lines that changed."""
    print_header("Pair", "To", "Lines", "Changed", "Left with a warning", "Came back the same, %")
    for pair in ("en-cs", "en-bg", "en-ru"):
        lines = list(read_texts(data_path(f"parallel/{pair}/tatoeba.tsv.gz")))
        make = partial(PostEditor, pair, preset="neural", registry=registry)
        editors = {value: make(formality=value) for value in ("formal", "informal")}
        editors |= {value: make(speaker=value) for value in ("female", "male")}
        for value, opposite, pattern in _ROUND_TRIPS:
            rows = (line.split("\t") for line in lines[1::2])
            fitting = [row for row in rows if re.search(pattern, row[0])]
            step = max(1, len(fitting) // _ROUND_TRIP_LINES)
            tried = fitting[::step][:_ROUND_TRIP_LINES]
            sources, given = [row[0] for row in tried], [row[1] for row in tried]
            results = list(editors[value].fix_all(given, sources))
            changed = [n for n, result in enumerate(results) if _was_set(result)]
            returned = editors[opposite].fix_all(
                [results[n].text for n in changed],
                [sources[n] for n in changed],
            )
            same = sum(r.text == given[n] for n, r in zip(changed, returned, strict=True))
            left = sum(any("left as it is" in w for w in r.warnings) for r in results)
            share = f"{100 * same / max(1, len(changed)):.1f}"
            print_row(pair, value, len(given), len(changed), left, share)


def _was_set(result: Result) -> bool:
    return any({edit.rule, *edit.also} & {"formality", "speaker-gender"} for edit in result.edits)


def main() -> None:
    command_line(__doc__).parse_args()
    registry = Registry()
    for languages in ("en-ru", "en-de"):
        report_pairs(languages, registry)
        print()
    report_round_trips(registry)


if __name__ == "__main__":
    main()
