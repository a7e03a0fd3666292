"""What the user, or the file, asks of a segment beyond correct grammar."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace

from depfix.core.errors import DepfixError, unknown

_CHOICES = {
    "formality": ("formal", "informal"),
    "speaker": ("female", "male"),
    "addressee": ("female", "male"),
}


@dataclass(frozen=True, slots=True)
class Directions:
    """A field that is None asks for nothing. Rules read these as `segment.directions`."""

    terms: Mapping[str, str] | None = None
    """From source term to target term. They win over the run's glossary."""
    formality: str | None = None
    speaker: str | None = None
    addressee: str | None = None
    counts: tuple[int, ...] | None = None
    """For one form of a plural message: some of the numbers for which it is shown."""

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) is not None and value not in choices:
                raise unknown(name, value, choices)
        if self.terms is not None:
            if not isinstance(self.terms, Mapping):
                raise DepfixError("terms must be an object from source term to target term.")
            for term in self.terms.items():
                if not all(isinstance(side, str) and side.strip() for side in term):
                    raise DepfixError(
                        f"both sides of a term must be text, but {term[0]!r} has {term[1]!r}."
                    )

    def over(self, defaults: "Directions") -> "Directions":
        """Fill in from `defaults` whatever these leave open."""
        given = {field.name: getattr(self, field.name) for field in fields(self)}
        return replace(defaults, **{name: v for name, v in given.items() if v is not None})


NO_DIRECTIONS = Directions()
