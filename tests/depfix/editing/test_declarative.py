"""TOML rules, and the agreement groups that they declare."""

import pytest

from depfix import DepfixError
from depfix.testing import check_rule

EXAMPLES = 'examples = [{ mt = "a", fixed = "b" }, { mt = "b" }]'
AGREEMENT = f"""
[[rule]]
id = "attribute"
base = "agreement"
relations = ["amod"]
features = ["Case", "Gender", "Number"]
{EXAMPLES}

[[rule]]
id = "verb"
base = "agreement"
relations = ["nsubj"]
features = ["Number"]
changes = "head"
{EXAMPLES}
"""


def rule(body):
    return f'[[rule]]\nid = "r"\ndescription = "d"\nreason = "why"\n{EXAMPLES}\n{body}\n'


PLURAL = rule("""
pattern.noun = { upos = "NOUN" }
condition = { has = "noun", features = { Number = "Plur" } }
action.form = "noun"
""")
CLAUSE = "bela/ADJ/2/amod doma/NOUN/3/nsubj kure/VERB/0/root"


def test_generic_agreement_trusts_the_head(toy, parse):
    text = parse("belo/ADJ/3/amod grandos/ADJ/3/amod doma/NOUN/4/nsubj kuren/VERB/0/root")
    assert toy(toml=AGREEMENT).fix(text).text == "bela granda doma kure"


def test_a_change_takes_its_whole_group_along(toy, parse):
    result = toy(toml=AGREEMENT + PLURAL, only=["r"]).fix(parse(CLAUSE))
    assert result.text == "belas domas kuren"
    assert {(edit.rule, edit.group) for edit in result.edits} == {("r", 1)}
    assert result.edits[0].reason == "why (Number Sing→Plur)"


def test_no_change_breaks_an_agreement_that_held(toy, parse):
    text = parse(CLAUSE + " -/PUNCT/3/punct", "bela doma kure-")  # The verb cannot change.
    assert toy(toml=AGREEMENT + PLURAL).fix(text).edits == ()


def test_an_exception_spares_its_match(toy, parse):
    editor = toy(toml=PLURAL + 'unless.described.a = { head = "noun", upos = "ADJ" }')
    assert editor.fix(parse(CLAUSE)).edits == ()
    assert editor.fix(parse("doma/NOUN/0/root")).text == "domas"


@pytest.mark.parametrize(
    ("condition", "moved", "expected"),
    [
        ("precedes = ['noun', 'adjective']", "adjective", "kato bela kure"),
        ("precedes = ['noun', 'adjective']", "noun", "kato bela kure"),
        ("precedes = ['adjective', 'noun']", "adjective", "bela kato kure"),
        ("immediately_precedes = ['verb', 'adjective']", "verb", "kure bela kato"),
    ],
)
def test_reordering(toy, parse, condition, moved, expected):
    toml = rule(f"""
pattern.adjective = {{ upos = "ADJ", head = "noun" }}
pattern.noun = {{ head = "verb" }}
pattern.verb = {{}}
condition.{condition}
action.reorder = "{moved}"
""")
    text = parse("bela/ADJ/2/amod kato/NOUN/3/nsubj kure/VERB/0/root")
    assert toy(toml=toml).fix(text).text == expected


def test_a_projected_argument_is_matched_through_control(toy, parse):
    toml = rule("""
pattern.verb = { predicate = "_run_v" }
pattern.runner = { arg1_of = "verb" }
condition = { agreement = ["verb", "runner"], features = ["Number"] }
action.form = "verb"
""")
    source = parse("cats/NOUN/2/nsubj want/VERB/0/root run/VERB/2/xcomp")
    result = toy(toml=toml).fix("katos vole kure", source, [(0, 0), (1, 1), (2, 2)])
    assert result.text == "katos vole kuren"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("upos", "pos", r"toy.toml: rule 'r': pattern: noun: unknown key 'pos'.*Known: .*upos"),
        ('"NOUN"', '"NOM"', r"rule 'r'.*unknown part of speech 'NOM'.*Known: ADJ"),
        (
            'has = "noun"',
            'has = "none"',
            r"rule 'r'.*unknown form 'noun'|unknown pattern name 'none'",
        ),
        ("has =", "is =", r"condition: unknown key 'is'.*agreement"),
        ("action.form", "action.reorder", r'action: .* met by action = { form = "noun" }'),
        ('"NOUN"', '["NOUN", "PROPN"]', r'must be a string; write upos = "NOUN\|PROPN"'),
        ('id = "r"', 'id = "r"\nafter = "a, b"', r'write after = \["a", "b"\]'),
        ('reason = "why"', "", r'\'reason\' is missing; add reason = "…"'),
        ('reason = "why"', 'reason = "{verb}"', r"unknown pattern name 'verb'. Known: noun"),
        ('reason = "why"', "reason = 3", r"rule 'r': 'reason' must be a string"),
        ('id = "r"', 'id = "r"\nstage = "last"', r"unknown stage 'last'.*surface"),
        ("[[rule]]", "version = 2\n[[rule]]", r"toy.toml: format version 2 needs a newer Depfix"),
        ("[[rule]]", "[[rule]", r"toy.toml: .*line 1"),
    ],
)
def test_mistakes_name_file_rule_key_and_choices(toy, old, new, message):
    with pytest.raises(DepfixError, match=message):
        toy(toml=PLURAL.replace(old, new))


@pytest.mark.parametrize(
    ("examples", "problem"),
    [
        ('{ mt = "a x", fixed = "c x" }, { mt = "x" }', "gave: b x Expected: c x"),
        ('{ mt = "a x", fixed = "b x" }, { mt = "x a" }', "changed by 'r'"),
        ('{ mt = "b x", fixed = "a x" }, { mt = "x" }', "gave: b x"),
        ('{ mt = "a y", fixed = "b y" }, { mt = "x" }', "not stable: 'other'"),
        ('{ mt = "a x", fixed = "b x" }, { mt = "y" }', "changed by 'other'"),
    ],
)
def test_the_example_check_can_fail(toy, examples, problem):
    def rewriting(old, new):
        return rule(f'pattern.w.form = "{old}"\naction.replace.w = "{new}"')

    toml = rewriting("a", "b").replace(EXAMPLES, f"examples = [{examples}]")
    editor = toy(toml=toml + rewriting("y", "z").replace('id = "r"', 'id = "other"'))
    (found,) = check_rule(editor, next(r for r in editor.rules if r.id == "r"))
    assert problem in found
