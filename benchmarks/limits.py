"""What Depfix does with lines at and beyond its limits, and with Ctrl-C. Linux only.

Each run has 1 GB of address space and 30 seconds. The lines are made from the sentences in
`examples/`, so this needs no data. Times are processor seconds, with the start-up.
"""

import argparse
import filecmp
import os
import re
import resource
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

from benchmarks.data import print_header, print_row

DEPFIX = [sys.executable, "-m", "depfix"]
EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
CAP = 1 << 30
HUGE = 50_000_000
MOST_SECONDS = 30
FRAMES = {
    "jsonl": '{"source": "a", "mt": "§"}',
    "csv": 'source,mt\na,"§"',
    "po": 'msgid "a"\nmsgstr "§"',
    "xlf": '<xliff version="1.2"><file><body><trans-unit id="1"><source>a</source>'
    "<target>§</target></trans-unit></body></file></xliff>",
    "json": '{"a": "§"}',
    "yml": "a: §",
    "properties": "a=§",
    "md": "§",
    "html": "<p>§</p>",
    "srt": "1\n00:00:01,000 --> 00:00:02,000\n§",
}
Pieces = Sequence[tuple[str, int]]
"""Text as strings and how often each is repeated. A child's peak memory would count ours."""


def words(name: str, count: int) -> str:
    """Give one sentence of so many words, which is the worst case for the parsers."""
    plain = [word for word in (EXAMPLES / name).read_text().split() if word.isalpha()]
    return " ".join(islice(cycle(plain), count))


def huge(text: str) -> tuple[str, int]:
    return text, HUGE // len(text.encode())


class Case(NamedTuple):
    label: str
    extension: str
    mt: Pieces
    source: Pieces = ()
    command: str = "fix"


def cases() -> Iterator[Case]:
    def pair(count: int) -> tuple[Pieces, Pieces]:
        return [(words("mt.txt", count), 1)], [(words("source.txt", count), 1)]

    mt, source = words("mt.txt", 999), words("source.txt", 999)
    yield Case("an ordinary line", "txt", *pair(20))
    yield Case("280 words, the most that are aligned whole", "txt", *pair(280))
    yield Case("999 words", "txt", *pair(999))
    yield Case("999 words, `check`", "txt", *pair(999), "check")
    many = [[(f"{side} {number}\n", 1) for number in range(12)] for side in (mt, source)]
    yield Case("12 lines of 1,000 words", "txt", many[0], many[1])
    few = [("Kniha ", 1), ("ž", 19_990)]
    yield Case("two words in 19,996 characters", "txt", few, [("Book ", 1), ("z", 19_990)])
    escapes = [('{"source": "a", "mt": "', 1), ("\\u017e" * 1000, 660), ('"}', 1)]
    yield Case("4 million characters of escapes in JSON Lines", "jsonl", escapes)
    both = [huge(f"{mt} ")], [huge(f"{source} ")]
    yield Case("50 MB of words on both sides", "txt", *both)
    yield Case("the same, `check`", "txt", *both, "check")
    yield Case("50 MB in one word", "txt", [huge("ž🙂" * 999)], [("word", 1)])
    yield Case("8 lines of 50 MB", "txt", [huge(f"{mt} "), ("\n", 1)] * 8)
    for extension, frame in FRAMES.items():
        before, after = frame.split("§")
        yield Case(f"50 MB in .{extension}", extension, [(before, 1), huge(f"{mt} "), (after, 1)])


def write(path: Path, pieces: Pieces) -> str:
    with path.open("w", encoding="utf-8") as file:
        for text, times in pieces:
            file.writelines([text] * times)
        file.write("\n")
    return str(path)


def cap() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))


def long_lines(folder: Path, wanted: str) -> None:
    print_header("Line", "Seconds", "Peak MB", "Outcome")
    output, messages = folder / "out", folder / "messages"
    for label, extension, mt, source, name in cases():
        if not re.search(wanted, label):
            continue
        path = write(folder / f"mt.{extension}", mt)
        paired = ["-s", write(folder / "source.txt", source)] if source else []
        command = [*DEPFIX, name, "-p", "en-cs", path, *paired, "-o", str(output)]
        with (
            messages.open("wb") as errors,
            subprocess.Popen(command, stderr=errors, preexec_fn=cap) as process,
        ):
            _, status, usage = os.wait4(process.pid, 0)
        told = messages.read_text()
        status = os.waitstatus_to_exitcode(status)
        if status == 1 and re.search(r"error: .* over \d", told):
            outcome = "refused by its size"
        elif status not in (0, 3):
            outcome = f"FAILED with status {status}: {' '.join(told.split())[-200:]}"
        elif "too long" in told:
            outcome = "partly checked, with a warning"
        elif "has over" in told:
            outcome = "copied, with a warning" if filecmp.cmp(path, output, False) else "DAMAGED"
        else:
            outcome = "analysed"
        seconds = usage.ru_utime + usage.ru_stime
        print_row(label, f"{seconds:.1f}", usage.ru_maxrss >> 10, outcome)


def wait_until_used(process: int, seconds: float) -> None:
    """Go by processor time, so that a busy machine is interrupted at the same points."""
    clock = Path(f"/proc/{process}/schedstat")
    while int(clock.read_text().split()[0]) < seconds * 1e9:
        time.sleep(0.002)


def wait_for_worker(process: int) -> int:
    children = Path(f"/proc/{process}/task/{process}/children")
    while True:
        for child in children.read_text().split():
            if b"spawn_main" in Path(f"/proc/{child}/cmdline").read_bytes():
                return int(child)
        time.sleep(0.002)


def interrupts(folder: Path) -> None:
    print_header("Ctrl-C after", "Status", "Lines on stderr", "Files left")
    line = words("mt.txt", 20)
    path = write(folder / "long.txt", [(f"{line} {number}\n", 1) for number in range(20_000)])
    moments = [("the command", t) for t in (0.05, 0.1, 0.2, 0.35, 0.5)]
    for whose, seconds in [*moments, ("a worker", 0), ("a worker", 0.2)]:
        with tempfile.TemporaryDirectory() as outputs:
            command = [*DEPFIX, "fix", "-p", "en-cs", path, "--jobs", "2", "-o", f"{outputs}/out"]
            with subprocess.Popen(command, stderr=subprocess.PIPE, process_group=0) as process:
                watched = process.pid if whose == "the command" else wait_for_worker(process.pid)
                wait_until_used(watched, seconds)
                os.killpg(process.pid, signal.SIGINT)
                told = process.communicate()[1].splitlines()
            status = process.returncode if process.returncode >= 0 else 128 - process.returncode
            left = len(list(Path(outputs).iterdir()))
            print_row(f"{seconds} s of {whose}", status, len(told), left)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=("lines", "interrupts"), help="default: both")
    parser.add_argument("--only", default="", help="just the lines whose labels match this")
    arguments = parser.parse_args()
    parts: dict[str, Callable[[Path], None]] = {
        "lines": partial(long_lines, wanted=arguments.only),
        "interrupts": interrupts,
    }
    for name, part in parts.items():
        if arguments.part in (None, name):
            with tempfile.TemporaryDirectory() as folder:
                part(Path(folder))
            print()


if __name__ == "__main__":
    main()
