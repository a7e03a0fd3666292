"""Draw projective trees from the dependency model with valence, for many sentences at once.

All the sentences have one length. Directions are 0 for left and 1 for right.
"""

import numpy as np

from depfix.networks.archive import Array


def sample_trees(attach: Array, stop: Array, root: Array, rng: np.random.Generator) -> Array:
    """Return each word's head, or -1.

    `attach` is by sentence, head and dependent. `stop` is by direction, by whether the head has a
    dependent there already, by sentence and by head. `root` is by sentence and word.
    """
    closed, going, arcs = _inside(attach, stop)
    count, size = root.shape
    words, heads = np.arange(size), np.full((count, size), -1)
    sentence = np.arange(count)
    top = _draw(root * closed[0][:, words, words] * closed[1][:, words, size - 1 - words], rng)
    # Each open span is a direction, a sentence, a head and a width.
    left, right = (0 * top, sentence, top, top), (0 * top + 1, sentence, top, size - 1 - top)
    spans = np.hstack([left, right])
    while (spans := spans[:, spans[3] > 0]).size:
        side, sentence, head, width = spans[:, :, None]
        step, reach = 2 * side - 1, words[: width.max() + 1]
        others, rest = (head + step * reach).clip(0, size - 1), (width - reach).clip(0)
        weights = arcs[side, sentence, head, reach] * closed[side, sentence, others, rest]
        far = _draw(weights * (reach <= width), rng)[:, None]
        dependent = head + step * far
        inner = closed[1 - side, sentence, dependent, (far - 1 - reach).clip(0)]
        near = _draw(going[side, sentence, head, reach] * inner * (reach < far), rng)[:, None]
        heads[sentence, dependent] = head
        parts = (
            (side, sentence, head, near),
            (1 - side, sentence, dependent, far - 1 - near),
            (side, sentence, dependent, width - far),
        )
        spans = np.concatenate(parts, axis=1)[..., 0]
    return heads


def _draw(weights: Array, rng: np.random.Generator) -> Array:
    totals = weights.cumsum(axis=1)
    drawn: Array = (totals > rng.random((len(totals), 1)) * totals[:, -1:]).argmax(axis=1)
    return drawn


def _inside(attach: Array, stop: Array) -> tuple[Array, Array, Array]:
    """Sum over the half trees of each head and width: those that stop, go on, and end in an arc."""
    count, size, _ = attach.shape
    closed, going, arcs, by_far_end = np.zeros((4, 2, count, size, size))
    closed[..., 0] = by_far_end[..., 0] = stop[:, 0]
    going[..., 0] = 1 - stop[:, 0]
    for width in range(1, size):
        ends = slice(width, size), slice(0, size - width)
        for side in (0, 1):
            heads, others = ends[side], ends[1 - side]
            inner = closed[1 - side, :, others, width - 1 :: -1]
            chance = attach.diagonal(width if side else -width, 1, 2)
            arcs[side, :, heads, width] = chance * np.einsum(
                "bhk,bhk->bh", going[side, :, heads, :width], inner
            )
            outer = by_far_end[side, :, others, width - 1 :: -1]
            whole = np.einsum("bhk,bhk->bh", arcs[side, :, heads, 1 : width + 1], outer)
            stopped = whole * stop[side, 1, :, heads]
            closed[side, :, heads, width] = by_far_end[side, :, others, width] = stopped
            going[side, :, heads, width] = whole - stopped
    return closed, going, arcs
