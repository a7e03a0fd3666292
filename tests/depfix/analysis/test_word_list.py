import pytest
from simplemma.strategies.dictionaries import DEFAULT_DICTIONARY_FACTORY

from depfix.analysis.morphology.wordlist import ListedForms, load_word_list

load = load_word_list.__wrapped__


@pytest.fixture(scope="module")
def english():
    return dict(DEFAULT_DICTIONARY_FACTORY.get_dictionary("en"))


def test_the_list_is_the_same_from_a_new_a_kept_and_a_damaged_cache(monkeypatch, tmp_path, english):
    monkeypatch.setenv("DEPFIX_CACHE", str(tmp_path))
    assert load("en") == english
    (path,) = tmp_path.iterdir()
    whole, written = path.read_bytes(), path.stat().st_mtime_ns
    assert load("en") == english and path.stat().st_mtime_ns == written
    for damaged in (whole[: len(whole) // 2], whole.replace(b"house", b"mouse")):
        path.write_bytes(damaged)
        assert load("en") == english and path.stat().st_size == len(whole)


def test_a_cache_that_cannot_be_written_is_done_without(monkeypatch, write, english):
    monkeypatch.setenv("DEPFIX_CACHE", str(write("a file", "")))
    assert load("en") == english
    assert load("zz") == {}


def test_the_forms_alone_answer_as_the_list_does(english):
    forms, asked = (
        ListedForms("en"),
        [*list(english)[::997], *list(english)[-1:], "qqq", "", "žluť"],
    )
    assert [word in forms for word in asked] == [word in english for word in asked]
    assert "house" not in ListedForms("zz")
