"""The code of template engines and site generators. To HTML and CommonMark it is text."""

import re
from bisect import bisect_right
from collections.abc import Iterable

from depfix.formats.documents.pairing import Block


def _between(opening: str, closing: str) -> str:
    """Match one tag. The search ends where another opens, so unclosed ones take linear time."""
    return rf"{opening}(?s:(?!{opening}).){{0,5000}}?{closing}"


TEMPLATE_TAG = "|".join(
    [
        _between(r"\{%", r"%\}"),  # Liquid and Jinja
        _between(r"\{#\s", r"#\}"),  # Jinja's comments
        _between("<%", "%>"),  # ERB and JSP
        _between(r"\{\{[<%]", r"[>%]\}\}"),  # Hugo
        _between(r"\{/\*", r"\*/\}"),  # MDX's comments
        r"<\?(?:php\b|=)(?s:.*?)(?:\?>|\Z)",
    ]
)

_NOT_HTML = re.compile(rf"{TEMPLATE_TAG}|\{{\{{[^{{}}]{{0,100}}\}}\}}")
_NAMES = "highlight|codeblock|code|comment|mermaid"
_CODE_SAMPLE = re.compile(
    rf"^[ \t]*(?:\{{%-?|\{{\{{[<%])\s*({_NAMES})\b(?![^\n]{{0,500}}/[>%]\}}\}})"
    r"(?s:.*?)(?:(?:\{%-?\s*end|\{\{[<%]\s*/\s*)\1\b|\Z)",
    re.MULTILINE,
)
_SIGNS = str.maketrans("<>\"'", "____")


def masked(text: str) -> str:
    """Hide from an HTML parser the signs in a template's code, such as the `>` of `<% a > b %>`."""
    return _NOT_HTML.sub(lambda code: code[0].translate(_SIGNS), text)


def outside_code_samples(text: str, blocks: Iterable[Block]) -> list[Block]:
    """Drop the blocks that reach between `{% highlight %}` and its end, or the like."""
    samples = [match.span() for match in _CODE_SAMPLE.finditer(text)] if "{" in text else []

    def is_outside(block: Block) -> bool:
        after = bisect_right(samples, block.start, key=lambda sample: sample[1])
        return after == len(samples) or block.start + len(block.field.raw) <= samples[after][0]

    return list(filter(is_outside, blocks))
