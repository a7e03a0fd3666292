"""Fitting the judge: what counts as a right edit, and whether 0.8 means eight in ten."""

import math
import random

import numpy as np
import pytest

pytest.importorskip("torch")

from depfix import DepfixError
from depfix.editing.selection.evidence import Evidence
from depfix.editing.selection.judge import FittedJudge
from depfix.editing.splice import Record
from depfix.networks.archive import Archive
from depfix.train.selection.calibration import with_judge
from depfix.train.selection.trials import ChangeTrial, FormTrial, Recorder, verdict_of


@pytest.mark.parametrize(
    ("before", "after", "reference", "expected"),
    [
        ("Plave v vodě.", "Plave ve vodě.", "Ryba plave ve vodě.", None),
        ("Ryba plave v vodě.", "Ryba plave ve vodě.", "Ta ryba plave ve vodě.", True),
        ("Ryba plave ve vodě.", "Ryba plave v vodě.", "Ta ryba plave ve vodě.", False),
        ("Vím že spí.", "Vím, že spí.", "Vím, že usnul.", True),
        ("Vím, že spí.", "Vím že spí.", "Vím, že usnul.", False),
        ("prší dnes", "Prší dnes", "Prší dnes hodně.", True),
        ("Je to to auto.", "Je to auto.", "Je to auto.", True),
        ("Prší .", "Prší.", "Prší.", None),
    ],
)
def test_a_change_is_judged_between_its_neighbours(before, after, reference, expected):
    assert verdict_of(before, after, reference) is expected


def fitted(forms=(), changes=()):
    trials = Recorder(None)
    trials.forms = list(forms) or [FormTrial(Evidence([n], []), 1, 1, "mt") for n in (0.2, 0.4)]
    trials.changes = list(changes)
    return FittedJudge(with_judge(Archive("selector", {}), trials, ""))


@pytest.mark.parametrize("chance", [0.3, 0.6, 0.8])
def test_a_confidence_is_the_share_of_such_edits_that_were_right(chance, monkeypatch):
    rng, forms = random.Random(1), []
    for _ in range(6000):
        sign = rng.uniform(-3, 3)
        is_right = rng.random() < 1 / (1 + math.exp(-sign))
        forms.append(FormTrial(Evidence([sign, rng.random()], []), is_right, not is_right, "mt"))
    asked = Evidence([math.log(chance / (1 - chance)), 0.5], [])
    monkeypatch.setattr("depfix.editing.selection.judge.raw_confidence", lambda outcome: 1)
    monkeypatch.setattr("depfix.editing.selection.judge.describe", lambda *_: asked)
    assert fitted(forms)("rule", None, None, None) == pytest.approx(chance, abs=0.03)


def test_a_rule_that_fared_badly_loses_confidence_and_an_untried_one_keeps_it(monkeypatch):
    judge = fitted(changes=[ChangeTrial("comma", 0.9, [1, 0], n % 2, "mt") for n in range(200)])
    monkeypatch.setattr("depfix.editing.selection.judge.line_measures", lambda segment: [1, 0])
    assert judge.of_change(None, Record("comma", "", 0.9)) == pytest.approx(0.5, abs=0.06)
    assert judge.of_change(None, Record("plugin", "", 0.9)) == 0.9


def test_a_judge_with_few_trials_stays_close_to_the_one_that_it_is_like():
    trials = Recorder(None)
    trials.forms = [FormTrial(Evidence([n / 10], []), 1, 1, "mt") for n in range(-10, 10)]
    like = Archive("selector", {}, {"weights": np.array([2.0])})
    own, led = (with_judge(Archive("selector", {}), trials, "", other) for other in (None, like))
    assert own.arrays["weights"] == pytest.approx([0], abs=0.01)
    assert led.arrays["weights"] == pytest.approx([2], abs=0.1)
    with pytest.raises(DepfixError, match="no judge of this release and tier"):
        with_judge(Archive("selector", {}), trials, "accurate.", like)
