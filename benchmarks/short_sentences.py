"""Short sentences with one plain fault: how many are fixed, and how many right ones are changed.

All are model-labelled. The sets called `unseen` were written after training, by a model that had
not seen the rules, and must not be used to tune anything.
"""

import argparse
import json
from functools import cache
from pathlib import Path

from benchmarks.data import print_header, print_row
from depfix import PostEditor

SENTENCES = Path(__file__).resolve().parents[1] / "tests" / "cases" / "sentences"
SETS = ("plain-faults", "right-already", "former-examples", "unseen")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--accurate", action="store_true")
    accurate = parser.parse_args().accurate
    editor_of = cache(lambda pair: PostEditor(pair, accurate=accurate))
    print_header("Set", "Wrong", "Fixed", "Edited otherwise", "Right", "Changed")
    for path in (path for name in SETS for path in sorted(SENTENCES.glob(f"{name}.*.jsonl"))):
        fix = editor_of(path.suffixes[0][1:]).fix
        rows = list(map(json.loads, path.read_text(encoding="utf-8").splitlines()))
        wrong = [row for row in rows if row["mt"] != row["reference"]]
        results = [(fix(row["mt"], row["source"]), row["reference"]) for row in wrong]
        fixed = sum(result.text == reference for result, reference in results)
        edited = sum(bool(result.edits) for result, _ in results)
        changed = sum(bool(fix(row["reference"], row["source"]).edits) for row in rows)
        print_row(path.stem, len(wrong), fixed, edited - fixed, len(rows), changed)


if __name__ == "__main__":
    main()
