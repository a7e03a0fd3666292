"""What termbases say about a term: its status, its part of speech, and whether to translate it.

Tables and TBX use the same words for these. Only fields that are meant for them are read, never
a definition, a context or a comment.
"""

import re
from enum import IntEnum

from depfix.core.features import UPOS

PARTS_OF_SPEECH = {
    "NOUN": "noun",
    "PROPN": "properNoun",
    "VERB": "verb",
    "ADJ": "adjective",
    "ADV": "adverb",
}
_SPELLINGS = {word.lower(): upos for upos, word in PARTS_OF_SPEECH.items()} | {
    **{"n": "NOUN", "v": "VERB", "a": "ADJ", "name": "PROPN", "other": ""},
    **{upos.lower(): upos for upos in UPOS},
}
_REFUSED = re.compile(
    "forbidden|deprecated|rejected|obsolete|superseded|notrecommended|donotuse|dontuse"
    "|prohibited|banned|blacklisted|notallowed|nonterm"
)
_PREFERRED = re.compile("preferred|recommended|standardi[sz]ed|approved")
_ADMITTED = re.compile("admitted|allowed|accepted|permitted|synonym")
_KEEP = ("dnt", "donottranslate", "untranslatable", "nontranslatable", "notranslate")
_TICKS = ("✓", "✔", "☑", "✅", "+")


class Status(IntEnum):
    """Of two translations of one source, the one with the lower number is put in."""

    PREFERRED = 0
    UNMARKED = 1
    ADMITTED = 2
    REFUSED = 3


def squeezed(text: str) -> str:
    """Level the spellings of a name: `Do not use` and `doNotUse` both give `donotuse`."""
    return re.sub(r"[\W_]", "", text.lower())


def upos_of(written: str) -> str | None:
    """Read a part of speech as glossaries spell it. Return None if it is not understood."""
    return _SPELLINGS.get(squeezed(written)) if squeezed(written) else ""


def _is_yes(value: str) -> bool:
    return squeezed(value) in ("1", "x", "y", "yes", "true", "dnt") or value.startswith(_TICKS)


def _is_no(value: str) -> bool:
    return squeezed(value) in ("0", "n", "no", "false")


class Marks:
    """Gathers the marks of one term from the fields that describe it."""

    STATUS_FIELDS = frozenset(
        """status termstatus administrativestatus usagestatus approvalstatus processstatus
        normativeauthorization usage flags weblateflags terminfo""".split()
    )
    FIELDS = STATUS_FIELDS | {
        *_KEEP,
        *("forbidden", "preferred", "readonly", "translatable", "translationneeded"),
    }

    def __init__(self) -> None:
        self._statuses: set[Status] = set()
        self._keep = self._read_only = False
        self.unclear = ""
        """What is wrong with a field that may or may not bar the translation, if there is one."""

    def read(self, field: str, value: str) -> None:
        """Take note of a field. One that holds no marks is ignored."""
        field = squeezed(field)
        if field in self.STATUS_FIELDS:
            # "Usage" heads a status in some termbases, and an example sentence in others.
            if field != "usage" or len(value.split()) <= 3:
                for word in re.split("[,;|]", value):
                    self._read_word(squeezed(word))
        elif field in ("translatable", "translationneeded"):
            self._keep |= _is_no(value)
        elif field in self.FIELDS and (_is_yes(value) or squeezed(value) == field):
            self._read_word(field)
        elif field in (*_KEEP, "forbidden") and squeezed(value) and not _is_no(value):
            # A spreadsheet saves TRUE and FALSE in its user's language.
            self.unclear = f"under '{field}', '{value}' is neither yes nor no"

    def _read_word(self, word: str) -> None:
        self._keep |= word in _KEEP
        self._read_only |= word == "readonly"
        for status, pattern in (
            (Status.REFUSED, _REFUSED),
            (Status.PREFERRED, _PREFERRED),
            (Status.ADMITTED, _ADMITTED),
        ):
            if pattern.match(word):
                self._statuses.add(status)

    @property
    def status(self) -> Status:
        return max(self._statuses, default=Status.UNMARKED)

    def keeps_source(self, has_target: bool) -> bool:
        """A read-only entry that has a translation is only locked against changes."""
        return self._keep or (self._read_only and not has_target)
