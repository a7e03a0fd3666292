"""English to German, end to end: what its rules, terms and contractions do together."""

import pytest

from depfix import PostEditor


@pytest.fixture(scope="module")
def german(registry):
    return PostEditor("en-de", registry=registry)


@pytest.mark.parametrize(
    ("source", "mt", "fixed"),
    [
        ("We are going to school.", "Wir gehen zum Schule.", "Wir gehen zur Schule."),
        ("He lives in the old town.", "Er wohnt im alten Stadt.", "Er wohnt in der alten Stadt."),
        ("He lives in the old house.", "Er wohnt im alten Haus.", "Er wohnt im alten Haus."),
    ],
)
def test_a_contraction_is_edited_as_its_two_words(german, source, mt, fixed):
    assert german.fix(mt, source).text == fixed


@pytest.mark.parametrize(
    ("mt", "fixed"),
    [
        ("Öffnen Sie den neuen Ordner.", "Öffnen Sie die neue Mappe."),
        ("Öffnen Sie einen neuen Ordner.", "Öffnen Sie eine neue Mappe."),
    ],
)
def test_article_and_adjective_follow_a_term(german, mt, fixed):
    assert german.fix(mt, "Open the new folder.", terms={"folder": "Mappe"}).text == fixed


def test_a_term_changes_the_ending_that_ein_calls_for(german):
    result = german.fix(
        "Das ist ein neuer Ordner.", "This is a new folder.", terms={"folder": "Verzeichnis"}
    )
    assert result.text == "Das ist ein neues Verzeichnis."
