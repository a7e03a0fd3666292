"""Tell a file's encoding from what it declares, and never guess in silence."""

import codecs
import locale
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from depfix.analysis.morphology.wordlist import ListedForms
from depfix.core.errors import DepfixError

BOM = "\ufeff"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
# The code pages of each group of alphabets, the commonest first.
_FAMILIES = (
    ("cp1250", "iso8859-2", "cp852"),
    ("cp1251", "koi8-r", "iso8859-5", "cp866"),
    ("cp1252", "iso8859-15", "iso8859-1"),
    ("cp1253", "iso8859-7"),
    ("cp1254", "iso8859-9"),
    ("cp1257", "iso8859-13"),
)
# With no language to go by, more candidates would only make the guess worse.
_COMMONEST = ["cp1250", "cp1251", "cp1252", "iso8859-2", "koi8-r", "iso8859-5", "cp866"]
_languages: ContextVar[tuple[str, ...]] = ContextVar("languages", default=())
# These names would add a byte-order mark to every piece that is written.
_UNMARKED = {"utf-16": "utf-16-le", "utf-32": "utf-32-le", "utf-8-sig": "utf-8"}
# Python knows these names, but text read with them does not come back as the same bytes.
_NO_CHARACTER_SETS = ("idna", "punycode", "raw-unicode-escape", "unicode-escape", "utf-7")


def choose_encoding(sample: bytes, named: str | None, name: str) -> str:
    """A byte-order mark wins; then valid UTF-8, which no code page is by chance; then `named`."""
    for mark, encoding in _MARKS:
        if sample.startswith(mark):
            return encoding
    if named is None:
        if sample.count(0) > len(sample) // 4:
            likely = "utf-16-be" if sample[0] == 0 else "utf-16-le"
            raise DepfixError(
                f"{name}:1: holds NUL bytes. If it is {likely}, give --encoding {likely}."
            )
        return "utf-8"
    try:
        "".encode(named)
        codec = codecs.lookup(named).name
    except (LookupError, ValueError) as error:
        raise DepfixError(f"{name}: unknown encoding '{named}'.") from error
    if codec in _NO_CHARACTER_SETS:
        raise DepfixError(f"{name}: unknown encoding '{named}'.")
    is_utf8 = not sample.isascii() and 0 not in sample and _decodes(sample, "utf-8")
    return "utf-8" if is_utf8 else _UNMARKED.get(codec, codec)


def _decodes(sample: bytes, encoding: str) -> bool:
    try:
        codecs.getincrementaldecoder(encoding)().decode(sample)
    except UnicodeDecodeError:
        return False
    return True


@contextmanager
def expecting(languages: Iterable[str]) -> Iterator[None]:
    """Say which languages the files read meanwhile are in, for the advice on a code page."""
    token = _languages.set(tuple(languages))
    try:
        yield
    finally:
        _languages.reset(token)


def _usual_code_pages(language: str) -> tuple[str, ...]:
    """Python's table of locales knows that `cs`, say, was written in ISO 8859-2."""
    usual = locale.normalize(language).partition(".")[2].lower()
    return next((family for family in _FAMILIES if usual in family), ())


def _likely_code_page(sample: bytes) -> str | None:
    """Choose the code page that turns most of the sample into words of the expected languages."""
    from charset_normalizer import from_bytes  # Only a failing run needs it.

    languages = _languages.get()[::-1]  # The target is the likelier to need a code page.
    usual = [page for language in languages for page in _usual_code_pages(language)]
    word_lists = list(map(ListedForms, languages))
    spellings = set(re.findall(rb"[A-Za-z\x80-\xff]{2,}", sample))

    def known_words(page: str) -> int:
        words = (s.decode(page, "replace").strip("„“”«»…\xa0") for s in spellings)
        return sum(
            len(word)
            for word in words
            if not word.isascii()
            and any(word in known or word.lower() in known for known in word_lists)
        )

    pages = dict.fromkeys([*usual, *(page for family in _FAMILIES for page in family)])
    scores = {page: known_words(page) for page in pages if _decodes(sample, page)}
    if any(scores.values()):
        return max(scores, key=scores.__getitem__)
    own = list(_usual_code_pages(languages[0])) if languages else []
    isolated = [page.replace("-", "_") for page in own or _COMMONEST]
    best = from_bytes(sample, cp_isolation=isolated, preemptive_behaviour=False).best()
    return codecs.lookup(best.encoding).name if best else None


def undecodable(name: str, line: int, error: UnicodeDecodeError, sample: bytes) -> DepfixError:
    """Make the error for bytes that do not fit, naming the encoding that `sample` looks like."""
    likely = _likely_code_page(sample)
    advice = f"It looks like {likely}: give --encoding {likely}" if likely else "Give --encoding"
    return DepfixError(
        f"{name}:{line}: not valid {error.encoding.upper()} "
        f"(byte 0x{error.object[error.start]:02X}). {advice}, or save the file as UTF-8."
    )


def encode(text: str, encoding: str) -> bytes:
    try:
        return text.encode(encoding)
    except UnicodeEncodeError as error:
        raise DepfixError(
            f"an edit needs '{text[error.start]}', which {encoding} lacks; save the file as UTF-8."
        ) from error
