"""Corpus metrics before and after post-editing, through sacreBLEU."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from sacrebleu.metrics.base import Metric
from sacrebleu.metrics.bleu import BLEU
from sacrebleu.metrics.chrf import CHRF
from sacrebleu.metrics.ter import TER
from sacrebleu.significance import PairedTest

from depfix.core.edits import Result
from depfix.evaluate.matches import Tally, changed_words, plain_tokens, plain_words, tally_rules


def _words_only(line: str) -> str:
    return " ".join(plain_tokens(line))


METRICS: dict[str, tuple[Callable[[], Metric], Callable[[str], str]]] = {
    "bleu": (lambda: BLEU(force=True), str),
    "bleu_words": (lambda: BLEU(tokenize="none", force=True), _words_only),
    "chrf": (CHRF, str),
    "ter": (TER, str),
}


@dataclass(frozen=True)
class Comparison:
    before: float
    after: float
    change: float
    p_value: float | None
    """By paired bootstrap resampling."""
    signature: str


def compare(
    name: str, references: Sequence[str], before: Sequence[str], after: Sequence[str], samples: int
) -> Comparison:
    """Score both texts by one of `METRICS`. With no samples, significance is not tested."""
    make, prepare = METRICS[name]
    metric = make()
    wanted, old, new = ([prepare(line) for line in text] for text in (references, before, after))
    p_value = None
    if samples and old != new:
        test = PairedTest([("old", old), ("new", new)], {name: metric}, [wanted], "bs", samples)
        signatures, results = test()
        ((key, signature),) = signatures.items()
        first, second = results[key]
        assert not isinstance(first, str) and not isinstance(second, str)
        scores, p_value = (first.score, second.score), round(second.p_value or 0.0, 4)
    else:
        scores = metric.corpus_score(old, [wanted]).score, metric.corpus_score(new, [wanted]).score
        signature = metric.get_signature()
    rounded = (round(float(score), 2) for score in (*scores, scores[1] - scores[0]))
    return Comparison(next(rounded), next(rounded), next(rounded), p_value, str(signature))


def gain_interval(
    references: Sequence[str], before: Sequence[str], after: Sequence[str], samples: int = 1000
) -> tuple[float, float]:
    """Give the 95% bootstrap interval of the change in `bleu_words`."""
    metric = BLEU(tokenize="none", force=True, effective_order=True)

    def counts(line: str, reference: str) -> list[int]:
        score = metric.sentence_score(_words_only(line), [_words_only(reference)])
        return [*score.counts, *score.totals, score.sys_len, score.ref_len]

    def bleu(totals: list[int]) -> float:
        return BLEU.compute_bleu(totals[:4], totals[4:8], totals[8], totals[9], "exp").score

    old, new = (np.array(list(map(counts, lines, references))) for lines in (before, after))
    draws = np.random.default_rng(1).integers(len(references), size=(samples, len(references)))
    gains = [bleu(new[rows].sum(0).tolist()) - bleu(old[rows].sum(0).tolist()) for rows in draws]
    low, high = np.percentile(gains, [2.5, 97.5])
    return float(low), float(high)


def edit_statistics(
    references: Sequence[str], before: Sequence[str], after: Sequence[str]
) -> dict[str, float | None]:
    """Say how much was changed, in percent, and how many changed words were right."""
    tally, words, lines_with_words = Tally(), 0, 0
    for reference, old, new in zip(references, before, after, strict=True):
        tally.add(reference, old, new)
        changed = changed_words(old, new) if old != new else 0
        words, lines_with_words = words + changed, lines_with_words + bool(changed)
    return {
        "lines_changed": round(100 * tally.fired / len(before), 1),
        "lines_with_words_changed": round(100 * lines_with_words / len(before), 2),
        "words_changed": round(100 * words / max(sum(len(plain_words(x)) for x in before), 1), 2),
        "better": tally.better,
        "worse": tally.worse,
        "precision": tally.precision,
    }


def scores(results: Sequence[Result], references: Sequence[str], samples: int) -> dict[str, Any]:
    """Give every metric, the statistics of the edits, and the table by rule."""
    logging.getLogger("sacrebleu").setLevel(logging.ERROR)
    before, after = [result.original for result in results], [result.text for result in results]
    tallies = tally_rules(results, references)
    return {
        "metrics": {
            name: asdict(compare(name, references, before, after, samples)) for name in METRICS
        },
        "edits": edit_statistics(references, before, after),
        "rules": {rule: asdict(t) | {"precision": t.precision} for rule, t in tallies.items()},
    }
