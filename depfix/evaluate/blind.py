"""The blind pairwise comparison of Rosa et al. (2012), section 6.2."""

import random
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations
from math import comb
from typing import Any

BETTER, WORSE, INDEFINITE = "better", "worse", "indefinite"

Verdicts = Mapping[int, str]
"""What one judge found the second system to be, by item."""


def draw(
    first: Sequence[str], second: Sequence[str], size: int | None, seed: int
) -> list[tuple[int, bool]]:
    """Pick differing lines in random order, each with whether its two versions are swapped."""
    rng = random.Random(seed)
    differing = [n for n, (a, b) in enumerate(zip(first, second, strict=True)) if a != b]
    chosen = rng.sample(differing, min(size or len(differing), len(differing)))
    return [(index, rng.random() < 0.5) for index in chosen]


def sign_test(better: int, worse: int) -> float:
    """Give the chance of at least this many wins if neither system were better."""
    total = better + worse
    return float(sum(comb(total, wins) for wins in range(better, total + 1)) / 2**total)


def agreement(pairs: Sequence[tuple[str, str]]) -> dict[str, float | None]:
    """Give two judges' share of equal verdicts, and Cohen's kappa."""
    if not pairs:
        return {"items": 0, "agreement": None, "kappa": None}
    observed = sum(a == b for a, b in pairs) / len(pairs)
    first, second = (Counter(verdicts) for verdicts in zip(*pairs, strict=True))
    chance = sum(first[verdict] * second[verdict] for verdict in first) / len(pairs) ** 2
    kappa = round((observed - chance) / (1 - chance), 3) if chance < 1 else None
    return {"items": len(pairs), "agreement": round(observed, 3), "kappa": kappa}


def summarize(judges: Mapping[str, Verdicts]) -> dict[str, Any]:
    counts = {}
    for name, verdicts in judges.items():
        tally = Counter(verdicts.values())
        counts[name] = {verdict: tally[verdict] for verdict in (BETTER, WORSE, INDEFINITE)} | {
            "p_value": float(f"{sign_test(tally[BETTER], tally[WORSE]):.3g}")
        }
    agreements = []
    for (one, first), (other, second) in combinations(judges.items(), 2):
        both = [(first[item], second[item]) for item in first if item in second]
        definite = [pair for pair in both if INDEFINITE not in pair]
        agreements.append(
            {"judges": [one, other], "all": agreement(both), "definite": agreement(definite)}
        )
    return {"judges": counts, "agreement": agreements}
