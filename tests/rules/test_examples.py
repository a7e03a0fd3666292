"""Every example of every built-in rule."""

from dataclasses import replace

import pytest

from depfix import Registry
from depfix.checking.builtin import REPAIRS
from depfix.testing import RuleCase, check_rule, rule_cases, unneeded_guards

REGISTRY = Registry()
CASES = [case for pair in REGISTRY.pairs for case in rule_cases(pair, REGISTRY)]
# These rules serve every pair, and read characters or a glossary more than they read a tree.
FOR_ANY_PAIR = {"restore-markup", "glossary-term", *(rule.id for rule in REPAIRS)}
# Examples that the shipped models get wrong, each with the reason.
KNOWN_FAILURES = {
    "Die Mutter und der Vater ist hier.": "the selector trusts a verb that fits the nearer noun",
    "Žije na oblast.": "the selector is unsure whether the preposition or the case is wrong",
    "Líbí se mi barva stěna.": "the selector leaves “stěna” a fair chance, and the line looks good",
    "Bylo to za vlády krále Karel.": "the parser misses the title, so noun-case makes the edit",
    "Je to jeden z nejlepší.": "the parser takes “nejlepší” for an attribute of “jeden”",
}


def cases(keep):
    return pytest.mark.parametrize("case", list(filter(keep, CASES)), ids=str)


@cases(lambda case: case.rule.id not in FOR_ANY_PAIR or case.only(analysed=True))
def test_the_rule_alone(case, monkeypatch):
    def no_model(*_):
        raise AssertionError("an example with its analysis must need no network")

    examples = case.only(analysed=True)
    assert any(example.is_wrong for example in examples)
    monkeypatch.setattr("depfix.networks.runtime.Graph.__call__", no_model)
    examples = [e for e in examples if e.source is None or e.source_analysis]
    assert check_rule(*case, examples) == []


@cases(lambda case: case.only(analysed=False))
def test_the_rule_with_the_models(case):
    failures = check_rule(*case, case.only(analysed=False))
    reasons = [KNOWN_FAILURES.get(failure.partition(" — ")[0]) for failure in failures]
    if failures and all(reasons):
        pytest.xfail("; ".join(reasons))
    assert failures == []


@cases(lambda case: case.rule.guards)
def test_each_guard_protects_an_example(case):
    assert unneeded_guards(case, [other for other in CASES if other is not case]) == []


def test_a_guard_that_no_example_needs_is_reported():
    case = next(case for case in CASES if str(case) == "en-cs:subject-verb")
    others = [e for e in case.rule.examples if not e.is_wrong and e.protects not in ("", "oblique")]
    wrong = [e for e in case.only(analysed=True) if e.is_wrong]
    fewer = RuleCase(case.editor, replace(case.rule, examples=[*wrong, *others]))
    assert unneeded_guards(fewer) == ["oblique"]
