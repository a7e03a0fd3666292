"""Work out from a treebank what the core must know of a language, and write it as TOML."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from babel import Locale, UnknownLocaleError

from depfix.core.features import family
from depfix.core.interfaces import Morphology
from depfix.core.words import Word
from depfix.formats.trees.conllu import Tree
from depfix.train.analysis.treebanks import TAGGED_FEATURES
from depfix.train.new_pair.inputs import common_words

AGREEING = ("Case", "Number", "Gender", "Animacy", "Person", "Definite")
_CONJUGATION = ("VerbForm", "Mood", "Tense", "Voice")
# A noun's gender and a pronoun's person belong to the word, even where a treebank lumps lemmas.
_MAY_VARY = {
    "NOUN": ("Case", "Number"),
    "PROPN": ("Case",),
    "PRON": ("Case",),
    "ADJ": ("Case", "Number", "Gender", "Animacy", "Definite"),
    "DET": ("Case", "Number", "Gender", "Animacy"),
    "NUM": ("Case", "Gender", "Animacy"),
    "VERB": ("Person", "Number", "Gender", "Animacy"),
}
_LEAST_SIGHTINGS, _USUAL = 3, 0.85
_HEAD = """\
# Learned from the treebank by `depfix train pair`. The models were trained with `inflects` and
# `contractions` as they are here, so train them again if you change those.
version = 1
"""


def words_of(trees: Iterable[Tree]) -> list[Word]:
    return [word for tree in trees for word in tree.text]


def describe_language(code: str, trees: Sequence[Tree], morphology: Morphology | None) -> str:
    words = words_of(trees)
    tags: dict[str, set[tuple[str, str]]] = defaultdict(set)
    for form, upos in dict.fromkeys((word.form, word.upos) for word in words):
        for reading in morphology.readings(form) if morphology else ():
            if family(reading.upos) == family(upos):
                tags["VERB" if upos == "AUX" else upos].update(reading.feats.items())

    def varied(upos: str, names: Iterable[str]) -> list[str]:
        counts = Counter(name for name, _ in tags[upos])
        return [name for name in names if counts[name] > 1]

    # What the lexicon alone tells apart, such as the declensions of German adjectives.
    known = {*TAGGED_FEATURES, *(name for word in words for name in word.feats)}
    own = varied("ADJ", sorted({name for name, _ in tags["ADJ"]} - known - {"Other"}))
    inflects = {upos: varied(upos, [*names, *own]) for upos, names in _MAY_VARY.items()}
    nouns = [word for word in words if word.upos == "NOUN" and word.index]
    values = {
        "code": code,
        "name": _name(code),
        "common_words": " ".join(common_words(trees)),
        "capitalizes_nouns": sum(w.form[0].isupper() for w in nouns) > _USUAL * len(nouns),
        "conjugates": varied("VERB", _CONJUGATION),
        "own_features": own,
    }
    tables: dict[str, dict[str, object]] = {
        "inflects": {upos: names for upos, names in inflects.items() if names},
        "cases": dict(plain_cases(words)),
        "contractions": dict(_contractions(trees)),
    }
    lines = [_HEAD, *(f"{key} = {toml_value(value)}" for key, value in values.items())]
    for name, table in tables.items():
        rows = [f"{toml_key(key)} = {toml_value(value)}" for key, value in table.items()]
        lines += ["", f"[{name}]", *rows]
    return "\n".join(lines) + "\n"


def toml_key(key: str) -> str:
    return (
        key
        if key.isascii() and key.replace("_", "").replace("-", "").isalnum()
        else toml_value(key)
    )


def toml_value(value: object) -> str:
    if isinstance(value, dict):
        pairs = ", ".join(f"{toml_key(key)} = {toml_value(item)}" for key, item in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    # JSON's strings, lists and truth values are TOML's too, but for this one character.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _name(code: str) -> str:
    try:
        return Locale.parse(code).english_name or code
    except UnknownLocaleError:
        return code


def plain_cases(words: Iterable[Word]) -> Iterable[tuple[str, str]]:
    """Give the usual case of a noun with no preposition, by its relation."""
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for word in words:
        if word.upos == "NOUN" and "Case" in word.feats and not word.dependents("case", "nummod"):
            seen[word.relation][word.feats["Case"]] += 1
    for relation in ("nsubj", "obj", "nmod"):
        for case, count in seen[relation].most_common(1):
            if count >= max(_LEAST_SIGHTINGS, 0.6 * seen[relation].total()):
                yield relation, case


def _contractions(trees: Sequence[Tree]) -> Iterable[tuple[str, str]]:
    """Find the tokens that the treebank nearly always splits, and into the same words."""
    splits: dict[str, Counter[str]] = defaultdict(Counter)
    openers = set()
    for tree in trees:
        for first, last, token in tree.fused:
            parts = tree.text.words[first : last + 1]
            openers.add((token.lower(), parts[0].upos))
            splits[token.lower()][" ".join(part.form.lower() for part in parts)] += 1
    # A whole token with the tag of its first word is no other word: that treebank does not split.
    tagged = ((word.form.lower(), word.upos) for word in words_of(trees))
    whole = Counter(form for form, upos in tagged if (form, upos) not in openers)
    for token, seen in sorted(splits.items()):
        ((words, count),) = seen.most_common(1)
        if token.isalpha() and count >= max(2, _USUAL * (seen.total() + whole[token])):
            yield token, words
