"""The checks that report what the rules would change: terms, markup and grammar."""

import re
from collections.abc import Iterator
from dataclasses import replace

from depfix.analysis.markup.repair import differences, repairs
from depfix.checking.check import OTHER_RULES, CheckExample, Fault, check
from depfix.checking.comparison import Comparison
from depfix.core.edits import apply_edits
from depfix.core.findings import Span
from depfix.editing.shared_rules.markup import reason_for

# These rules repair what a check finds by itself.
_REPAIRS = ("look-alike", "restore-markup", "restore-number", "stutter")


def edit_faults(pair: Comparison) -> Iterator[Fault]:
    """Make one fault of each group of edits that are right only together."""
    for group in dict.fromkeys(edit.group for edit in pair.edits):
        edits = [edit for edit in pair.edits if edit.group == group]
        start, end = edits[0].start, edits[-1].end
        # An inserted comma or a changed space is easier to find with the words around it.
        if not pair.target.line[start:end].strip():
            start = max((w.start for w in pair.target if w.end <= start), default=start)
            end = min((w.end for w in pair.target if w.start >= end), default=end)
        moved = (replace(edit, start=edit.start - start, end=edit.end - start) for edit in edits)
        reasons = "; ".join(dict.fromkeys(edit.reason for edit in edits))
        yield Fault(reasons, (start, end), None, apply_edits(pair.target.line[start:end], moved))


def _find(text: str, line: str) -> Span | None:
    match = re.search(re.escape(text), line, re.IGNORECASE)
    return match.span() if match else None


@check(
    "term",
    severity="error",
    needs=["source"],
    rules=["glossary-term"],
)
def term(pair: Comparison) -> Iterator[Fault]:
    """A term of the glossary is not translated as the glossary says."""
    unplaced = (Fault(remark.text) for remark in pair.remarks)
    for fault in (*edit_faults(pair), *unplaced):
        # The rule names the source term first, in quotes.
        named = re.search("“(.+?)”", fault.message)
        yield fault._replace(source_span=_find(named[1], pair.source.line) if named else None)


@check(
    "markup",
    severity="error",
    needs=["source"],
    examples=[
        CheckExample("1: {b}", "1: {a}", found="{b}"),
        CheckExample("1", "<b>1</b>", found="<b>"),
        CheckExample("<i>2</i> <b>1</b>", "<b>1</b> <i>2</i>"),
    ],
)
def markup(pair: Comparison) -> Iterator[Fault]:
    """Tags, placeholders, options, Markdown or an ICU message differ from the source's."""
    source, line = pair.source.line, pair.target.line
    if not line.strip():
        return
    found = repairs(source, line)
    for start, end, new in found:
        yield Fault(reason_for(new), (start, end), _find(new, source) if new else None, new)
    if differing := differences(source, line, found, pair.segment.directions.counts):
        # An item is named as in "<i> inside <b>", and the first word is what stands in the line.
        ours, theirs = (items[0].split()[0] if items else "" for items in differing[::-1])
        span, source_span = (
            _find(item, text) or _find(item.rstrip(">"), text) if item else None
            for item, text in ((ours, line), (theirs, source))
        )
        yield Fault(str(differing), span, source_span)


@check("grammar", rules=[OTHER_RULES])
def grammar(pair: Comparison) -> Iterator[Fault]:
    """Any other edit that `depfix fix` would make, and what a rule found but could not mend."""
    pair.edits = [edit for edit in pair.edits if edit.rule not in _REPAIRS]
    yield from edit_faults(pair)
    yield from (Fault(remark.text) for remark in pair.remarks if remark.rule not in _REPAIRS)
