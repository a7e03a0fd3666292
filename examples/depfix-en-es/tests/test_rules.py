import pytest

from depfix.testing import rule_cases


@pytest.mark.parametrize("case", rule_cases("en-es"), ids=str)
def test_examples(case):
    case.check()
