"""`depfix transliterate`"""

from typing import Annotated

import typer

from depfix.cli import console, options
from depfix.core.errors import unknown
from depfix.editing.transliteration.names import transliterate_line
from depfix.formats.files import read_lines


@options.with_groups
def transliterate(
    pair: options.Pair,
    plugins: options.Plugins,
    text: options.TextFile = None,
    scheme: Annotated[
        str | None, typer.Option(help="A table, such as official. Default: the learned model.")
    ] = None,
    output: options.Output = None,
    encoding: options.Encoding = None,
) -> None:
    """Spell names in the target's script. Words are taken as they stand, not lemmatised.

    Example: echo Чайковский | depfix transliterate --pair ru-en
    """
    registry = plugins.registry
    transliterator = registry.transliterator(pair, scheme) if registry.schemes(pair) else None
    if transliterator is None:
        raise unknown("pair of scripts", pair, filter(registry.schemes, registry.pairs))
    with console.open_output(output) as out:
        for line in read_lines(options.input_path(text), encoding):
            out.write(line.with_text(transliterate_line(transliterator, line.text)))
