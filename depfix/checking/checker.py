"""Run the chosen checks over a segment, and compare the segments of a file."""

import logging
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence

from depfix.checking.check import OTHER_RULES, Check, Fault
from depfix.checking.comparison import Comparison, overlap
from depfix.core.edits import Result
from depfix.core.errors import unknown
from depfix.core.findings import Finding, Span, Usage

log = logging.getLogger("depfix")

# Where more segments than this depart from the rest, they are no slips, and one finding will do.
_FEW_SEGMENTS, _SMALL_SHARE = 3, 0.05


class Checker:
    """The checks of a pair: those of the kinds `only`, or all, without the kinds `skip`."""

    def __init__(
        self, offered: Sequence[Check], only: Collection[str] = (), skip: Collection[str] = ()
    ) -> None:
        kinds = {check.kind for check in offered}
        only, skip = ({names} if isinstance(names, str) else set(names) for names in (only, skip))
        for name in sorted((only | skip) - kinds):
            raise unknown("kind of check", name, kinds)
        self.checks = [check for check in offered if check.kind in (only or kinds) - skip]
        # A kind that is switched off keeps its rules: their edits must not come back as grammar.
        self._named_rules = {rule for check in offered for rule in check.rules}
        self.failed: dict[str, str] = {}
        """The kinds whose checks have raised an error so far, each with its first."""

    @property
    def needs_edits(self) -> bool:
        return any(check.rules for check in self.checks)

    def run(
        self, whole: Comparison, number: int, is_analysed: bool = True
    ) -> tuple[tuple[Finding, ...], tuple[Usage, ...]]:
        """Check the segment with this number. The findings come in the order of the text."""
        available = {"source": bool(whole.source), "analysis": is_analysed}
        edits, remarks = whole.edits, whole.remarks
        found: list[tuple[Check, Finding]] = []
        usages: list[Usage] = []
        for check in self.checks:
            if not all(map(available.get, check.needs)):
                continue
            whole.edits = [edit for edit in edits if self._is_shown(edit.rule, check)]
            whole.remarks = [remark for remark in remarks if self._is_shown(remark.rule, check)]
            try:
                items = list(check.find(whole))
                usages += [item for item in items if isinstance(item, Usage)]
                faults = [item for item in items if not isinstance(item, Usage)]
                found += [(check, _finding(fault, check, whole, number)) for fault in faults]
            except Exception as error:
                self._report(check, number, error)
        kept = dict.fromkeys(
            finding
            for _, finding in found
            if not any(finding.kind in by.explains and _overlap(finding, f) for by, f in found)
        )
        return tuple(sorted(kept, key=_place)), tuple(usages)

    def _is_shown(self, rule: str, check: Check) -> bool:
        return rule in check.rules or (OTHER_RULES in check.rules and rule not in self._named_rules)

    def _report(self, check: Check, number: int, error: Exception) -> None:
        if check.kind not in self.failed:
            self.failed[check.kind] = f"{type(error).__name__}: {error}"
            log.warning(
                "check '%s' failed on line %d (%s); where it fails, it finds nothing.",
                *(check.kind, number, self.failed[check.kind]),
                extra={"rule": failure_name(check)},
            )


def failure_name(check: Check) -> str:
    """Name a check among the rules and checks that have failed in a run."""
    return f"check {check.kind}"


def _finding(fault: Fault, check: Check, whole: Comparison, number: int) -> Finding:
    def part(line: str, span: Span | None) -> str:
        return line[span[0] : span[1]] if span else ""

    return Finding(
        *(number, check.kind, fault.severity or check.severity, fault.message),
        *(fault.span, part(whole.target.line, fault.span)),
        *(fault.source_span, part(whole.source.line, fault.source_span)),
        fault.suggestion,
    )


def _overlap(one: Finding, other: Finding) -> bool:
    return overlap(one.span, other.span) or overlap(one.source_span, other.source_span)


def _place(finding: Finding) -> tuple[int, Span, str]:
    return finding.line, finding.span or finding.source_span or (0, 0), finding.kind


def file_findings(results: Iterable[Result]) -> list[Finding]:
    """Gather the findings of a file's checked segments, and add those that take the whole file."""
    findings: list[Finding] = []
    topics: dict[tuple[str, str], list[tuple[int, Usage]]] = {}
    for number, result in enumerate(results, 1):
        findings += result.findings
        for usage in result.usages:
            topics.setdefault((usage.kind, usage.topic), []).append((number, usage))
    return sorted([*findings, *(f for used in topics.values() for f in _odd(used))], key=_place)


def _odd(used: Sequence[tuple[int, Usage]]) -> Iterator[Finding]:
    """Report the segments that choose otherwise than most. In a tie, the first choice stands."""
    usual, count = Counter(usage.choice for _, usage in used).most_common(1)[0]
    odd = [(number, usage) for number, usage in used if usage.choice != usual]
    are_slips = len(odd) <= max(_FEW_SEGMENTS, _SMALL_SHARE * len(used))
    for number, usage in odd if are_slips else odd[:1]:
        here = "here" if are_slips else f"here and in {len(odd) - 1} later segments"
        others = "1 other" if count == 1 else f"{count} others"
        message = f"the {usage.topic} is {usage.choice} {here}, but {usual} in {others}"
        yield Finding(number, usage.kind, "warning", message, usage.span, usage.text)
