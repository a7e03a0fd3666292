"""Accuracy of the analysers and aligners against gold data."""

from collections import Counter
from collections.abc import Collection, Iterable

from depfix.core.interfaces import Link
from depfix.core.words import Text
from depfix.formats.tables import GoldAlignment


def parsing_scores(pairs: Iterable[tuple[Text, Text]]) -> dict[str, float]:
    """Compare (gold, predicted) texts with the same words. LAS ignores relation subtypes."""
    counts: Counter[str] = Counter()
    total = 0
    for gold, predicted in pairs:
        for right, word in zip(gold, predicted, strict=True):
            attached = (right.head or right).index == (word.head or word).index
            total += 1
            counts["UPOS"] += right.upos == word.upos
            counts["lemma"] += right.lemma.lower() == word.lemma.lower()
            counts["UAS"] += attached
            counts["LAS"] += attached and right.relation == word.relation
    return {name: round(100 * count / total, 2) for name, count in counts.items()}


def alignment_scores(pairs: Iterable[tuple[GoldAlignment, Collection[Link]]]) -> dict[str, float]:
    """Give precision, recall and the alignment error rate of Och and Ney, as percentages."""
    predicted = sure = sure_found = possible_found = 0
    for gold, links in pairs:
        predicted, sure = predicted + len(links), sure + len(gold.sure)
        sure_found += len(gold.sure.intersection(links))
        possible_found += len(gold.possible.intersection(links))
    return {
        "precision": round(100 * possible_found / max(predicted, 1), 2),
        "recall": round(100 * sure_found / max(sure, 1), 2),
        "AER": round(100 - 100 * (sure_found + possible_found) / max(predicted + sure, 1), 2),
    }
