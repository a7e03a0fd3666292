"""Run the examples of rules and checks: from `depfix rules test`, or from a plugin's own tests."""

from depfix.testing.checks import CheckCase, check_cases
from depfix.testing.guards import unneeded_guards
from depfix.testing.rules import RuleCase, check_rule, rule_cases

__all__ = ["CheckCase", "RuleCase", "check_cases", "check_rule", "rule_cases", "unneeded_guards"]
