"""Choose among the language pairs that a bilingual file holds."""

from collections.abc import Iterable

from depfix.core.errors import DepfixError
from depfix.core.interfaces import Request

Languages = tuple[str | None, str | None]
"""Of the source and of the translation, as far as the file names them."""


def choose_pair(held: Iterable[Languages], request: Request) -> str | None:
    pairs = sorted({f"{first}-{second}" for first, second in held if first and second})
    if len(pairs) > 1 and request.pair not in pairs:
        raise DepfixError(f"{request.name}: holds {', '.join(pairs)}; choose one with --pair.")
    return request.pair if request.pair in pairs else next(iter(pairs), None)


def may_be(languages: Languages, pair: str | None) -> bool:
    """Tell whether a unit can be of the pair. A language that is not named can be any."""
    codes = pair.split("-") if pair else (None, None)
    return all(
        None in (own, code) or own == code for own, code in zip(languages, codes, strict=False)
    )
