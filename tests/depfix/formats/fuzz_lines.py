"""Fuzz the formats of lines, the glossary files and the judges' sheets with atheris.

    python tests/depfix/formats/fuzz_lines.py -max_total_time=60

A reader may refuse its input with a DepfixError, and raise nothing else. What it accepts must come
back byte for byte, and an edit must either be refused or read back as the edited text.
"""

import logging
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

OURS = "text bad_lines json_lines row_directions delimited columns alignments"
with atheris.instrument_imports(
    include=[
        *(f"depfix.formats.documents.{name}" for name in OURS.split()),
        *(f"depfix.formats.{name}" for name in ("files", "encodings", "glossaries", "review")),
    ]
):
    from depfix import DepfixError, Edit, Request, Unit, apply_edits, read_glossary
    from depfix.formats import encodings
    from depfix.formats.builtin import FORMATS
    from depfix.formats.documents.alignments import with_alignments
    from depfix.formats.documents.guard import write_unit
    from depfix.formats.review.sheets import read_answers, read_key

READERS = {found.name: found.read for found in FORMATS}
SEEDS = {
    "text": "a b |0-1|\r\n\nž\n",
    "bars": "a ||| b c ||| 1\n",
    "tsv": 'source\tmt\tref\na\t"b ""c"""\td\n"x\tb" c\n',
    "csv": 'sep=,\nsrc,mt\n"a\nb","c""d"\r\ne,f\n',
    "jsonl": '{"source":"a","mt":"b\\u017e\\n","terms":{"a":"b"},"speaker":"male","x":[{}]}\n',
    "g.csv": 'sep=;\nTerm [en];cs;pos;status;count;dnt\na;"b;c";n;forbidden;1;\nd;e;;;;x\n',
    "g.tsv": "a\tb\tEN\tCS\nc\td\ten\tde\n",
    "g.tbx": '<tbx><termEntry weblate-flags="read-only"><langSet xml:lang="en"><tig><term>a&#382;'
    '</term></tig></langSet><langSet lang="cs"><tig><term>b</term></tig></langSet></termEntry></tbx>',
    "g.xlsx": (Path(__file__).parent / "glossary_cases/terms.xlsx").read_bytes(),
    "sheet": "item,better\n1,A\n2,same\n",
    "key": '{"version": 1, "items": [{"item": 1, "second": "A"}]}',
}
NEW = ["x", "ž y", '"', '""x"', ",", "\t", "\\", "|", "\r"]


def parts_of(kind, path, content, line_buffered):
    path.write_bytes(content)
    return list(READERS[kind](Request(path, line_buffered=line_buffered)).parts)


def round_trip(kind, path, content, choice):
    line_buffered = bool(choice % 2)
    parts = parts_of(kind, path, content, line_buffered)
    pieces = [part.render([]) if isinstance(part, Unit) else part for part in parts]
    assert b"".join(pieces) == content or content.startswith((b"\x1f\x8b", b"\xfd7z"))
    with suppress(DepfixError):
        list(with_alignments(parts, "name", None, line_buffered))
    # The last row is edited, as the first ones may decide how a table is read.
    filled = [n for n, p in enumerate(parts) if isinstance(p, Unit) and p.translation.strip()]
    if not filled or (kind in ("csv", "tsv") and (parts[filled[-1]].line or 0) < 3):
        return
    unit = parts[filled[-1]]
    start = next((n for n, letter in enumerate(unit.translation) if letter.isalpha()), None)
    if start is None:
        return
    edit = Edit("rule", start, start + 1, unit.translation[start], NEW[choice % len(NEW)], "", 1)
    pieces[filled[-1]], kept, _ = write_unit(unit, [edit])
    try:
        again = parts_of(kind, path, b"".join(pieces), line_buffered)
    except DepfixError as error:
        raise AssertionError("the edited file is refused") from error
    assert apply_edits(unit.translation, kept) in [
        part.translation for part in again if isinstance(part, Unit)
    ]


def try_input(data):
    if len(data) < 2:
        return
    kind, content = list(SEEDS)[data[0] % len(SEEDS)], data[2:]
    path = Path(FOLDER.name, kind)
    path.write_bytes(content)
    with suppress(DepfixError):
        if kind in READERS:
            round_trip(kind, path, content, data[1])
        elif kind == "sheet":
            list(read_answers(path, [1, 2], None))
        elif kind == "key":
            read_key(path)
        else:
            read_glossary(path, "en-cs")


if __name__ == "__main__":
    logging.disable()
    encodings._likely_code_page = lambda sample: None  # It would take nearly all of the time.
    FOLDER = tempfile.TemporaryDirectory()
    corpus = Path(FOLDER.name, "corpus")
    corpus.mkdir()
    for number, seed in enumerate(SEEDS.values()):
        content = seed.encode() if isinstance(seed, str) else seed
        (corpus / str(number)).write_bytes(bytes([number, 0]) + content)
    atheris.Setup([*sys.argv, str(corpus), f"-artifact_prefix={tempfile.gettempdir()}/"], try_input)
    atheris.Fuzz()
