"""The aligner of last resort, for a pair that has no other."""

from jellyfish import jaro_winkler_similarity

from depfix.core.interfaces import Link
from depfix.core.spelling import fold
from depfix.core.words import Text

_LEAST_SIMILARITY = 0.85
_SHORTEST_COGNATE = 4


class SpellingAligner:
    """Links names, numbers, punctuation and cognates: words that are spelt much alike."""

    def align(self, source: Text, target: Text) -> list[Link]:
        scored = []
        for left in source:
            for right in target:
                a, b = fold(left.form), fold(right.form)
                if min(len(a), len(b)) >= _SHORTEST_COGNATE:
                    similarity = jaro_winkler_similarity(a, b)
                else:
                    similarity = float(a == b and not a.isalpha())
                if similarity >= _LEAST_SIMILARITY:
                    distance = abs(left.index / len(source) - right.index / len(target))
                    scored.append((distance / 10 - similarity, left.index, right.index))
        links: dict[int, int] = {}
        for _, i, j in sorted(scored):
            if i not in links and j not in links.values():
                links[i] = j
        return sorted(links.items())
