"""Names spelt as listed, by the learned transliterators and by the tables.

A name counts once, and is right if it comes out in any of its listed spellings.
"""

from collections import defaultdict
from collections.abc import Mapping
from functools import partial
from zlib import crc32

from benchmarks.data import command_line, data_path, print_header, print_row
from depfix import Registry, Transliterator
from depfix.analysis.morphology.wordlist import ListedForms
from depfix.editing.transliteration.model import LearnedTransliterator
from depfix.editing.transliteration.names import transliterate_line
from depfix.train.words.transliterator import NamePair, read_names, train_transliterator

SAMPLE = 4000


def accuracy(transliterator: Transliterator | None, listed: Mapping[str, set[str]]) -> str:
    assert transliterator is not None
    right = sum(transliterate_line(transliterator, name) in listed[name] for name in listed)
    return f"{100 * right / len(listed):.1f}"


def report(
    registry: Registry, pair: str, learned: Transliterator | None, names: list[NamePair]
) -> None:
    spellings: dict[str, set[str]] = defaultdict(set)
    for cyrillic, latin, _ in names:
        name, spelt = (cyrillic, latin) if pair.endswith("en") else (latin, cyrillic)
        spellings[name].add(spelt)
    sample = dict(sorted(spellings.items())[:: max(1, len(spellings) // SAMPLE)])
    tables = (
        f"{accuracy(registry.transliterator(pair, s), sample)} ({s})"
        for s in registry.schemes(pair)
        if s != "embedded"
    )
    print_row(pair, len(sample), accuracy(learned, sample), ", ".join(tables))


def main() -> None:
    command_line(__doc__).parse_args()
    registry = Registry()
    print_header("Pair", "Names", "Learned, %", "Tables, %")
    russian = list(read_names(data_path("names/ru-en.tsv.gz"), ["test"]))
    for pair in ("ru-en", "en-ru"):
        report(registry, pair, registry.transliterator(pair), russian)

    # The single names were mined from the full ones, so a model is trained without these words.
    full = read_names(data_path("names/bg-en.full-names.tsv.gz"))
    held_out = [
        n for n in full if crc32(n[0].encode()) % 10 == 0 and n[0].count(" ") == n[1].count(" ")
    ]
    words = {word for name in held_out for word in name[0].replace("-", " ").split()}
    singles = read_names(data_path("names/bg-en.tsv.gz"))
    model = train_transliterator([name for name in singles if name[0] not in words])
    for pair in ("bg-en", "en-bg"):
        table = registry.transliterator(pair, "official")
        assert table is not None
        listed = partial(ListedForms, pair[-2:])
        report(
            registry, pair, LearnedTransliterator(model, table, pair == "en-bg", listed), held_out
        )


if __name__ == "__main__":
    main()
