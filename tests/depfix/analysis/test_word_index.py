from hypothesis import given
from hypothesis import strategies as st

from depfix.analysis.morphology.word_index import WordIndex, load_word_index

WORDS = st.text("abč ", min_size=1, max_size=4)


@given(st.dictionaries(WORDS, WORDS, max_size=30), WORDS)
def test_the_index_answers_as_the_list_does(words, other):
    index = WordIndex.of(words)
    for word in (*words, *words.values(), other):
        assert index.lemma_of(word) == words.get(word) and (word in index) == (word in words)
        assert index.forms_of(word) == [form for form in words if words[form] == word]
        assert index.is_lemma(word) == (word in words.values())
        stems = (n for n in range(len(word) + 1) for x in words.values() if x.startswith(word[:n]))
        assert index.longest_stem(word) == max(stems, default=0)


def test_a_language_with_no_list_has_an_empty_index():
    assert "house" not in load_word_index("zz") and load_word_index("zz").forms_of("house") == []


def test_half_a_surrogate_pair_is_just_no_word():
    assert WordIndex.of({"a": "a", "?": "?"}).lemma_of("\ud800") is None
