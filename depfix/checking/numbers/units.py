"""Units and currencies: what each measures, its size, and the symbols that all languages share."""

from typing import NamedTuple

MONEY, SHARE, TEMPERATURE, TIME = "money", "share", "temperature", "time"


class Measure(NamedTuple):
    dimension: str
    size: float = 0
    """In the base unit of its dimension. A currency has no fixed size."""
    symbols: str = ""
    """A list, as in a `Wording`."""


UNITS = {
    "percent": Measure(SHARE, 1, "% ％"),
    "permille": Measure(SHARE, 0.1, "‰"),
    "dollar": Measure(MONEY, 0, r"\$ usd us\$ aud cad"),
    "euro": Measure(MONEY, 0, "€ eur"),
    "sterling": Measure(MONEY, 0, "£ gbp"),
    "yen": Measure(MONEY, 0, "¥ jpy cny"),
    "rouble": Measure(MONEY, 0, "₽ rub"),
    "crown": Measure(MONEY, 0, "czk sek nok dkk"),
    "lev": Measure(MONEY, 0, "bgn"),
    "franc": Measure(MONEY, 0, "chf"),
    "rupee": Measure(MONEY, 0, "₹ inr"),
    "millimetre": Measure("length", 0.001, "mm"),
    "centimetre": Measure("length", 0.01, "cm"),
    "metre": Measure("length", 1, "m"),
    "kilometre": Measure("length", 1000, "km"),
    "inch": Measure("length", 0.0254, '″ "'),
    "foot": Measure("length", 0.3048, "′ '"),
    "yard": Measure("length", 0.9144),
    "mile": Measure("length", 1609.3),
    "hectare": Measure("area", 10_000, "ha"),
    "acre": Measure("area", 4047),
    "microgram": Measure("mass", 1e-6, "µg μg mcg"),
    "milligram": Measure("mass", 0.001, "mg"),
    "gram": Measure("mass", 1, "g"),
    "kilogram": Measure("mass", 1000, "kg"),
    "tonne": Measure("mass", 1e6),
    "ounce": Measure("mass", 28.35),
    "pound": Measure("mass", 453.6),
    "stone": Measure("mass", 6350),
    "millilitre": Measure("volume", 0.001, "ml"),
    "litre": Measure("volume", 1, "l"),
    "fluid ounce": Measure("volume", 0.0296),
    "cup": Measure("volume", 0.24),
    "pint": Measure("volume", 0.52),
    "gallon": Measure("volume", 4.1),
    "celsius": Measure(TEMPERATURE, 0, "°c ℃"),
    "fahrenheit": Measure(TEMPERATURE, 0, "°f ℉"),
    "degree": Measure(TEMPERATURE, 0, "°"),
    "second": Measure(TIME, 1 / 60),
    "minute": Measure(TIME, 1, "min"),
    "hour": Measure(TIME, 60, "h"),
    "day": Measure(TIME, 1440),
    "week": Measure(TIME, 10_080),
    "month": Measure(TIME, 43_800),
    "year": Measure(TIME, 525_600),
    "decade": Measure(TIME, 5_256_000),
    "century": Measure(TIME, 52_560_000),
}

# A translator rounds what they convert.
_TOLERANCE = 0.2
_DEGREES_OF_TOLERANCE = 3


def converts(value: float, unit: str, other_value: float, other_unit: str) -> bool:
    """Tell whether two amounts in different units could be the same amount."""
    one, other = UNITS[unit], UNITS[other_unit]
    if one.dimension != other.dimension or (unit == other_unit != "degree"):
        return False
    if one.dimension == MONEY:
        return value != other_value
    if one.dimension == TEMPERATURE:
        pairs = (value, other_value), (other_value, value)
        return any(abs((f - 32) / 1.8 - c) <= _DEGREES_OF_TOLERANCE for f, c in pairs)
    # Lengths may be squared or cubed by a word that stands before or after the unit.
    powers = (1, 2, 3) if one.dimension == "length" else (1,)
    amounts = ((value * one.size**n, other_value * other.size**n) for n in powers)
    return any(abs(a - b) <= _TOLERANCE * max(abs(a), abs(b)) for a, b in amounts)
