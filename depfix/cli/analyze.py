"""`depfix analyze`"""

from depfix.cli import console, options
from depfix.formats.conllu import format_conllu
from depfix.formats.files import read_lines
from depfix.pipeline import fits, tokenize, warn_too_long


@options.with_groups
def analyze(
    lang: options.Lang,
    plugins: options.Plugins,
    text: options.TextFile = None,
    output: options.Output = None,
    tokenized: options.Tokenized = False,
    encoding: options.Encoding = None,
) -> None:
    """Tag, lemmatise and parse text, and write CoNLL-U.

    Example: depfix analyze --lang cs mt.txt
    """
    analyzer = plugins.registry.analyzer(lang)
    options.refuse_overwriting([output], [text])
    with console.open_output(output) as out:
        lines = (line.text for line in read_lines(options.input_path(text), encoding))
        for number, line in enumerate(console.with_progress(lines, "Analysing", bool(output)), 1):
            (words,) = tokenize(analyzer, [line], tokenized)
            if fits(words):
                analyzer.analyze([words])
                out.write(format_conllu(words, number).encode())
            else:
                warn_too_long(number)
