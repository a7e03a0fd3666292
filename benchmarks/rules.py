"""Each Czech rule on wmt12, which neither trained the selector nor fitted its judge.

Rules that are off by default run too. The last column counts edits of the human reference.
"""

from benchmarks.data import command_line, print_header, print_row, read_mt
from depfix import PostEditor, Registry
from depfix.evaluate.matches import Tally, tally_rules

OUTPUTS = ("uedin", "online-B")


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--accurate", action="store_true")
    accurate, registry = parser.parse_args().accurate, Registry()
    rules = registry.rule_set("en-cs").rules
    every_rule = [rule.id for rule in rules]
    editor = PostEditor("en-cs", enable=every_rule, accurate=accurate, registry=registry)

    def run(*systems: str) -> dict[str, Tally]:
        rows = (zip(*read_mt("en-cs/test/wmt12", system), strict=True) for system in systems)
        sources, lines, references = zip(*(row for own in rows for row in own), strict=True)
        return tally_rules(editor.fix_all(lines, sources), references)

    on_output, on_reference = run(*OUTPUTS), run("reference")
    print_header("Rule", "Default", "Fired", "Better", "Worse", "Precision", "On the reference")
    for rule in rules:
        if rule.id in on_output or rule.id in on_reference:
            tally = on_output.get(rule.id, Tally())
            print_row(
                *(rule.id, "on" if rule.enabled else "off", tally.fired, tally.better, tally.worse),
                "" if tally.precision is None else f"{tally.precision:.0f}",
                on_reference.get(rule.id, Tally()).fired,
            )


if __name__ == "__main__":
    main()
