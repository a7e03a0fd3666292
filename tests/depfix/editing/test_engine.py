"""The verbs of a change, and the order and isolation of rules."""

import unicodedata

import pytest

from depfix import DepfixError, Example, Rule, apply_edits

EXAMPLES = [Example("a", "b"), Example("b")]


def make(name, apply, **options):
    return Rule(name, "", apply, EXAMPLES, **options)


def changing(name, steps, **options):
    def apply(segment):
        with segment.change("because") as change:
            steps(change, *segment.target)

    return make(name, apply, **options)


WORDS = "Uno/NOUN/0/root du/X/1/dep ,/PUNCT/1/punct tri/X/1/dep ./PUNCT/1/punct"
LINE = "Uno  du, tri. "


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        (lambda c, uno, du, *_: c.replace(du, "dua"), "Uno  dua, tri. "),
        (lambda c, uno, du, *_: c.delete(du), "Uno, tri. "),
        (lambda c, uno, *_: c.delete(uno), "Du, tri. "),
        (lambda c, uno, du, comma, *_: c.delete(comma), "Uno  du tri. "),
        (lambda c, uno, du, *_: c.move([du], uno), "Du uno, tri. "),
        (lambda c, uno, du, comma, *_: c.move([uno], comma), "Du uno, tri. "),
        (lambda c, uno, *_: c.insert("nul", uno, uno, "dep", "X"), "Nul uno  du, tri. "),
        (
            lambda c, uno, du, comma, *_: c.insert("kaj", comma, uno, "dep", "X"),
            "Uno  du kaj, tri. ",
        ),
        (lambda c, uno, du, *_: c.insert(",", du, uno, "punct", "PUNCT"), "Uno,  du, tri. "),
        (lambda c, uno, du, *_: c.respace(du, " "), "Uno du, tri. "),
    ],
)
def test_verbs_keep_spacing_and_capitals(toy, parse, steps, expected):
    result = toy(changing("r", steps)).fix(parse(WORDS, LINE))
    assert result.text == expected
    assert apply_edits(LINE, result.edits) == expected
    assert all(LINE[edit.start : edit.end] == edit.old for edit in result.edits)
    assert {edit.group for edit in result.edits} == {1}


def test_steps_apply_together_or_not_at_all(toy, parse):
    def steps(change, uno, du, *_):
        change.delete(du)
        change.inflect(uno, {"Case": "Acc"})  # The lexicon lacks the word.

    text = parse(WORDS, LINE)
    assert toy(changing("r", steps)).fix(text).edits == ()
    assert [word.form for word in text.words[0].children] == ["du", ",", "tri", "."]


def test_an_unconfident_change_is_undone(toy, parse):
    rule = changing("r", lambda c, uno, *_: c.replace(uno, "Unu"), confidence=0.7)
    assert toy(rule, min_confidence=0.7).fix(parse(WORDS)).edits[0].confidence == 0.7
    assert toy(rule, min_confidence=0.71).fix(parse(WORDS)).edits == ()


def test_two_rules_on_one_word_give_one_edit(toy, parse):
    first = changing("a", lambda c, uno, du, *_: c.replace(du, "dua"))
    second = changing("b", lambda c, uno, du, *_: c.replace(du, du.form + "n"))
    (edit,) = toy(first, second).fix(parse(WORDS)).edits
    assert (edit.rule, edit.also, edit.old, edit.new) == ("a", ("b",), "du", "duan")


def test_a_failing_rule_changes_nothing_and_is_reported_once(toy, parse, caplog):
    def broken(segment):
        with segment.change("because") as change:
            change.delete(segment.target.words[1])
        raise ValueError("oops")

    editor = toy(
        make("broken", broken), changing("sound", lambda c, uno, *_: c.replace(uno, "Unu"))
    )
    results = list(editor.fix_all([parse(WORDS, LINE), parse(WORDS, LINE)]))
    assert [result.text for result in results] == ["Unu  du, tri. "] * 2
    assert caplog.text.count("rule 'broken' failed") == 1


def test_markup_is_neither_edited_nor_crossed(toy):
    cross = changing("cross", lambda c, first, tag, last: c.move([last], first))
    edit = changing("edit", lambda c, first, tag, last: c.replace(tag, "x"))
    assert toy(cross, edit).fix("uno <br/> du").edits == ()
    assert toy(cross).fix("uno kaj du").text == "du uno kaj"


def test_decomposed_accents_stay_decomposed(toy):
    line = unicodedata.normalize("NFD", "café olé")
    result = toy(changing("r", lambda c, first, second: c.replace(second, "olá"))).fix(line)
    assert result.text == unicodedata.normalize("NFD", "café olá")


def test_order_is_declared_not_registered(toy):
    rules = [
        make("late", print, stage="surface"),
        make("b", print, after=["c"]),
        make("c", print),
        make("d", print, before=["a"]),
        make("a", print),
        make("early", print, stage="words"),
    ]
    for registered in (rules, rules[::-1]):
        assert [r.id for r in toy(*registered).rules if r in rules] == [
            "early",
            "c",
            "b",
            "d",
            "a",
            "late",
        ]


def test_a_cycle_in_the_order_is_named(toy):
    with pytest.raises(DepfixError, match=r"wait for each other: . before . before ."):
        toy(make("a", print, after=["b"]), make("b", print, after=["a"]))


def test_a_rule_needs_both_kinds_of_example():
    with pytest.raises(DepfixError, match="one that it leaves"):
        Rule("r", "", print, [Example("a", "b")])


def test_a_rule_that_needs_the_source_waits_for_one(toy, parse):
    editor = toy(changing("r", lambda c, uno, *_: c.replace(uno, "Unu"), needs=["source"]))
    assert not editor.fix(parse(WORDS)).edits
    assert editor.fix(parse(WORDS), parse("One/NUM/0/root")).edits


def test_unequal_streams_are_refused(toy):
    with pytest.raises(DepfixError, match="the sources end after 1"):
        list(toy().fix_all(["a", "b"], [None]))
