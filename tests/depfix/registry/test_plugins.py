"""A new pair from outside: loose files, project defaults, and the scaffold."""

import subprocess
import sys

import pytest

from depfix import Cell, DepfixError, Features, Registry
from depfix.formats.lexicons.full_forms import read_lexicon

TOML = """
[[rule]]
id = "del"
description = "De and el fuse."
reason = "{de} and {el} fuse"
pattern = { de = { form = "de", just_before = "el" }, el = { form = "el" } }
action = { replace = { de = "del" }, delete = ["el"] }
examples = [{ mt = "de el sol", fixed = "del sol" }, { mt = "de la luna" }]
"""
PYTHON = '''
from depfix import Example, rule

@rule("shout", examples=[Example("sol", "SOL"), Example("luna")])
def shout(segment):
    """The sun is loud."""
    for word in segment.target:
        if word.form == "sol":
            with segment.change("it is loud") as change:
                change.replace(word, "SOL")
'''


def test_loose_files_make_a_pair(depfix, write):
    files = ("--rules", write("r.toml", TOML), "--plugin", write("p.py", PYTHON))
    assert depfix("fix", "--pair", "en-es", *files, stdin="De el sol\n").out == "Del SOL\n"


def test_project_defaults_yield_to_flags(depfix, write):
    write("r.toml", TOML)
    write("depfix.toml", 'pair = "en-es"\nrules = ["r.toml"]\nmin-confidence = 0.99\n')
    assert depfix("fix", stdin="de el sol").out == "de el sol"
    assert depfix("fix", "--min-confidence", "0.5", stdin="de el sol").out == "del sol"
    assert "ok   en-es del" in depfix("rules", "test").out
    write("depfix.toml", 'pairs = "en-es"\n')
    assert "depfix.toml: unknown key 'pairs'. Did you mean 'pair'?" in depfix("fix", ok=False).err


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import missing_module", "No module named 'missing_module'"),
        (
            "from depfix import hookimpl\n@hookimpl\ndef register_rule(register): ...",
            "register_rule",
        ),
    ],
)
def test_a_broken_plugin_is_named_and_skipped(write, caplog, code, cause):
    registry = Registry([write("broken.py", code)])
    assert "en-cs" in registry.pairs
    assert "broken.py' is skipped" in caplog.text
    assert cause in caplog.text


def test_plugins_list(depfix):
    assert "aligner: en-cs (embedded)" in depfix("plugins", "list").out


def test_the_scaffold_installs_and_passes_its_tests(depfix, tmp_path):
    depfix("plugins", "new", "en-it")
    package, site = tmp_path / "depfix-en-it", tmp_path / "site"
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-build-isolation"]
    subprocess.run([*install, "--no-index", "--target", site, package], check=True)
    env = {"PYTHONPATH": str(site)}
    assert depfix("fix", "--pair", "en-it", stdin="a,, b", env=env).out == "a, b"
    tests = subprocess.run(
        [sys.executable, "-m", "pytest", package / "tests"], env=env, capture_output=True
    )
    assert tests.returncode == 0
    assert b" passed" in tests.stdout
    assert "File exists" in depfix("plugins", "new", "en-it", ok=False).err


def test_lexicon_tables(write):
    table = "lemma\tform\ttag\ncasa\tcasas\tN;FEM;PL\n\nrojo\troja\tADJ\tGender=Fem\nir\tva\tVERB|Person=3\n"
    assert list(read_lexicon(write("t.tsv", table))) == [
        ("casa", Cell("casas", "NOUN", Features("Gender=Fem|Number=Plur"))),
        ("rojo", Cell("roja", "ADJ", Features("Gender=Fem"))),
        ("ir", Cell("va", "VERB", Features("Person=3|VerbForm=Fin"))),
    ]
    with pytest.raises(DepfixError, match=r"t.tsv:2: expected a lemma, a form and a tag"):
        list(read_lexicon(write("t.tsv", "casa\tcasa\tN;SG\ncasa casas\n")))
