import pytest
from hypothesis import given
from hypothesis import strategies as st

from depfix.analysis.tokenize.non_words import MAY_BE_OPAQUE, OPAQUE, PLACEHOLDER, may_be_count
from depfix.analysis.tokenize.pieces import pieces

PLACEHOLDERS = r"""%s %1$s %(user)s %zu %.*s %'d %<PRIuMAX> %<count>d %1 %L1 %n %NAME% %#@files@ {0}
    {{count}} ${name} %{count} #{count} [[count]] __count__ :name $name $NAME$ $t(key)""".split()
LITERALS = r"""--folder --color[=WHEN] --out=a.txt -folder -F folder=docs /proc/net/unix ~/notes
    ../src C:\Users\me docs/guide.md main.c příručka.pdf .profile *.c std::map open() max_size
    _Otevřít Sa&ve `cd` %Y @anna #news""".split()


def opaque(line):
    return [line[start:end] for start, end, is_opaque in pieces(line) if is_opaque]


@pytest.mark.parametrize("form", [*PLACEHOLDERS, "{ $count }", "<%= name %>", *LITERALS])
def test_a_non_word_is_one_opaque_piece_wherever_it_stands(form):
    for line in (f"Use {form} here.", f"Use {form}.", f"Use „{form}“, or", f"a ({form})"):
        assert opaque(line) == [form]
    assert bool(PLACEHOLDER.fullmatch(form)) == (form not in LITERALS)


@pytest.mark.parametrize(
    "line",
    [
        "It is well-known, e.g. in the U.S. at 5 p.m., that he/she pays $5 and/or 10% at AT&T.",
        "Firma s.r.o. jela 50 km/h, tj. o 5 % s přehledem; je-li to tak: 10:30.",
        "-A co ty? -Nic.",
        "Wait--what? It's 1+1=2 ... isn`t it, don`t you think (really)?",
        "Кто-то сказал: т.е. 3.5 и т.д. -- и всё.",
    ],
)
def test_prose_has_nothing_opaque(line):
    assert opaque(line) == []


@given(st.lists(st.sampled_from([*"-:/.\\~*[]()=_ %{}$", "ab", "C", "1", "www", "txt"])))
def test_the_quick_test_misses_nothing(parts):
    line = "".join(parts)
    assert MAY_BE_OPAQUE.search(line) or not OPAQUE.search(line)


def test_only_a_placeholder_can_be_a_count():
    assert all(map(may_be_count, ["%d", "%s", "{count}", "[[n]]", "__count__", ":count", "%n"]))
    assert not any(map(may_be_count, ["%c", "--all", "{n, plural, other {# x}}", "{\\an8}", "5"]))


def test_a_unit_may_follow_a_placeholder():
    assert opaque("%sB of %dMiB at %.1fx, but 100%sure") == ["%s", "%d", "%.1f"]


@pytest.mark.parametrize(
    ("language", "line", "word"),
    [("ru", "Я нашёл файл. Он был пуст.", "файл"), ("cs", "**Rám** je skrytý.", "Rám")],
)
def test_no_mark_is_glued_to_a_word(registry, language, line, word):
    (text,) = registry.analyzer(language).tokenize([line])
    assert word in [found.form for found in text]
