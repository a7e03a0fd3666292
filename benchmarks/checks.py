"""What `depfix check` finds, beside translate-toolkit's pofilter, and what it costs.

pofilter comes with the `benchmark` extra. Without it, its columns are empty.
"""

import csv
import os
import random
import subprocess
import sys
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from importlib.util import find_spec
from pathlib import Path

from benchmarks import planting
from benchmarks.data import command_line, data_path, print_header, print_row, read_mt
from depfix import Finding, PostEditor
from depfix.formats.files import read_texts
from depfix.report.findings import describe

Row = tuple[str, str]
"""A source and its translation."""

TEST_SET, DEVELOPMENT_SET = "en-cs/test/wmt24-half", "en-cs/train/wmt23"
SYSTEMS = ("Aya23", "GPT-4", "Llama3-70B", "ONLINE-W", "Phi-3-Medium")
PARTS = ("cost", "reference", "critical", "labelled")
LABELS = Path(__file__).with_name("check_labels.tsv")
"""Model-labelled: is what a finding says of its words true, and a fault of the translation?"""
SAMPLE_SIZE = 100
DEVELOPMENT_LINES = 1500
"""The checks were developed on so many of the first lines of the critical errors."""
# The tests of pofilter that look for what Depfix does. The others are about spaces and the like.
PEER_TESTS_OF_MEANING = {
    *("numbers", "sentencecount", "short", "long", "doublewords", "unchanged", "untranslated"),
    *("blank", "printf", "variables", "xmltags", "urls", "emails"),
}


def findings_by_line(editor: PostEditor, rows: Sequence[Row]) -> list[list[Finding]]:
    found: list[list[Finding]] = [[] for _ in rows]
    for finding in editor.check_all([mt for _, mt in rows], [source for source, _ in rows]):
        found[finding.line - 1].append(finding)
    return found


def kinds_by_line(editor: PostEditor, rows: Sequence[Row]) -> list[set[str]]:
    return [{finding.kind for finding in found} for found in findings_by_line(editor, rows)]


def peer_failures(rows: Sequence[Row]) -> list[set[str]]:
    """Name the standard tests of pofilter that each row fails, with its settings for Czech."""
    if not find_spec("translate"):
        return []
    from translate.filters.checks import CheckerConfig, StandardChecker
    from translate.storage.base import TranslationUnit

    config = CheckerConfig(targetlanguage="cs")
    checker = StandardChecker(checkerconfig=config, excludefilters={"spellcheck": True})
    units = [TranslationUnit(source) for source, _ in rows]
    for unit, (_, translation) in zip(units, rows, strict=True):
        unit.target = translation
    return [set(checker.run_filters(unit)) for unit in units]


def percent(flags: Iterable[object]) -> str:
    truths = list(map(bool, flags))
    return f"{100 * sum(truths) / len(truths):.1f}" if truths else ""


def paragraphs(rows: Sequence[Row]) -> list[Row]:
    """Join sentences, so that the development set resembles the test set."""
    rng, joined, first = random.Random(1), [], 0
    while group := rows[first : first + rng.choice([1, 1, 2, 3, 4, 5])]:
        joined.append((" ".join(row[0] for row in group), " ".join(row[1] for row in group)))
        first += len(group)
    return joined


def on_reference(editor: PostEditor, develop: bool) -> None:
    """A planted fault counts as found only by a finding that the untouched line does not have."""
    sources, references, _ = read_mt(DEVELOPMENT_SET if develop else TEST_SET, "reference")
    rows = list(zip(sources, references, strict=True))
    rows = paragraphs(rows) if develop else rows
    ours, theirs = findings_by_line(editor, rows), peer_failures(rows)

    print_header(f"Of {len(rows)} untouched paragraphs", "With a finding, %")
    print_row("Depfix, any kind", percent(ours))
    for kind, _ in Counter(finding.kind for found in ours for finding in found).most_common():
        print_row(f"Depfix, {kind}", percent(any(f.kind == kind for f in found) for found in ours))
    print_row("pofilter, any test", percent(theirs))
    print_row("pofilter, tests of meaning", percent(t & PEER_TESTS_OF_MEANING for t in theirs))

    assert editor.setting.morphology is not None
    faults: list[tuple[str, str, planting.Planter]] = [
        ("a digit of a copied number", "number", planting.change_copied_number),
        ("any digit", "number", planting.change_any_number),
        ("a dropped negation", "negation", planting.negation_dropper(editor.setting.morphology)),
        ("a dropped sentence", "omission", planting.drop_sentence),
    ]
    print_header("Planted fault", "Paragraphs", "Found by Depfix, %", "By any test of pofilter, %")
    for name, kind, plant in faults:
        rng = random.Random(2)
        planted = {n: (row[0], mt) for n, row in enumerate(rows) if (mt := plant(*row, rng))}
        spoilt = list(planted.values())
        now = zip(planted, findings_by_line(editor, spoilt), strict=True)
        peer = zip(planted, peer_failures(spoilt), strict=False)
        print_row(
            *(name, len(planted)),
            percent(_marks(found, kind) - _marks(ours[n], kind) for n, found in now),
            percent(failures - theirs[n] for n, failures in peer),
        )


def _marks(found: Iterable[Finding], kind: str) -> Counter[object]:
    """Tell findings apart by what planting does not move."""
    return Counter((f.message, f.source_span) for f in found if f.kind == kind)


def on_critical_errors(editor: PostEditor, develop: bool) -> None:
    table = [line.split("\t") for line in read_texts(data_path("critical-errors/en-cs.tsv.gz"))]
    cut = min(DEVELOPMENT_LINES, len(table) // 2)
    table = table[:cut] if develop else table[cut:]
    rows, is_error = [(row[0], row[1]) for row in table], [row[3] == "ERR" for row in table]
    ours, theirs = kinds_by_line(editor, rows), peer_failures(rows)

    def score(name: str, found: Sequence[set[str]], among: Collection[str]) -> None:
        flagged = [not kinds.isdisjoint(among) for kinds in found]
        both = list(zip(flagged, is_error, strict=False))
        precision = percent(error for flag, error in both if flag)
        print_row(name, sum(flagged), precision, percent(flag for flag, error in both if error))

    print_header(f"Of {len(rows)} lines", "Flagged", "Precision, %", "Recall, %")
    print_row("Flagging every line", len(rows), percent(is_error), "100.0")
    kinds = Counter(kind for found in ours for kind in found)
    score("Depfix, any kind", ours, kinds)
    score("Depfix, without grammar and address", ours, set(kinds) - {"grammar", "address"})
    for kind in sorted(kinds, key=lambda kind: (-kinds[kind], kind)):
        score(f"Depfix, {kind}", ours, [kind])
    score("pofilter, any test", theirs, set().union(*theirs))
    score("pofilter, tests of meaning", theirs, PEER_TESTS_OF_MEANING)


def _output(system: str) -> list[Row]:
    return list(zip(*read_mt(TEST_SET, system)[:2], strict=True))


def _key(finding: Finding) -> tuple[str, str]:
    return finding.kind, str((finding.span or finding.source_span or (0, 0))[0])


def draw_sample(editor: PostEditor) -> None:
    """Print findings to be labelled. Those of grammar are edits of `fix`, and are scored there."""
    found = [
        (system, row, finding)
        for system in SYSTEMS
        for rows in [_output(system)]
        for row, findings in zip(rows, findings_by_line(editor, rows), strict=True)
        for finding in findings
        if finding.kind != "grammar"
    ]
    print(f"{len(found)} findings", file=sys.stderr)
    for system, row, finding in random.Random(1).sample(found, min(SAMPLE_SIZE, len(found))):
        print(system, finding.line, *_key(finding), describe(finding), *row, sep="\t")


def on_labelled(editor: PostEditor) -> None:
    """Score those of the labelled findings that the checks still make."""
    with LABELS.open(encoding="utf-8") as file:
        labels = list(csv.DictReader(file, delimiter="\t"))
    verdicts: dict[str, list[tuple[bool, bool]]] = {}
    for system in SYSTEMS:
        rows = _output(system)
        for label in (x for x in labels if x["system"] == system and int(x["line"]) <= len(rows)):
            source, mt = rows[int(label["line"]) - 1]
            # Mixed address takes the whole file to find, so such a label is taken on trust.
            is_made = label["kind"] == "address" or (label["kind"], label["start"]) in map(
                _key, editor.check(mt, source)
            )
            peer = any(t & PEER_TESTS_OF_MEANING for t in peer_failures([(source, mt)]))
            for kind in ("any kind", label["kind"]) if is_made else ():
                verdicts.setdefault(kind, []).append((label["label"] == "fault", peer))
    print_header("Model-labelled", "Findings", "Real faults", "Of those, on a line pofilter flags")
    for kind, rated in sorted(verdicts.items(), key=lambda item: -len(item[1])):
        print_row(kind, len(rated), sum(real for real, _ in rated), sum(map(all, rated)))


def _usage(command: str, folder: Path, system: str) -> tuple[float, float]:
    """Run a command on a system's output. Give its seconds of CPU and its peak megabytes."""
    files = ["-s", f"{folder}/source.txt", f"{folder}/systems/{system}.txt"]
    arguments = [sys.executable, "-m", "depfix", command, "-p", "en-cs", *files]
    process = subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 3):
        sys.exit(f"depfix {command} failed.")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def cost(runs: int) -> None:
    """The commands take turns, and the best run of each counts. Times include the start-up."""
    print_header("Output", "fix, s", "check, s", "Ratio", "fix, MB", "check, MB", "Ratio")
    for name, system in (TEST_SET, "GPT-4"), (DEVELOPMENT_SET, "ONLINE-W"):
        folder = data_path(f"mt/{name}")
        rounds = [[_usage(c, folder, system) for c in ("fix", "check")] for _ in range(runs)]
        cells = []
        for measure in (0, 1):
            fix, check = (min(each[command][measure] for each in rounds) for command in (0, 1))
            cells += [f"{fix:.1f}", f"{check:.1f}", f"{check / fix:.2f}"]
        print_row(f"{folder.name} {system}", *cells)


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--only", choices=[*PARTS, "sample"], help="run just this part")
    parser.add_argument("--develop", action="store_true", help="use the development lines")
    parser.add_argument("--runs", type=int, default=3, help="of each command, for the cost")
    parser.add_argument("--accurate", action="store_true", help="for all parts but the cost")
    arguments = parser.parse_args()
    parts = [arguments.only] if arguments.only else PARTS[1:3] if arguments.develop else PARTS
    # A child's peak memory starts at its parent's, so this comes before any model is loaded.
    if "cost" in parts:
        cost(arguments.runs)
    editor = PostEditor("en-cs", accurate=arguments.accurate)
    if "reference" in parts:
        on_reference(editor, arguments.develop)
    if "critical" in parts:
        on_critical_errors(editor, arguments.develop)
    if "labelled" in parts:
        on_labelled(editor)
    if "sample" in parts:
        draw_sample(editor)


if __name__ == "__main__":
    main()
