"""The rule that mends markup, which is in no language."""

from depfix.analysis.markup.repair import inventory, renamed, spaced_out
from depfix.core.edits import Edit, apply_edits
from depfix.editing.engine.rule import Example, rule
from depfix.editing.engine.segment import Segment


def _example(mt: str, fixed: str | None, source: str) -> Example:
    rows = (f"{form} _ X _ 0 dep" for form in source.split())
    return Example(mt, fixed, source, source_analysis="\n".join(rows), links="")


@rule(
    "restore-markup",
    stage="markup",
    needs=["source"],
    confidence=0.99,
    examples=[
        _example("1: % 1 $ s", "1: %1$s", "1: %1$s"),
        _example("1: { 0 }", "1: {0}", "1: {0}"),
        _example("<c>1</c>", "<b>1</b>", "<b>1</b>"),
        _example("<i>2</i> <b>1</b>", None, "<b>1</b> <i>2</i>"),
        _example("5 % s", None, "5%"),
    ],
)
def restore_markup(segment: Segment) -> None:
    """Tags and placeholders that the MT system broke with spaces, or renamed, are restored."""
    source, line = str(segment.source), segment.target.line
    if not any(mark in source or mark in line for mark in "<{%"):
        return
    repairs = list(spaced_out(source, line)) or renamed(source, line)
    for start, end, new in repairs:
        segment.restore(start, end, new, f"the source has “{new}”")
    repaired = apply_edits(line, (Edit("", *r[:2], "", r.new, "", 1) for r in repairs))
    ours, theirs = inventory(repaired), inventory(source)
    if ours != theirs:
        differences = (("missing", theirs - ours), ("added", ours - theirs))
        told = "; ".join(f"{label} {', '.join(found)}" for label, found in differences if found)
        segment.warnings.append(f"the markup differs from the source's: {told}")
