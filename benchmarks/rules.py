"""Each rule on the held-out lines of the training sets, and on clean treebank text.

Rules that are off by default run too. Clean text has no source, so the references of the
training sets stand in for it where a rule needs one.
"""

from collections import Counter

from benchmarks.data import data_path, print_header, print_row, read_mt
from depfix import PostEditor, Registry
from depfix.evaluate.matches import Tally, tally_rules
from depfix.formats.files import read_texts
from depfix.train.selection.material import is_held_out

OUTPUTS = {
    "wmt10": ["cu-bojar", "dcu", "online-A", "online-B", "uedin"],
    "wmt11": ["cu-bojar", "jhu", "online-B", "uedin"],
    "wmt17": ["PJATK", "online-A", "uedin-nmt"],
    "wmt19": ["online-B"],
}
TREEBANKS = ("cac-dev", "cac-test", "fictree-dev")


def held_out(year: str, system: str) -> list[tuple[str, str, str]]:
    rows = zip(*read_mt(f"en-cs/train/{year}", system), strict=True)
    return [row for row in rows if is_held_out(row[0])]


def main() -> None:
    registry = Registry()
    rules = registry.rule_set("en-cs").rules
    editor = PostEditor("en-cs", enable=[rule.id for rule in rules], registry=registry)

    def run(rows: list[tuple[str, str, str]]) -> dict[str, Tally]:
        sources, lines, references = zip(*rows, strict=True)
        return tally_rules(editor.fix_all(lines, sources), references)

    outputs = [row for year, names in OUTPUTS.items() for n in names for row in held_out(year, n)]
    references = [row for year in OUTPUTS for row in held_out(year, "reference")]
    lines = (x for n in TREEBANKS for x in read_texts(data_path(f"treebanks/cs/{n}.conllu.gz")))
    clean = [line.removeprefix("# text = ") for line in lines if line.startswith("# text = ")]
    on_output, on_references = run(outputs), run(references)
    alarms = Counter(
        rule for r in editor.fix_all(clean) for rule in {e.group: e.rule for e in r.edits}.values()
    )
    print(f"{len(outputs)} MT lines, {len(references)} references, {len(clean)} treebank lines\n")
    print_header(
        "Rule", "Default", "Fired", "Better", "Worse", "Precision", "On references", "On treebanks"
    )
    for rule in rules:
        if rule.stage != "analysis":
            tally = on_output.get(rule.id, Tally())
            print_row(
                *(rule.id, "on" if rule.enabled else "off", tally.fired, tally.better, tally.worse),
                "" if tally.precision is None else f"{tally.precision:.0f}",
                on_references.get(rule.id, Tally()).fired,
                "" if "source" in rule.needs else alarms[rule.id],
            )


if __name__ == "__main__":
    main()
