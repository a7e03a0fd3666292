"""The rule that mends markup, which is in no language."""

from depfix.analysis.markup.repair import differences, repairs
from depfix.editing.engine.rule import Example, rule
from depfix.editing.engine.segment import Segment


def language_free_example(mt: str, fixed: str | None, source: str) -> Example:
    """Make an example that runs in any pair, even one with no analyser of its source."""
    rows = (f"{form} _ X _ 0 dep" for form in source.split())
    return Example(mt, fixed, source, source_analysis="\n".join(rows), links="")


@rule(
    "restore-markup",
    stage="markup",
    needs=["source"],
    confidence=0.99,
    examples=[
        language_free_example("1: % 1 $ s", "1: %1$s", "1: %1$s"),
        language_free_example("1: { 0 }", "1: {0}", "1: {0}"),
        language_free_example("1: {b}", "1: {a}", "1: {a}"),
        language_free_example("<c>1</c>", "<b>1</b>", "<b>1</b>"),
        language_free_example("[1] (#2)", "[1](#2)", "[1](#2)"),
        language_free_example("<i>2</i> <b>1</b>", None, "<b>1</b> <i>2</i>"),
        language_free_example("5 % s", None, "5%"),
    ],
)
def restore_markup(segment: Segment) -> None:
    """Tags, placeholders, options, Markdown and ICU messages that the MT system broke with
    spaces, or renamed, are restored."""
    source, line = str(segment.source), segment.target.line
    found = repairs(source, line)
    for start, end, new in found:
        segment.restore(start, end, new, reason_for(new))
    if differing := differences(source, line, found, segment.directions.counts):
        segment.warnings.append(str(differing))


def reason_for(restored: str) -> str:
    return f"the source has “{restored.strip()}”" if restored else "the source has no space here"
