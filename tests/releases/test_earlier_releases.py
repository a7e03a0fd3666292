"""Programs written against a release keep working, and what was stored with it still opens.

Each folder here holds what that release wrote. Nothing in it may ever be changed.
"""

import runpy
from pathlib import Path

import pytest

from depfix import PostEditor, Registry

HERE = Path(__file__).parent
FIRST = HERE / "0.1.0"


@pytest.mark.parametrize(
    "listing", sorted(HERE.glob("*/surface.txt")), ids=lambda path: path.parent.name
)
def test_every_name_argument_hook_and_flag_remains(listing):
    present = set(runpy.run_path(HERE / "surface.py")["surface"]())
    assert [line for line in listing.read_text().splitlines() if line not in present] == []


def test_the_example_plugin_runs(depfix):
    plugin = ("-p", "en-es", "--plugin", FIRST / "depfix_en_es/__init__.py")
    sample, env = FIRST / "sample", {"PYTHONPATH": str(FIRST)}
    files = ("-s", sample / "source.txt", "--alignment", sample / "links.txt", sample / "mt.txt")
    assert depfix("fix", *plugin, *files, env=env).out == (sample / "fixed.txt").read_text()
    assert " 0 failed" in depfix("rules", "test", *plugin, env=env).out


def test_an_edit_log_replays(depfix):
    done = depfix("apply", "--edits", FIRST / "edits.jsonl", FIRST / "mt.txt")
    assert done.out == (FIRST / "fixed.txt").read_text()


def test_a_comparison_key_scores(depfix, write):
    sheet = write("sheet.csv", "item,better\n1,A\n2,A\n5,A\n")
    row = depfix("compare", "score", "--key", FIRST / "key.json", sheet).out
    assert [word for word in row.split() if word.isdecimal()][:2] == ["2", "1"]


def test_models_and_a_rule_file_of_a_made_up_language_load():
    registry = Registry(models=FIRST / "models", pair="en-xx", rules=[FIRST / "toy-rules.toml"])
    editor = PostEditor("en-xx", registry=registry)
    result = editor.fix("kata rugo vidi 1.", "I see the red cat on day 1.")
    assert result.text == "kata ruga vidi 1."
    assert editor.selector is not None
    assert {"xx/analyzer", "en-xx/aligner", "en-xx/selector"} <= registry.model_files.keys()
