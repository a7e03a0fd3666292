"""Every example of every built-in rule."""

import pytest

from depfix import Registry
from depfix.testing import rule_cases

REGISTRY = Registry()
PAIRS = ("en-cs", "en-bg", "en-ru", "bg-en", "ru-en")


@pytest.mark.parametrize("case", [c for pair in PAIRS for c in rule_cases(pair, REGISTRY)], ids=str)
def test_examples(case):
    case.check()
