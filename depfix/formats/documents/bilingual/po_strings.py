"""The quoted strings of a PO file, with C's escapes."""

import codecs
import re
from collections.abc import Iterator

from depfix.formats.documents.fields import TAG_STAND_IN, Field, Kind, Span

STRING = r'"(?>(?:[^"\\\n]+|\\[^\n]|\\\r?\n)*)"'
_BYTE = r"\\(?:[0-7]{1,3}|x[0-9a-fA-F]+)"
_JOIN = r'"\s*"|\\\r?\n'
_ESCAPE = re.compile(rf"(?P<byte>{_BYTE})|(?P<join>{_JOIN})|\\.")
_CONTROLS = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))
_SPELT = {ord(letter): f"\\{name}" for name, letter in _CONTROLS.items()}
_SPELT |= {ord('"'): '\\"', ord("\\"): "\\\\"}
_CONTENT = re.compile(rf"{STRING}(?>(?:\s*{STRING})*)")


class PoField(Field):
    """The content of one string or of several in a row, without the outermost quotes."""

    def __init__(self, raw: str, encoding: str) -> None:
        self._encoding = encoding
        self.lay_out(raw, self._spans(raw))

    def _spans(self, raw: str) -> Iterator[Span]:
        """Octal and hex escapes are bytes of the file's encoding, so a letter may take several."""
        decoder = codecs.getincrementaldecoder(self._encoding)("replace") if "\\" in raw else None
        unfinished: Span | None = None
        for match in _ESCAPE.finditer(raw):
            start, end = match.span()
            if decoder and unfinished and (start > unfinished.end or not match.lastgroup):
                decoder.reset()
                yield unfinished
                unfinished = None
            if decoder and match["byte"]:
                byte = int(match[0][2:], 16) if match[0][1] == "x" else int(match[0][1:], 8)
                letter = decoder.decode(bytes([byte & 0xFF]))
                whole = Span(
                    unfinished.start if unfinished else start, end, TAG_STAND_IN, Kind.CODE
                )
                unfinished = None if letter else whole
                if letter:
                    yield whole if "\ufffd" in letter else Span(whole.start, end, letter)
            elif unfinished:
                unfinished = unfinished._replace(end=end)
            else:
                yield Span(start, end, self._letters(match))
        if unfinished:
            yield unfinished

    @staticmethod
    def _letters(escape: re.Match[str]) -> str:
        return "" if escape["join"] else _CONTROLS.get(escape[0][1], escape[0][1])

    def spell(self, new: str, before: str, old: str) -> str:
        new = new.translate(_SPELT)
        if not self.raw.isascii() or all(span.letters.isascii() for span in self.spans):
            return new
        return re.sub(r"[^\x00-\x7f]", self._octal, new)

    def _octal(self, letter: re.Match[str]) -> str:
        return "".join(f"\\{byte:03o}" for byte in letter[0].encode(self._encoding, "ignore"))

    def reads_back(self, raw: str, text: str) -> bool:
        is_closed = _CONTENT.fullmatch(f'"{raw}"') is not None
        return is_closed and self.is_edited_as(PoField(raw, self._encoding), text)


class FirstPoField(PoField):
    """A string as release 0.1.0 read it, which took `\\305` for the three digits."""

    def _spans(self, raw: str) -> Iterator[Span]:
        for match in _ESCAPE.finditer(raw):
            if match["byte"] or match[0][1:] in ("a", "b", "f", "v"):
                yield Span(*match.span(), match[0][1:], Kind.CODE)
            else:
                yield Span(*match.span(), self._letters(match))

    def reads_back(self, raw: str, text: str) -> bool:
        return self.is_edited_as(FirstPoField(raw, self._encoding), text)
