import unicodedata

import pytest

from depfix import PostEditor
from depfix.editing.transliteration.names import transliterate_name


@pytest.mark.parametrize(
    ("pair", "scheme", "name", "spelt"),
    [
        ("bg-en", "official", "Гърция", "Gartsia"),
        ("bg-en", "official", "Ямбол", "Yambol"),
        ("en-bg", "official", "Pŭtnik", "Пътник"),
        ("en-bg", "official", unicodedata.normalize("NFD", "Pŭtnik"), "Пътник"),
        ("en-bg", "official", "Sørensen", None),
        ("ru-en", "official", "Юрий", "Iurii"),
        ("ru-en", "bgn", "Ельцин", "Yeltsin"),
        ("ru-en", "bgn", "Петров-Водкин", "Petrov-Vodkin"),
        ("ru-en", None, "Джонсон", "Johnson"),
        ("ru-en", None, "Чайковский", "Tchaikovsky"),
        ("ru-en", None, "Чехов", "Chekhov"),
        ("ru-en", None, "Троцкий", "Trotsky"),
        ("ru-en", None, "Венгрия", "Hungary"),
        ("bg-en", None, "Гърция", "Greece"),
        ("bg-en", None, "Иванов", "Ivanov"),
        ("en-ru", None, "Johnson", "Джонсон"),
        ("en-bg", None, "Petrov", "Петров"),
        ("ru-en", None, "Ту154", None),
    ],
)
def test_a_name_is_spelt_wholly_or_not_at_all(registry, pair, scheme, name, spelt):
    assert transliterate_name(registry.transliterator(pair, scheme), name) == spelt


def test_a_given_name_is_spelt_and_not_translated(registry):
    assert transliterate_name(registry.transliterator("ru-en"), "Яна") in ("Yana", "Jana")


def test_the_scheme_is_the_editors_choice(registry):
    lines = "I met Джонсоном.", "Я встретился с Джонсоном."
    assert PostEditor("ru-en", registry=registry).fix(*lines).text == "I met Johnson."
    assert (
        PostEditor("ru-en", scheme="official", registry=registry).fix(*lines).text
        == "I met Dzhonson."
    )


def test_brands_codes_and_addresses_stay_latin(registry):
    source = "Mr Smith of Google said that NASA uses the A320, the iPhone and www.example.org."
    mt = "Г-н Smith из Google сказал, что NASA использует A320, iPhone и www.example.org."
    assert PostEditor("en-ru", registry=registry).fix(mt, source).text == mt.replace(
        "Smith", "Смит"
    )
