"""How the time grows when a file of each format is ten times as long.

The long file has 3,000 segments of real MT output, and the usual one has every tenth of them.
`reading` times the reader and the writer alone, with an edit in every segment. `fixing` times the
whole command, with its start-up. Times are processor seconds.
"""

import json
import logging
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple

from benchmarks.data import command_line, print_header, print_row, read_mt
from depfix.core.edits import Edit
from depfix.core.interfaces import Request, Unit
from depfix.formats.builtin import FORMATS
from depfix.formats.documents.guard import write_unit
from depfix.jobs.worker import tune_process

LONG = 3000
REPEATS = 3


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def android(text: str) -> str:
    return re.sub(r"""[\\'"]""", r"\\\g<0>", escape(text, quote=False))


def markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|~$#]|^[-+]|(?<=\d)[.)]", r"\\\g<0>", text)


class Layout(NamedTuple):
    format: str
    item: str
    """With `{n}`, `{time}` and `{text}`, and `{source}` if the file holds its source."""
    spell: Callable[[str], str] = escape
    around: tuple[str, str] = ("", "")
    source_lacks: int = 0
    """The source file lacks one item in so many."""


LAYOUTS = {
    "json": Layout("json", '"k{n}": {text},\n', quoted, ("{", '"end": 0}')),
    "yaml": Layout("yaml", "k{n}: {text}\n", quoted),
    "properties": Layout("properties", "k{n} = {text}\n", str),
    "android": Layout(
        "android", '<string name="k{n}">{text}</string>\n', android, ("<resources>", "</resources>")
    ),
    "qt": Layout(
        "qt",
        "<message><source>{source}</source><translation>{text}</translation></message>\n",
        around=("<TS><context>", "</context></TS>"),
    ),
    "markdown": Layout("markdown", "{text}\n\n", markdown),
    "markdown-with-gaps": Layout("markdown", "{text}\n\n", markdown, source_lacks=100),
    "html": Layout("html", "<p>{text}</p>\n"),
    "srt": Layout("srt", "{n}\n{time},000 --> {time},900\n{text}\n\n", str),
    "vtt": Layout("vtt", "{time}.000 --> {time}.900\n{text}\n\n", around=("WEBVTT\n\n", "")),
    "po": Layout("po", 'msgctxt "{n}"\nmsgid {source}\nmsgstr {text}\n\n', quoted),
    "xliff": Layout(
        "xliff",
        '<trans-unit id="{n}"><source>{source}</source><target>{text}</target></trans-unit>\n',
        around=('<xliff version="1.2"><file><body>', "</body></file></xliff>"),
    ),
    "tmx": Layout(
        "tmx",
        '<tu><tuv xml:lang="en"><seg>{source}</seg></tuv>'
        '<tuv xml:lang="cs"><seg>{text}</seg></tuv></tu>\n',
        around=('<tmx><header srclang="en"/><body>', "</body></tmx>"),
    ),
}


def write_files(folder: Path, layout: Layout, rows: Sequence[tuple[str, str]]) -> Request:
    def write(name: str, side: int, lacks: int) -> Path:
        items = (
            layout.item.format(
                n=n,
                time=time.strftime("%H:%M:%S", time.gmtime(n)),
                source=layout.spell(row[0]),
                text=layout.spell(row[side]),
            )
            for n, row in enumerate(rows, 1)
            if not lacks or n % lacks
        )
        (folder / name).write_text("".join(items).join(layout.around), encoding="utf-8")
        return folder / name

    source = None if "{source}" in layout.item else write("source", 0, layout.source_lacks)
    return Request(write("mt", 1, 0), source, "en-cs")


def reading(name: str, request: Request) -> tuple[float, int]:
    """Return the best time of a few, and the number of edits that were written."""
    read, times = next(found.read for found in FORMATS if found.name == name), []
    for _ in range(REPEATS):
        start, written = time.process_time(), 0
        for part in read(request).parts:
            if isinstance(part, Unit) and (word := re.search(r"\w{4,}", str(part.translation))):
                edit = Edit("plant", word.start(), word.end(), word[0], f"{word[0]}ů", "", 1)
                written += len(write_unit(part, [edit]).edits)
        times.append(time.process_time() - start)
    return min(times), written


def fixing(name: str, request: Request) -> tuple[float, int]:
    log = Path(f"{request.mt}.log")
    command = [sys.executable, "-m", "depfix", "fix", "-p", "en-cs", "--format", name]
    command += [str(request.mt), "--edits", str(log), "-o", f"{request.mt}.fixed"]
    command += ["-s", str(request.source)] if request.source else []
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(command, check=True, capture_output=True)
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return seconds, log.read_bytes().count(b"\n")


def main() -> None:
    parts = {"reading": reading, "fixing": fixing}
    parser = command_line(__doc__)
    parser.add_argument("part", nargs="?", choices=parts, help="Default: both.")
    parser.add_argument("--only", nargs="+", choices=LAYOUTS, default=list(LAYOUTS))
    arguments = parser.parse_args()
    tune_process()
    logging.disable(logging.WARNING)  # The gaps are reported.
    source, mt, _ = read_mt("en-cs/train/wmt11", "uedin")
    rows = list(zip(source, mt, strict=True))[:LONG]
    for part in [arguments.part] if arguments.part else parts:
        print_header(part.capitalize(), "Usual", "Ten times", "Ratio", "Edits in the long file")
        for name in arguments.only:
            layout = LAYOUTS[name]
            with tempfile.TemporaryDirectory() as folder:
                (usual, _), (long, edits) = (
                    parts[part](layout.format, write_files(Path(folder), layout, chosen))
                    for chosen in (rows[::10], rows)
                )
            print_row(name, f"{usual:.3f}", f"{long:.3f}", f"{long / usual:.1f}", edits)
        print()


if __name__ == "__main__":
    main()
