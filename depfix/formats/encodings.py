"""Tell a file's encoding from what it declares, and never guess in silence."""

import codecs

from depfix.core.errors import DepfixError

BOM = "\ufeff"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = ["cp1250", "cp1251", "cp1252", "iso8859_2", "koi8_r", "iso8859_5", "cp866"]
# These names would add a byte-order mark to every piece that is written.
_UNMARKED = {"utf-16": "utf-16-le", "utf-32": "utf-32-le", "utf-8-sig": "utf-8"}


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
    except LookupError as error:
        raise DepfixError(f"{name}: unknown encoding '{named}'.") from error
    codec = codecs.lookup(named).name
    is_utf8 = not sample.isascii() and 0 not in sample and _decodes(sample, "utf-8")
    return "utf-8" if is_utf8 else _UNMARKED.get(codec, codec)


def _decodes(sample: bytes, encoding: str) -> bool:
    try:
        codecs.getincrementaldecoder(encoding)().decode(sample)
    except UnicodeDecodeError:
        return False
    return True


def undecodable(name: str, line: int, error: UnicodeDecodeError, sample: bytes) -> DepfixError:
    """Make the error for bytes that do not fit, naming the encoding that `sample` looks like."""
    from charset_normalizer import from_bytes  # Only a failing run needs it.

    guesses = from_bytes(sample, cp_isolation=_CODE_PAGES, preemptive_behaviour=False)
    best = guesses.best()
    likely = best.encoding.replace("_", "-") if best else None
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
