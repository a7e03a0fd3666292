"""Set a new pair's thresholds on held-out lines, find its harmful rules, and measure the result."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from depfix.core.edits import Result, apply_edits
from depfix.editing.engine.rule import Rule
from depfix.editing.splice import splice
from depfix.editor import PostEditor
from depfix.evaluate.matches import Tally, changed_words, plain_words, tally_rules
from depfix.evaluate.metrics import compare
from depfix.train.selection.calibration import Weighed
from depfix.train.selection.trials import Kind

_THRESHOLDS = (0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95)
_LEAST_NEURAL = 0.85
# A wrong edit costs more than a missed one, and most of all in text that people wrote.
_COST: dict[Kind, float] = {"mt": 1.5, "planted": 1.5, "human": 3.0}
_GAIN: dict[Kind, float] = {"mt": 1.0, "planted": 0.5, "human": 0.0}
_MOST_HUMAN_WORDS_CHANGED = 0.15
"""In a hundred."""


@dataclass
class Settings:
    presets: dict[str, float]
    harmful: dict[str, Tally] = field(default_factory=dict)
    """The rules to switch off, with how they fared."""


class Outcome(NamedTuple):
    """What post-editing did to the lines of one kind."""

    results: list[Result]
    references: list[str]

    @property
    def tally(self) -> Tally:
        tally = Tally()
        for result, reference in zip(*self, strict=True):
            tally.add(reference, result.original, result.text)
        return tally

    @property
    def words_changed(self) -> float:
        """In a hundred."""
        changed = sum(changed_words(r.original, r.text) for r in self.results if r.edits)
        return 100 * changed / max(sum(len(plain_words(r.original)) for r in self.results), 1)


def _outcomes(editor: PostEditor, rules: Sequence[Rule], lines: Weighed) -> dict[Kind, Outcome]:
    outcomes = {kind: Outcome([], []) for kind in _COST}
    for line, analysis in lines:
        segment, text = editor.run_rules(analysis, rules), analysis.target
        edits = splice(text, segment.records)
        segment.journal.undo(0)
        outcomes[line.kind].results.append(Result(apply_edits(text.line, edits), text.line, edits))
        outcomes[line.kind].references.append(line.reference)
    return outcomes


def _above(outcome: Outcome, threshold: float) -> Outcome:
    """Take back the edits under a threshold. That is close to a run at it, and far quicker."""
    results = []
    for result in outcome.results:
        unsure = {edit.group for edit in result.edits if edit.confidence < threshold}
        edits = tuple(edit for edit in result.edits if edit.group not in unsure)
        results.append(Result(apply_edits(result.original, edits), result.original, edits))
    return Outcome(results, outcome.references)


def _worth(kind: Kind, tally: Tally) -> float:
    return _GAIN[kind] * tally.better - _COST[kind] * tally.worse


def choose_settings(editor: PostEditor, lines: Weighed) -> Settings:
    """`editor` must let through every edit above the lowest threshold that is tried."""
    everything = _outcomes(editor, editor.rules, lines)

    def at(threshold: float) -> dict[Kind, Outcome]:
        return {kind: _above(outcome, threshold) for kind, outcome in everything.items()}

    def merit(threshold: float) -> tuple[bool, float, float]:
        outcomes = at(threshold)
        is_safe = outcomes["human"].words_changed <= _MOST_HUMAN_WORDS_CHANGED
        return is_safe, sum(_worth(kind, o.tally) for kind, o in outcomes.items()), -threshold

    threshold = max(_THRESHOLDS, key=merit)
    settings = Settings({"smt": threshold, "neural": max(threshold, _LEAST_NEURAL)})
    by_kind = {kind: tally_rules(*outcome) for kind, outcome in at(threshold).items()}
    for rule in editor.rules:
        tallies = {kind: own.get(rule.id, Tally()) for kind, own in by_kind.items()}
        # One bad edit may be chance.
        if sum(_worth(kind, tally) for kind, tally in tallies.items()) < -max(_COST.values()):
            counts = zip(*((t.fired, t.better, t.worse) for t in tallies.values()), strict=True)
            settings.harmful[rule.id] = Tally(*map(sum, counts))
    return settings


def lowest_threshold() -> float:
    return _THRESHOLDS[0]


def report(editor: PostEditor, lines: Weighed) -> Iterator[str]:
    """Say what the pair does to lines that neither trained nor tuned it."""
    outcomes = _outcomes(editor, editor.rules, lines)
    results, references = outcomes["mt"]
    if results:
        before, after = [r.original for r in results], [r.text for r in results]
        gain, tally = compare("bleu_words", references, before, after, 0), outcomes["mt"].tally
        yield (
            f"MT output, {len(results)} lines: {gain.change:+.2f} BLEU on words, from "
            f"{gain.before}; {tally.better} words came to match the reference, "
            f"and {tally.worse} ceased to."
        )
    else:
        yield "There was no MT output, so the gain on it is unknown."
    if results := outcomes["planted"].results:
        restored = zip(results, outcomes["planted"].references, strict=True)
        share = sum(result.text == line for result, line in restored) / len(results)
        yield f"Correct text with one planted fault, {len(results)} lines: {share:.0%} restored."
    if results := outcomes["human"].results:
        changed = outcomes["human"].words_changed
        yield f"Correct text, {len(results)} lines: {changed:.2f} words in 100 changed."
