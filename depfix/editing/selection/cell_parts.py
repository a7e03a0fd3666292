"""How the encoder's head scores a cell: by its feature values, their pairs, and its ending.

The parts are named in Universal Dependencies terms, so one head serves several languages.
"""

from collections.abc import Sequence

import numpy as np

from depfix.core.features import Cell, Features, family
from depfix.networks.archive import Array
from depfix.networks.embedding import feature_hashes

ENDING_SLOTS = 1 << 14


def tag_parts(tag: Features) -> list[str]:
    """List a tag's values, their pairs with its number, and the whole: rare tags share these."""
    items = [f"{name}={value}" for name, value in tag.items()]
    pairs = [f"{a}&{b}" for a in items for b in items if a < b and "Number=" in a + b]
    return [*items, *pairs, f"whole:{tag}"]


def ending_slots(cells: Sequence[Cell]) -> Array:
    """Hash each cell's ending, which tells apart two spellings of the same cell."""
    names = [f"{family(upos)}|{form[-3:]}|{feats.get('Case')}" for form, upos, feats in cells]
    return (feature_hashes(names) % ENDING_SLOTS).astype(np.int32)
