"""Dates and sums of money that were left in their English shape."""

import re

from depfix import Directions, Example, Segment, Word, rule
from depfix.toolkit import plural_slot

_YEAR = re.compile(r"1[5-9]\d\d|20[0-4]\d")
_YEAR_AFTER = {"v": "roce", "od": "roku", "do": "roku", "po": "roce"}
_MONTHS = frozenset(
    "leden únor březen duben květen červen červenec srpen září říjen listopad prosinec".split()
)
_CURRENCIES = {"$": "dolarů", "£": "liber", "€": "eur"}
_MAGNITUDES = frozenset({"tisíc", "milion", "milión", "miliarda", "bilion", "bilión"})


@rule(
    "year-noun",
    stage="words",
    needs=["source"],
    confidence=0.85,
    examples=[
        Example("Zemřel v 2010.", "Zemřel v roce 2010.", "He died in 2010."),
        Example("Stalo se to v 2010 případech.", source="It happened in 2010 cases."),
    ],
)
def year_noun(segment: Segment) -> None:
    """A year after a preposition is introduced by "rok"."""
    for year in segment.target:
        earlier, english = segment.target.before(year), year.counterpart
        if earlier is None or english is None or not _YEAR.fullmatch(year.form):
            continue
        noun = _YEAR_AFTER.get(earlier.lemma) if earlier.upos == "ADP" else None
        if noun and english.relation in ("obl", "nmod") and english.dependents("case"):
            with segment.change(f"“{year.form}” is a year") as change:
                added = change.insert(noun, year, year, "nmod", "NOUN")
                segment.reattach(added, year.head, year.deprel)
                segment.reattach(year, added, "nummod")
                segment.reattach(earlier, added, "case")
                change.replace(earlier, earlier.form[: len(earlier.lemma)])


@rule(
    "day-of-month",
    stage="surface",
    confidence=0.9,
    examples=[
        Example("Přijel 5 listopadu.", "Přijel 5. listopadu."),
        Example("Přijel 5. listopadu."),
    ],
)
def day_of_month(segment: Segment) -> None:
    """The day before a month is an ordinal, and so ends in a full stop."""
    for day in segment.target:
        month = segment.target.after(day)
        if month is None or month.lemma not in _MONTHS or month.form == month.lemma != "září":
            continue
        if (
            re.fullmatch(r"[1-9]|[12]\d|3[01]", day.form)
            and (day.gap or not day.index)
            and month.gap
        ):
            with segment.change(f"“{day.form}” is a day of the month") as change:
                change.replace(day, f"{day.form}.")


def _amount_after(sign: Word, segment: Segment) -> list[Word]:
    """Return a number with its separators and any word such as "milionů"."""
    words: list[Word] = []
    for word in segment.target.words[sign.index + 1 :]:
        following = segment.target.after(word)
        separator = word.form in ",." and not word.gap and following and not following.gap
        if (word.form[0].isdigit() and word.form[-1].isdigit()) or (
            words and separator and following and following.form.isdigit()
        ):
            words.append(word)
        else:
            return [*words, word] if words and word.lemma in _MAGNITUDES else words
    return words


@rule(
    "currency",
    stage="surface",
    confidence=0.8,
    examples=[
        Example("Zaplatil $ 50 za lístek.", "Zaplatil 50 dolarů za lístek."),
        Example("Dluží £7 milionů.", "Dluží 7 milionů liber."),
        Example("Zaplatil 50 $ za lístek."),
    ],
)
def currency(segment: Segment) -> None:
    """A currency sign before a sum becomes a word after it."""
    text = segment.target
    for sign in text:
        amount = _amount_after(sign, segment) if sign.form in _CURRENCIES else []
        earlier = text.before(sign)
        if not amount or (
            earlier and (earlier.form[-1].isdigit() or (not sign.gap and earlier.form.isalnum()))
        ):
            continue
        following = text.after(amount[-1])
        # After one to four the noun has other forms, and after a preposition other cases.
        small = len(amount) == 1 and len(amount[0].form) == 1 and amount[0].form < "5"
        oblique = earlier is not None and earlier.feats.get("Case") in ("Dat", "Loc", "Ins")
        if (small or oblique) and amount[-1].lemma not in _MAGNITUDES:
            continue
        if following and (
            following.form.startswith(("dolar", "lib", "eur", "mil", "bil"))
            or (not following.gap and following.form not in ',.;:)?!"')
        ):
            continue
        with segment.change(f"Czech names the currency “{sign.form}” after the sum") as change:
            change.insert(_CURRENCIES[sign.form], following, amount[-1], "nmod", "NOUN")
            change.delete(sign)


_FEW, _MANY = Directions(counts=(2, 3, 4)), Directions(counts=(0, 5, 6))
slot = plural_slot(
    Example("%d souborů", "%d soubory", "%d files", directions=_FEW),
    Example("%d nové zprávy", "%d nových zpráv", "%d new messages", directions=_MANY),
    Example("Jeden z %d souborů", source="One of %d files", directions=_FEW),
    Example("%d uživatelů je online", source="%d users are online", directions=_MANY),
)
