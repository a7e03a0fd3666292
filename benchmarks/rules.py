"""Each Czech rule on wmt12, which neither trained the selector nor fitted its judge.

Rules that are off by default run too. The last column counts edits of the human reference.
"""

from collections.abc import Sequence
from dataclasses import replace

from benchmarks.data import command_line, print_header, print_row, read_mt
from depfix import Edit, PostEditor, Registry, Result
from depfix.evaluate.matches import Tally, tally_rules

OUTPUTS = ("uedin", "online-B")


def by_confidence(results: Sequence[Result], references: Sequence[str]) -> None:
    def banded(edit: Edit) -> Edit:
        return replace(edit, rule=f"{min(int(10 * edit.confidence), 9) / 10}", also=())

    renamed = [replace(result, edits=tuple(map(banded, result.edits))) for result in results]
    print_header("Confidence from", "Better", "Worse", "Precision")
    for band, tally in sorted(tally_rules(renamed, references).items()):
        print_row(band, tally.better, tally.worse, f"{tally.precision or 0:.0f}")


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--accurate", action="store_true")
    accurate, registry = parser.parse_args().accurate, Registry()
    rules = registry.rule_set("en-cs").rules
    every_rule = [rule.id for rule in rules]
    editor = PostEditor("en-cs", enable=every_rule, accurate=accurate, registry=registry)

    def run(*systems: str) -> tuple[list[Result], Sequence[str]]:
        rows = (zip(*read_mt("en-cs/test/wmt12", system), strict=True) for system in systems)
        sources, lines, references = zip(*(row for own in rows for row in own), strict=True)
        return list(editor.fix_all(lines, sources)), references

    outputs = run(*OUTPUTS)
    on_output, on_reference = tally_rules(*outputs), tally_rules(*run("reference"))
    print_header("Rule", "Default", "Fired", "Better", "Worse", "Precision", "On the reference")
    for rule in rules:
        if rule.id in on_output or rule.id in on_reference:
            tally = on_output.get(rule.id, Tally())
            print_row(
                *(rule.id, "on" if rule.enabled else "off", tally.fired, tally.better, tally.worse),
                "" if tally.precision is None else f"{tally.precision:.0f}",
                on_reference.get(rule.id, Tally()).fired,
            )
    print()
    by_confidence(*outputs)


if __name__ == "__main__":
    main()
