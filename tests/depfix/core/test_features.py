import pytest

from depfix import Features, Selection, feature_mask
from depfix.core.spelling import copy_case


def test_equal_features_are_one_object():
    assert Features("Number=Sing|Case=Gen") is Features({"Case": "Gen", "Number": "Sing"})
    assert str(Features("Number=Sing|Case=Gen")) == "Case=Gen|Number=Sing"


@pytest.mark.parametrize(
    ("first", "second", "agree"),
    [
        ("Case=Gen", "Case=Gen|Number=Sing", True),
        ("Case=Gen", "Case=Dat", False),
        ("_", "Case=Dat", True),
        ("Gender=Fem,Neut", "Gender=Fem", True),
        ("Gender=Fem,Neut", "Gender=Masc,Neut", True),
        ("Gender=Fem,Neut", "Gender=Masc", False),
        ("Gender=Fem,Neut|Number=Sing", "Gender=Fem|Number=Plur", False),
    ],
)
def test_agreement_is_intersection(first, second, agree):
    assert Features(first).agrees(Features(second)) == agree
    assert Features(second).agrees(Features(first)) == agree


def test_a_mask_limits_the_features_compared():
    first, second = Features("Case=Gen|Number=Sing"), Features("Case=Dat|Number=Sing")
    assert first.agrees(second, feature_mask(["Number"]))
    assert not first.agrees(second, feature_mask(["Case", "Number"]))


def test_a_selection_fixes_all_that_is_not_free():
    selection = Selection.around(Features("Case=Nom|Degree=Pos"), frozenset({"Case"}))
    assert selection.accepts(Features("Case=Gen|Degree=Pos"))
    assert not selection.accepts(Features("Case=Gen|Degree=Cmp"))
    assert not selection.accepts(Features("Case=Gen|Degree=Pos|Variant=Short"))


@pytest.mark.parametrize(
    ("model", "form", "cased"),
    [
        ("Žena", "ženy", "Ženy"),
        ("ŽENA", "ženy", "ŽENY"),
        ("iPad", "ipadu", "iPadu"),
        ("Je", "byl", "Byl"),
    ],
)
def test_capitals_carry_over(model, form, cased):
    assert copy_case(model, form) == cased
