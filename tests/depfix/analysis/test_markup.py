"""Decoder marks, tags and placeholders."""

import pytest


@pytest.mark.parametrize(
    ("source", "mt", "fixed"),
    [
        (None, "řekl &quot; v vodě &quot; .", "řekl &quot; ve vodě &quot; ."),
        (None, "česko @-@ polský hranice v vodě", "česko @-@ polský hranice ve vodě"),
        ("A new hospital in Brno.", "nový nemoc@@ nice v brně", None),
        (None, "▁nový ▁kniha", None),
        ("It rains.", "prší .", None),
        (None, "v|v|RR vodě|voda|NN", "ve|v|RR vodě|voda|NN"),
        (None, "Plave v <b>vodě</b>.", "Plave ve <b>vodě</b>."),
        (None, "Odešla bez <b>d</b>eštník.", None),
        ("He apologised.", "On <i>se</i> omluvil.", None),
        ("%d new files", "%d nové soubory", None),
        (None, "{n, plural, one {nový kniha} other {# v vodě}}", None),
        ("Removed %1$s", "Odebráno % 1 $ s", "Odebráno %1$s"),
        ("5% off with the card", "Sleva 5 % s kartou", None),
        ("5% off for %s", "Sleva 5 % s kartou pro % s", "Sleva 5 % s kartou pro %s"),
        ("Hi {0}", "Ahoj { 0 }", "Ahoj {0}"),
        ("{name} is in the water", "{ name } je v vodě", "{name} je ve vodě"),
        ("<b>Help</b>", "< b >Nápověda</ b>", "<b>Nápověda</b>"),
        ("Type A<newline>B", "Napište A<odřádkování>B", None),
        ("A<br>B", "A<zlom>B", "A<br>B"),
        ("Run $SHELL", "Spusťte ${SHELL}", None),
        ("Invalid \\{\\}", "Chyba mezi \\{ a \\}", None),
        ("<link>Help</link>", "<odkaz>Nápověda</odkaz>", "<link>Nápověda</link>"),
    ],
)
def test_what_is_not_a_word(editor, source, mt, fixed):
    assert editor.fix(mt, source).text == (fixed or mt)


@pytest.mark.parametrize(
    ("mt", "warning"),
    [
        ("<i>B</i> <b>A</b>", None),
        ("<k>B</k> <t>A</t>", "missing <b>, </b>, <i>, </i>; added <k>"),
        ("<b>A <i>B</i></b>", "added <i> inside <b>"),
        ("<b>A</b> B", "missing <i>"),
    ],
)
def test_tags_are_compared_by_kind_and_nesting(editor, mt, warning):
    result = editor.fix(mt, "<b>A</b> <i>B</i>")
    assert result.text == mt
    assert [warning in found for found in result.warnings] == [True] * bool(warning)
