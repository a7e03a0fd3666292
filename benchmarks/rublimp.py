"""RuBLiMP's agreement pairs, with no source: wrong sentences restored, and right ones changed."""

import csv

from benchmarks.data import command_line, data_path, print_header, print_row
from depfix import PostEditor


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--accurate", action="store_true")
    editor, totals = PostEditor("en-ru", accurate=parser.parse_args().accurate), [0, 0, 0]
    print_header("File", "Pairs", "Restored, %", "Right ones changed, %")

    def report(name: str, pairs: int, *counts: int) -> None:
        print_row(name, pairs, *(f"{100 * count / pairs:.1f}" for count in counts))

    for path in sorted(data_path("minimal-pairs/ru").glob("*agreement*.csv")):
        with path.open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file))
        right, wrong = ([row[f"{side}_sentence"] for row in rows] for side in ("source", "target"))
        restored = sum(r.text == line for r, line in zip(editor.fix_all(wrong), right, strict=True))
        counts = len(rows), restored, sum(bool(result.edits) for result in editor.fix_all(right))
        report(path.stem, *counts)
        totals = [total + count for total, count in zip(totals, counts, strict=True)]
    report("all", *totals)


if __name__ == "__main__":
    main()
