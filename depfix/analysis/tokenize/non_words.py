"""Patterns for what stands in a line but is not a word of any language.

A *placeholder* is filled in by a program, so a translation must have the same ones as its source.
A *literal* is typed as it stands: an option, a path, an identifier. Both are *opaque*: each is
one word of the line, which no rule edits, capitalises or takes for a term.
"""

import re

TAG = re.compile(r"</?[^\W\d][\w:.-]{0,50}(?:\s[^<>]{0,500})?/?>")

_NESTED = r"\{(?>(?:[^{}]|\{(?>(?:[^{}]|\{[^{}]*+\})*)\})*)\}"
# Nothing stands before this place but a space, an opening bracket or a quotation mark.
_FREE = r"""(?<![^\s(\[|>"'`„“‚‘«»])"""
_PRINTF = r"(?<!\d)%(?:\d+\$|\(\w+\)|<\w+>)?[-+0#']?(?:\d*|\*)(?:\.(?:\d+|\*))?(?:ll?|hh?|[zjtL])?"

PLACEHOLDER = re.compile(
    "|".join(
        [
            r"\{\{[^{}]{0,100}\}\}",
            r"[$%#]?(?<!\\)\{[^{}\s]{0,100}\}",
            r"\{ [$-][\w-]{1,50} \}",  # Fluent
            # An ICU message is sealed whole: its branches are not parts of the sentence around it.
            rf"\{{\s*\w{{1,50}}\s*,(?:[^{{}}]|{_NESTED}){{0,2000}}+\}}",
            r"\[\[ ?[^\[\]\s]{1,100} ?\]\]",
            r"(?<!\w)__[^\W_]\w{0,60}?__(?!\w)",
            r"<%[=-]?[^%<>]{1,100}%>",
            r"(?<!\d)%(?:[^\W\d]\w{2,50}%(?![a-z])|#@\w{1,50}@)",  # %NAME%, and Apple's %#@name@
            # A unit may follow, as in %dkB.
            rf"{_PRINTF}(?:[sdifuxXgc@](?![^\W\d_])|[sduf](?![^\W\d_]{{4}}))",
            r"(?<!\d)%(?:\d+\$)?\d*<\w{1,50}>",  # %<PRIuMAX>
            r"(?<!\d)%L?(?:[1-9]|n)(?![\w$]|\.\d)",  # Qt
            r"(?<![\w$])\$(?:t?\([\w.:-]{1,100}\)|[A-Za-z_]\w{1,50}\$?)",
            # :name, but not a word in capitals after a colon, as in "[HOST][:PORT]".
            rf"{_FREE}:(?![A-Z\u0410-\u042f]{{2}})[^\W\d]\w{{1,50}}+(?!:\w)",
        ]
    )
)

_NAME = r"[A-Za-z_][A-Za-z0-9_-]{0,60}+"
_PATH_END = r"(?:[\w.*~+/\\-]{0,200}[\w*/\\])?"
_VALUE = r"""(?:"[^"\n]{0,100}"|[^\s<>"„“”«»]{0,200}[^\s<>"„“”«»'‘’.,;:!?)\]])"""
_EXTENSIONS = "txt|pdf|docx?|xlsx?|csv|json|xml|html?|md|png|jpe?g|svg|zip|exe|log|ya?ml|conf|ini"

OPTION = re.compile(
    rf"{_FREE}(?:--[^\W_][\w-]{{0,60}}+(?:\[={_VALUE}\]|={_VALUE})?"
    # A dash before a capital, or at the start of a line, more often opens a line of dialogue.
    rf"|-(?:[a-z][a-z0-9-]{{0,60}}+|(?<=.-)[A-Z]|[A-Z](?=,|  |$))(?![\w'’])(?:={_VALUE})?)"
)
_OPENED_BY_A_SIGN = [
    TAG.pattern,
    PLACEHOLDER.pattern,
    OPTION.pattern,
    r"&(?:[A-Za-z][A-Za-z0-9]{1,30}|#\d{1,7}|#[xX][0-9A-Fa-f]{1,6});",
    r"@[-,.]@",
    r"(?<![\w`])`[^`'\s][^`\n]{0,200}+`(?![\w`])",  # Code in Markdown
    r"(?<![\d%])%[-_0^]?\d*:*[EO]?[A-Za-z](?![^\W\d_])",  # Dates, as in %Y
    rf"{_FREE}(?:(?:~|\.\.?)?/\.?[A-Za-z_]|\\\\\w){_PATH_END}(?!\w)",
    rf"{_FREE}(?:\*\.\w|\.[a-z]{{2}}){_PATH_END}(?!\w)",  # *.c and .profile
    r"\\[nrt]",
    r"(?<![\w@&#])[@#][^\W\d]\w{1,60}+(?!@)",  # A user's handle, or a hashtag
]
_ADDRESSES = [
    r"(?:(?:https?|ftp|file|ssh)://|www\.)[^\s<>\"„“”]*[^\s<>\"„“”.,;:!?)\]']",
    r"(?<![\w.+-])[\w.+-]{1,64}+@[\w-]+(?:\.[\w-]+)+",
]
_OPENED_LIKE_A_WORD = [
    rf"[^\W\d][\w.-]{{0,60}}+={_VALUE}",
    rf"[A-Za-z]:\\{_PATH_END}",
    rf"(?:[\w.-]{{1,60}}+[/\\]){{0,10}}[\w.-]{{1,60}}\.(?:{_EXTENSIONS})(?!\w)",
    # main.c, src/os.path and std::map, but not "e.g." or "s.r.o."
    rf"(?:{_NAME}/){{0,10}}(?=\w\w){_NAME}(?:\.[a-z][A-Za-z0-9_]*+|::{_NAME}){{1,10}}+"
    r"(?:\(\))?(?!\w)",
    rf"{_NAME}\(\)",
    rf"(?:{_NAME}/){{2,10}}+(?!\w)",
    # An identifier, or a label with the key of its menu: max_size, _Open, Sa&ve.
    r"(?=\w{0,60}[^\W\d_])[^\W_]{0,60}+_\w*+",
    r"[^\W\d]{1,40}+&(?![A-Z])[^\W\d]{1,40}+(?![\d;])",
]
# The two look-aheads spare an ordinary word the trial of each pattern.
OPAQUE = re.compile(
    rf"(?=[^\w\s]|_)(?:{'|'.join(_OPENED_BY_A_SIGN)})"
    rf"|(?=[^\W_]{{0,64}}+[-+_=./\\:(&@]\S|[^\W_]{{1,60}}+_)"
    rf"(?:{'|'.join(_ADDRESSES)}|(?<![\w./\\-])(?:{'|'.join(_OPENED_LIKE_A_WORD)}))"
)

MAY_BE_OPAQUE = re.compile(
    r"[<{%&@#$_=`\\\[(:/.-]"
    r"(?:(?<=[<{%&@#$_=`\\])|(?<=\[)\[|(?<=\()\)|(?<=:)[:/]|(?<=\.)[a-z]|(?<=www\.)|(?<=\*\.)"
    r"|(?<=[:/-])(?<!\w.)[\w.-]|(?<=/)(?!\w))"
)
"""A quick test that every line with something opaque passes, and few others do."""

_COUNT = re.compile(r"(?!.*(?:,\s*(?:plural|select)|\\))(?:%.*[^c]|[{\[_$:#<].*)", re.DOTALL)


def may_be_count(form: str) -> bool:
    """Tell a placeholder that a program could fill with a number."""
    return bool(_COUNT.fullmatch(form) and PLACEHOLDER.fullmatch(form))


_AT_HOME_IN_PROSE = re.compile(r"[&@]|#\w|\w+://|www\.|.*@|[\w-]+(?:\.[a-z]{2,})+$|\{\\|[^\W_]*$")


def is_syntax(form: str) -> bool:
    """Tell an opaque word of a program's text from an address, entity or hashtag in prose."""
    return not _AT_HOME_IN_PROSE.match(form) and OPAQUE.search(form) is not None
