"""Rules of the form pattern, exceptions, condition, action (QTLeap, section 4.1.3)."""

import re
from collections.abc import Collection, Iterator
from copy import copy
from functools import partial

from depfix.core.errors import DepfixError, unknown
from depfix.core.features import Features, feature_mask
from depfix.core.spelling import capitalize
from depfix.core.tables import Table
from depfix.core.words import Word
from depfix.editing.engine.agreement import Agreement
from depfix.editing.engine.change import Change
from depfix.editing.engine.example_files import read_example
from depfix.editing.engine.patterns import Match, Pattern
from depfix.editing.engine.rule import NEEDS, STAGES, Guard, Rule
from depfix.editing.engine.segment import Segment

_KEYS = (
    *("id", "description", "origin", "stage", "after", "before", "needs", "confidence"),
    *("enabled", "reason", "pattern", "unless", "condition", "action", "examples"),
)
# For each condition: how many words it names, and the action that can satisfy it.
_CONDITIONS = {
    "agreement": (2, "form"),
    "has": (1, "form"),
    "likeliest": (1, "form"),
    "precedes": (2, "reorder"),
    "immediately_precedes": (2, "reorder"),
}
_PLACEHOLDER = re.compile(r"\{(\w+)\}")
# On held-out lines, edits of forms that the selector doubts less than this gain nothing.
_LEAST_DOUBT = 0.6


class _Declaration:
    kind: str
    _words: tuple[str, ...]

    def __init__(self, table: Table) -> None:
        self._pattern = Pattern(table.table("pattern"))
        names = self._pattern.names
        unless = table.table("unless")
        self._exceptions = {name: Pattern(unless.table(name), names) for name in unless.values}
        patterns = (self._pattern, *self._exceptions.values())
        self._needs_subtrees = any(pattern.needs_subtrees for pattern in patterns)
        action = table.table("action")
        self._replaced, self._deleted = action.mapping("replace"), action.strings("delete")
        if "condition" in table.values or not (self._replaced or self._deleted):
            self._read_condition(table.table("condition"))
            verb = _CONDITIONS[self.kind][1]
            if list(action.values) != [verb]:
                written = f'action = {{ {verb} = "{self._words[0]}" }}'
                raise action.error(f"the condition '{self.kind}' is met by {written}")
            self._changed = action.choice(verb, self._words)
        else:
            action.allow(["replace", "delete"])
            self.kind, self._words = "rewrite", (*self._replaced, *self._deleted)
        self._reason = table.get("reason", str)
        for name in sorted({*self._words, *_PLACEHOLDER.findall(self._reason)}.difference(names)):
            raise unknown("pattern name", name, names, table.place)

    def _read_condition(self, condition: Table) -> None:
        condition.allow([*_CONDITIONS, "features"])
        kinds = [key for key in condition.values if key in _CONDITIONS]
        if len(kinds) != 1:
            raise condition.error(
                f"give exactly one of {', '.join(_CONDITIONS)}, as in {_sample('agreement')}"
            )
        self.kind = kinds[0]
        (count, verb), sample = _CONDITIONS[self.kind], _sample(self.kind)
        self._words = (
            condition.strings(self.kind) if count > 1 else (condition.get(self.kind, str),)
        )
        if len(set(self._words)) != count or len(self._words) != count:
            raise condition.error(f"'{self.kind}' takes two different words, as in {sample}")
        self._wanted = Features(condition.mapping("features") if self.kind == "has" else {})
        self._features = tuple(self._wanted) or condition.strings("features")
        if verb == "form" and not self._features:
            raise condition.error(f"'{self.kind}' needs 'features', as in {sample}")
        self._mask = feature_mask(self._features)

    def _exception(self, segment: Segment, match: Match) -> str | None:
        for name, pattern in self._exceptions.items():
            if pattern.matches(segment.target, match):
                return name
        return None

    def _matches(self, segment: Segment) -> list[Match]:
        if self._needs_subtrees:
            segment.align_subtrees()
        found: list[Match] = segment.memo(self, lambda: self._pattern.matches(segment.target))
        return found

    def agreements(self, segment: Segment) -> Iterator[Agreement]:
        for match in self._matches(segment):
            if not self._exception(segment, match):
                yield Agreement(match[self._words[0]], match[self._words[1]], self._mask)

    def apply(self, segment: Segment) -> None:
        traced = segment.notes is not None
        if self.kind == "likeliest" and not traced:
            # Only the selector gives choices, so a word that is not doubted now never will be.
            doubted = segment.memo(_is_doubted, lambda: set(filter(_is_doubted, segment.target)))
            if not any(map(self._pattern.test_of(self._changed), doubted)):
                return
            matches = [m for m in self._matches(segment) if m[self._changed] in doubted]
        else:
            matches = self._matches(segment)
        if traced and not matches:
            segment.note(
                f"no word fits '{self._pattern.first_unmatched(segment.target)}' in the pattern"
            )
        for match in matches:
            if self.kind != "rewrite" and self._holds(segment, match, *self._pair(match)):
                if traced:
                    segment.note(f"the condition holds already for {_shown(match)}")
            elif exception := self._exception(segment, match):
                if traced:
                    segment.note(f"the exception '{exception}' spares {_shown(match)}")
            else:
                with segment.change(
                    _PLACEHOLDER.sub(partial(_quote, match), self._reason)
                ) as change:
                    self._act(segment, change, match)

    def apply_without(self, guard: str, segment: Segment) -> None:
        unguarded = copy(self)
        unguarded._exceptions = {n: p for n, p in self._exceptions.items() if n != guard}
        unguarded.apply(segment)

    def _pair(self, match: Match) -> tuple[Word, Word]:
        """Return the word that the action changes, and the condition's other word if it has two."""
        first, last = match[self._words[0]], match[self._words[-1]]
        return (first, last) if self._changed == self._words[0] else (last, first)

    def _act(self, segment: Segment, change: Change, match: Match) -> None:
        if self.kind == "rewrite":
            for name, form in self._replaced.items():
                change.replace(
                    match[name], capitalize(form) if match[name].form[0].isupper() else form
                )
            for name in self._deleted:
                change.delete(match[name])
            return
        word, other = self._pair(match)
        if self.kind == "agreement":
            change.inflect(word, agreeing=Agreement(word, other, self._mask), alone=True)
        elif self.kind in ("has", "likeliest"):
            change.inflect(word, self._wanted, alone=True)
        else:
            first = self._changed == self._words[0]
            change.move(_phrase(word, other), other if first else segment.target.after(other))

    def _holds(self, segment: Segment, match: Match, word: Word, other: Word) -> bool:
        if self.kind == "agreement":
            present = segment.forms.present_features
            return word.feats.agrees(other.feats, self._mask) or any(
                a.agrees(b, self._mask) for a in present(word) for b in present(other)
            )
        if self.kind == "has":
            # The form may also belong to another word that does have these features. The selector
            # has only weighed this word's paradigm, so it cannot rule that out.
            own = word.lemma, word.feats.get("Animacy")
            others = (
                r for r in segment.forms.present(word) if (r.lemma, r.feats.get("Animacy")) != own
            )
            homonyms = [r.feats for r in others if word.upos == "NOUN"]
            return any(map(self._wanted.agrees, (word.feats, *homonyms)))
        if self.kind == "likeliest":
            if not _is_doubted(word):
                return True
            outcome = segment.best_outcome(word)
            # If the new form would mend an agreement, we leave the decision to that agreement's
            # rule.
            best = outcome.changed.get(word) if outcome and not outcome.repaired else None
            return best is None or best.feats.agrees(word.feats, self._mask)
        first, second = (match[name] for name in self._words)
        if self.kind == "precedes":
            return first.index < second.index
        return _phrase(first, second)[-1].index + 1 == _phrase(second, first)[0].index or (
            first.index + 1 == second.index
        )


def _sample(kind: str) -> str:
    """Show how a condition of this kind is written."""
    count, verb = _CONDITIONS[kind]
    words = '["adjective", "noun"]' if count > 1 else '"noun"'
    features = '{ Case = "Gen" }' if kind == "has" else '["Case", "Number"]'
    return f"condition = {{ {kind} = {words}{f', features = {features}' * (verb == 'form')} }}"


def _is_doubted(word: Word) -> bool:
    return word.choices is not None and word.choices.doubt >= _LEAST_DOUBT


def _shown(match: Match) -> str:
    return ", ".join(f"{name} = “{word.form}”" for name, word in match.items())


def _quote(match: Match, placeholder: re.Match[str]) -> str:
    return f"“{match[placeholder[1]].form}”"


def _phrase(word: Word, other: Word) -> list[Word]:
    """Return a word with its dependents, or alone if the other word is among them."""
    subtree = word.subtree()
    return [word] if other in subtree else subtree


def rule_from_table(table: Table, inherited: Collection[str] = ()) -> Rule:
    """`inherited` names the guards that the rule has from its base."""
    table.allow(_KEYS)
    declaration = _Declaration(table)
    needs = table.strings("needs") + ("selector",) * (declaration.kind == "likeliest")
    for need in set(needs).difference(NEEDS):
        raise unknown("need", need, NEEDS, table.place)
    make = partial(
        Rule,
        table.get("id", str),
        " ".join(table.get("description", str).split()),
        declaration.apply,
        [read_example(example) for example in table.tables("examples")],
        stage=table.choice("stage", STAGES, "agreement"),
        after=table.strings("after"),
        before=table.strings("before"),
        needs=needs,
        confidence=table.get("confidence", float, 0.8),
        enabled=table.get("enabled", bool, True),
        origin=table.get("origin", str, ""),
        agreements=declaration.agreements if declaration.kind == "agreement" else None,
        guards={
            name: Guard(partial(declaration.apply_without, name), name in inherited)
            for name in table.table("unless").values
        },
    )
    try:
        return make()
    except DepfixError as error:
        raise DepfixError(f"{table.place.partition(': rule ')[0]}: {error}") from error
