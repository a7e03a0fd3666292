"""The docs stay true: their commands run, their links lead somewhere, their code is the example's."""

import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest


def blocks(path, language):
    return re.findall(rf"^```{language}\n(.*?)^```", path.read_text(), re.MULTILINE | re.DOTALL)


def test_the_rule_reference_is_current(root):
    assert (root / "docs/rules.md").read_text() == runpy.run_path(root / "docs/make_rules_page.py")[
        "page"
    ]()


def test_links_lead_somewhere(root):
    pages = [root / "README.md", *root.glob("docs/*.md"), *root.glob("plugins/*/models/*.md")]
    links = [
        (p, link) for p in pages for link in re.findall(r"\]\((?!http)([^)#]+)", p.read_text())
    ]
    assert len(links) > 20
    assert not [(page.name, link) for page, link in links if not (page.parent / link).exists()]


def test_the_commands_of_the_manual_run(root, tmp_path):
    for name, copy in (("source", "source"), ("mt", "mt"), ("fixed", "reference")):
        shutil.copy(root / "examples" / f"{name}.txt", tmp_path / f"{copy}.txt")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    script = "".join(blocks(root / "docs/usage.md", "sh"))
    subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=os.environ | {"PATH": path}, check=True)
    assert (tmp_path / "reviewed.txt").read_text() == (tmp_path / "reference.txt").read_text()


@pytest.mark.parametrize("page", ["README.md", "docs/usage.md"])
def test_the_python_examples_run(root, page, capsys):
    exec(blocks(root / page, "python")[0])
    assert capsys.readouterr().out.startswith("Odešla bez deštníku.\n")


def test_the_sample_rule_passes(root, depfix, write):
    rules = write("r.toml", blocks(root / "docs/rule-format.md", "toml")[0])
    assert "1 passed" in depfix("rules", "test", "-p", "en-cs", "--rules", rules, "after-kvuli").out


def test_the_tutorial_builds_the_example(root):
    written = "\n".join(blocks(root / "docs/tutorial.md", "toml"))
    example = (root / "examples/depfix-en-es/depfix_en_es/rules.toml").read_text()
    assert sorted(written.strip().split("\n\n")) == sorted(example.strip().split("\n\n"))
