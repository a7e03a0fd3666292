"""Which column or key holds the source, the translation and the reference."""

import re
from collections.abc import Sequence

from depfix.core.interfaces import Request

ROLES = ("source", "translation", "reference")
_NAMES = (
    ("source", "src", "sourcetext", "original"),
    ("mt", "hypothesis", "hyp", "translation", "target", "tgt", "trg", "targettext", "output"),
    ("reference", "ref", "postedit", "pe"),
)
HINT = "Name them source and mt, or give --columns SOURCE,MT"


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def find_columns(names: Sequence[str], request: Request) -> list[int | None] | None:
    """Return the position of each role among the names, or None if they are no header."""
    plain = list(map(_plain, names))
    if request.columns:
        wanted = [[_plain(name)] if name else [] for name in request.columns]
    else:
        codes = request.pair.split("-") if request.pair else []
        wanted = [[*known, *codes[role : role + 1]] for role, known in enumerate(_NAMES)]
    found = [next((plain.index(n) for n in options if n in plain), None) for options in wanted]
    if request.columns and any(o and f is None for o, f in zip(wanted, found, strict=True)):
        return None
    found += [None] * (len(ROLES) - len(found))
    return None if found[1] is None else found
