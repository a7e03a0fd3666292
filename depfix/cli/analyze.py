"""`depfix analyze`"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from depfix.cli import console, options
from depfix.core.errors import DepfixError
from depfix.core.journal import Journal
from depfix.core.words import Text
from depfix.editing.glossary.treelets import collapse
from depfix.editing.word_choice.compositionality import expressions
from depfix.editing.word_choice.senses import Frequency, representative
from depfix.formats.files import read_lines
from depfix.formats.lexicons.wordnets import read_wordnet
from depfix.formats.trees.conllu import format_conllu
from depfix.formats.trees.factored import format_factored, read_frequencies
from depfix.pipeline import fits, tokenize, warn_too_long


class Layout(StrEnum):
    CONLLU = "conllu"
    FACTORED = "factored"


@options.with_groups
def analyze(
    plugins: options.Plugins,
    lang: Annotated[
        str | None, typer.Option("--lang", "-l", help="The language. Default: the pair's source.")
    ] = None,
    text: options.TextFile = None,
    output: options.Output = None,
    layout: Annotated[Layout, typer.Option("--format", help="What to write.")] = Layout.CONLLU,
    pair: Annotated[
        str | None, typer.Option("--pair", "-p", help="Whose target lemmas replace the words.")
    ] = None,
    wordnet: options.Wordnets = None,
    frequencies: Annotated[
        Path | None,
        typer.Option(help="Of the target's lemmas: a lemma and its count on each line."),
    ] = None,
    threshold: Annotated[
        float | None,
        typer.Option(
            "--collapse", min=0, max=1, help="Join expressions that are at most this compositional."
        ),
    ] = None,
    tokenized: options.Tokenized = False,
    encoding: options.Encoding = None,
) -> None:
    """Tag, lemmatise and parse text, and write CoNLL-U or Moses factors.

    Example: depfix analyze --lang cs mt.txt
    """
    if not (lang := lang or (pair and options.languages_in(pair)[0])):
        raise DepfixError("give the language as --lang.")
    if threshold is not None and not wordnet:
        raise DepfixError("--collapse needs --wordnet, which lists the expressions.")
    replacing = bool(wordnet) and layout is Layout.FACTORED
    if replacing and not (pair and pair.startswith(f"{lang}-")):
        raise DepfixError(
            f"to replace words by target lemmas, give a --pair that starts with {lang}."
        )
    analyzer = plugins.registry.analyzer(lang)
    options.refuse_overwriting([output], [text, frequencies, *(wordnet or ())])
    senses = read_wordnet(wordnet, pair if pair and replacing else lang) if wordnet else None
    frequency = _frequency(frequencies, plugins, pair if replacing else None)

    def written(words: Text, number: int) -> str:
        analyzer.analyze([words])
        for found in (
            list(expressions(senses, words, threshold)) if senses and threshold is not None else ()
        ):
            collapse(words, found, Journal())
        if layout is Layout.CONLLU:
            return format_conllu(words, number)
        lemmas = {w: representative(senses, frequency, words, w) for w in words} if senses else {}
        return format_factored(words, {word: lemma for word, lemma in lemmas.items() if lemma})

    with console.open_output(output) as out:
        lines = (line.text for line in read_lines(options.input_path(text), encoding))
        for number, line in enumerate(console.with_progress(lines, "Analysing", bool(output)), 1):
            (words,) = tokenize(analyzer, [line], tokenized)
            if fits(words):
                out.write(written(words, number).encode())
            else:
                warn_too_long(number)
                # A decoder's input must keep its lines in step.
                out.write(format_factored(words, {}).encode() * (layout is Layout.FACTORED))


def _frequency(path: Path | None, plugins: options.Plugins, pair: str | None) -> Frequency:
    if path is None and pair and (model := plugins.registry.translation_model(pair)):
        return model.count
    counts = read_frequencies(path) if path else {}
    return lambda lemma: counts.get(lemma.lower(), 0)
