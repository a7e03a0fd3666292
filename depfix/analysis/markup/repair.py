"""Find the markup that an MT system damaged, by comparing with the source.

Markup is tags, placeholders, the options of commands, Markdown and ICU messages.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from depfix.analysis.markup import icu, markdown
from depfix.analysis.markup.icu import Piece
from depfix.analysis.tokenize.non_words import PLACEHOLDER, TAG

_NAME = re.compile(r"</?([^\s/>]+)")
_LONG_OPTION = r"(?<![^\s(\[\"'`„“«])--[^\W\d_][\w-]{0,60}+"
_VARIABLE = re.compile(f"{PLACEHOLDER.pattern}|{_LONG_OPTION}")
_MARKUP = re.compile(f"{TAG.pattern}|{_VARIABLE.pattern}")
# What a placeholder may have become, though no program would read it as one.
_VARIABLE_OR_WRECK = re.compile(
    rf"{_VARIABLE.pattern}|[$%#]?\{{[^{{}}]{{1,60}}\}}|\[\[[^\[\]]{{1,60}}\]\]|%\([^()]{{1,60}}\)[a-z]"
    r"|(?<![\d%])%(?:\d+\$)?[^\W\d_](?!\w)|(?<!\S)#(?!\S)|(?<![\w$])\$[^\W\d]\w{1,50}"
)
_MAY_HAVE_MARKUP = re.compile(r"[<{%$`]|\[\[|\]\(|\*\*|__|~~|--\w|(?<!\w):\w")
_POSITION = re.compile(r"(?<=%)\d+\$")
_LONGEST = 200
# The readers of documents write these in place of inline elements, which no edit may touch.
_STAND_INS = ("x", "{ph}")
_EMPTY_TAGS = ("br", "hr", "p", "li", "wbr")


class Differences(NamedTuple):
    missing: list[str]
    added: list[str]

    def __str__(self) -> str:
        sides = zip(self._fields, self, strict=True)
        told = "; ".join(f"{label} {', '.join(items)}" for label, items in sides if items)
        return f"the markup differs from the source's: {told}"


def repairs(source: str, line: str) -> list[Piece]:
    """List, in the order of the line, the pieces that are certain to restore its markup."""
    if not _MAY_HAVE_MARKUP.search(source):
        return []
    found = [*icu.mended(source, line), *markdown.mended(source, line)]
    source, line = icu.without_syntax(source), icu.without_syntax(line)
    spaced = list(_spaced_out(source, line))
    found += spaced or _renamed_tag(source, line)
    for start, end, _ in spaced:
        line = line[:start] + " " * (end - start) + line[end:]
    found += _renamed_variables(source, line, [piece.text for piece in spaced])
    kept: list[Piece] = []
    for piece in sorted(found):
        if not kept or kept[-1].end <= piece.start:
            kept.append(piece)
    return kept


def differences(
    source: str, line: str, made: Sequence[Piece] = (), counts: Sequence[int] | None = None
) -> Differences | None:
    """Say how the markup still differs once the repairs are made. Its order is free.

    `counts` are the numbers for which one form of a plural message is shown.
    """
    if not (_MAY_HAVE_MARKUP.search(source) or _MAY_HAVE_MARKUP.search(line)):
        return None
    for start, end, new in reversed(made):
        line = line[:start] + new + line[end:]
    ours, theirs = _inventory(line), _inventory(source)
    missing, added = list(theirs - ours), list(ours - theirs)
    # One side may spell its count out, as "One file" does.
    may_be_spelt = counts is not None and len(missing + added) == 1 and (added or len(counts) == 1)
    if may_be_spelt and PLACEHOLDER.fullmatch((missing + added)[0]):
        return None
    return Differences(missing, added) if missing or added else None


def _spaced_out(source: str, line: str) -> Iterator[Piece]:
    """Yield the places where markup of the source, missing from the line, stands with spaces."""
    taken = [match.span() for match in _MARKUP.finditer(line)]
    wanted = Counter(_MARKUP.findall(source))
    missing = wanted - Counter(line[start:end] for start, end in taken)
    taken = [(start, end) for start, end in taken if line[start:end] in wanted]
    for markup in sorted((m for m in missing if len(m) <= _LONGEST), key=lambda m: (-len(m), m)):
        found = [
            match
            for match in re.finditer(_with_spaces(markup), line)
            if match[0] != markup
            and not any(match.start() < end and start < match.end() for start, end in taken)
        ]
        # In "5 % s kartou" the percent sign belongs to the number.
        if len(found) > missing[markup]:
            found = [m for m in found if not line[: m.start()].rstrip()[-1:].isdigit()]
        if len(found) <= missing[markup]:
            taken += [match.span() for match in found]
            yield from (Piece(*match.span(), markup) for match in found)


def _with_spaces(markup: str) -> str:
    """Make the pattern of some markup with spaces in it. An option's dashes may have merged."""
    is_option = markup.startswith("--")
    pieces = re.findall(r"[^\W\d]+|\d+|\S", markup[2:] if is_option else markup)
    opening = r"(?<![\w-])(?:- ?-|[-–—]) ?" if is_option else r"(?<!\w)" * markup.startswith(":")
    boundary = r"(?!\w)" if markup[-1].isalnum() else ""
    return opening + "[ \u00a0]{0,2}".join(map(re.escape, pieces)) + boundary


def _tags(line: str) -> list[tuple[str, re.Match[str]]]:
    """List each tag's name, with the match of that name."""
    names = (_NAME.match(line, tag.start()) for tag in TAG.finditer(line))
    return [(name[1], name) for name in names if name]


def _renamed_tag(source: str, line: str) -> list[Piece]:
    """Give a tag its name back if exactly one name was lost, and exactly one took its place."""
    ours, theirs = _tags(line), _tags(source)
    counts = Counter(name for name, _ in ours), Counter(name for name, _ in theirs)
    new, lost = (set(a) - set(b) for a, b in (counts, counts[::-1]))
    if len(new) != 1 or len(lost) != 1 or not (new | lost).isdisjoint(_STAND_INS):
        return []
    (wrong,), (right,) = new, lost
    kinds = (
        [m.group()[1] == "/" for n, m in tags if n == name]
        for tags, name in ((ours, wrong), (theirs, right))
    )
    closings = next(kinds)
    # With no end and no attribute, "<name>" says what to type, and may be translated.
    is_metavariable = not any(closings) and f"<{right}>" in source and right not in _EMPTY_TAGS
    if closings != next(kinds) or is_metavariable:
        return []
    return [Piece(*match.span(1), right) for name, match in ours if name == wrong]


def _without_tags(line: str) -> str:
    return TAG.sub(lambda tag: " " * len(tag[0]), line)


def _name(variable: str) -> str:
    return "".join(filter(str.isalnum, variable)).lower()


def _frame(variable: str) -> str:
    """Reduce `{{count}}` to `{{}}`, and `%(user)s` to `%()`."""
    return re.sub(r"(?<=\w)[-.](?=\w)|[^\W_]|(?<=[^\W_])_(?=[^\W_])|\s", "", variable)


def _renamed_variables(source: str, line: str, restored: Sequence[str]) -> Iterator[Piece]:
    """Give a placeholder or an option its name back, where only one can be meant."""
    source, line = _without_tags(source), _without_tags(line)
    wanted = Counter(_VARIABLE.findall(source))
    given = {*wanted, *_VARIABLE_OR_WRECK.findall(source), *_STAND_INS}
    ours = list(_VARIABLE_OR_WRECK.finditer(line))
    # "%2$s" may rightly stand for "%s".
    missing = wanted - Counter(restored) - Counter(match[0] for match in ours)
    missing -= Counter(_POSITION.sub("", match[0]) for match in ours if match[0] not in given)
    strays = [m for m in ours if m[0] not in given and _POSITION.sub("", m[0]) not in given]
    if not strays or any(_POSITION.sub("", right) in line for right in missing if "$" in right[1:]):
        return
    for likeness in (_name, _frame):
        for right in [right for right in missing if right not in _STAND_INS]:
            rivals = [other for other in missing if likeness(other) == likeness(right)]
            found = [match for match in strays if likeness(match[0]) == likeness(right)]
            is_sole = len(rivals) == len({match[0] for match in found}) == 1
            if not is_sole or _is_as_good(right, found[0][0]):
                continue
            if likeness is _name or _may_be_renamed(right, found[0][0]):
                yield from (Piece(*match.span(), right) for match in found)
                strays = [match for match in strays if match not in found]
                del missing[right]
    # A decoder may keep nothing of a count but the sign that ICU has for one.
    if missing.total() == len(strays) == 1 and strays[0][0] == "#" and "count" in min(missing):
        yield Piece(*strays[0].span(), min(missing))


def _is_as_good(right: str, other: str) -> bool:
    """A shell reads `${HOME}` as `$HOME`, and `{a,b}` lists choices, which may be set otherwise."""
    is_braced = right.startswith("$") and other == f"${{{right[1:]}}}"
    return is_braced or right.count(",") > 1


def _may_be_renamed(right: str, wrong: str) -> bool:
    """`__word__` may be bold text, and `{name_genitive}` a variable that the program offers too."""
    is_bold = right.startswith("__") and re.fullmatch(r"[^\W\d_][a-z]*", right[2:-2])
    is_variant = len(_name(right)) > 1 and _name(wrong).startswith(_name(right)) and "_" in wrong
    return not (is_bold or is_variant)


def _inventory(line: str) -> Counter[str]:
    """Count the variables, the Markdown, and the tags with what encloses them."""
    messages, plain = icu.messages(line), _without_tags(icu.without_syntax(line))
    variables = [_POSITION.sub("", found) for found in _VARIABLE.findall(plain)]
    # `{n, number}` has a style that is the translator's to choose.
    variables = [re.sub(r"(?s)^(\{\s*\w+)\s*,.*", r"\1}", variable) for variable in variables]
    found = Counter(variables) + markdown.inventory(line)
    found.update(item for message in messages for item in icu.describe(message))
    enclosing: list[str] = []
    for name, match in _tags(line):
        if match.group()[1] == "/":
            found[f"</{name}>" + ("" if enclosing[-1:] == [name] else " out of order")] += 1
            enclosing = enclosing[:-1]
        else:
            found[f"<{name}>" + (f" inside <{enclosing[-1]}>" if enclosing else "")] += 1
            if f"</{name}>" in line[match.end() :]:
                enclosing.append(name)
    if messages:
        # Each language has its own number of branches, and any of them may name the count.
        counted = {f"{{{message.name.text}}}" for message in messages}
        return Counter(item for item in found if item not in counted)
    # A named variable or an option may be used again, or once for twice.
    for item in found:
        if re.match(r"--|[$%#]?\{+ ?[^\W\d]|%\(", item) and item not in _STAND_INS:
            found[item] = 1
    return found
