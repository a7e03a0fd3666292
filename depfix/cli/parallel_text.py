"""Parallel text with both sides analysed, for the commands that learn from it."""

from collections.abc import Collection, Iterator
from pathlib import Path

from depfix.analysis.align.decoder import candidate_links, phrase_pairs
from depfix.cli import console, options
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Link, Unit
from depfix.core.words import Text
from depfix.formats.files import in_step, read_texts
from depfix.formats.tables import parse_links
from depfix.pipeline import fits, tokenize, warn_too_long
from depfix.tree_research.concepts.alignment import SentencePair


def analysed_pairs(
    files: options.Input, plugins: options.Plugins, pair: str
) -> Iterator[SentencePair]:
    """Each side is analysed alone, unless it is CoNLL-U, so the pair needs no plugin."""
    languages = options.languages_in(pair)
    units = (part for part in files.document(plugins).parts if isinstance(part, Unit))
    streams: list[tuple[Path | None, Iterator[Unit | str]]] = [(files.mt, units)]
    if files.alignment:
        streams.append((files.alignment, read_texts(files.alignment)))
    for number, (unit, *links) in enumerate(
        console.with_progress(in_step(streams), "Analysing"), 1
    ):
        assert isinstance(unit, Unit)
        if unit.source is None:
            raise DepfixError("there is nothing to align with; give --source.")
        sides = zip(languages, (unit.source, unit.translation), strict=True)
        source, target = (_analysed(side, code, files, plugins) for code, side in sides)
        if not fits(source, target):
            warn_too_long(number)
            yield SentencePair(Text("", []), Text("", []))
            continue
        place = f"{files.alignment}:{number}"
        seeds = _seeds(unit, source, target, str(links[0]), place) if links else ()
        yield SentencePair(source, target, seeds)


def _analysed(side: str | Text, code: str, files: options.Input, plugins: options.Plugins) -> Text:
    if isinstance(side, Text):
        return side
    if not side.strip():
        return Text(side, [])
    analyzer = plugins.registry.analyzer(code)
    (text,) = tokenize(analyzer, [side], files.tokenized)
    analyzer.analyze([text] * fits(text))
    return text


def _seeds(unit: Unit, source: Text, target: Text, line: str, place: str) -> Collection[Link]:
    """Links count the words of CoNLL-U, and in plain text what stands between spaces."""
    if isinstance(unit.translation, Text):
        return parse_links(line, len(source), len(target), place)[0]
    links = parse_links(line, len(source.line.split()), len(target.line.split()), place)[0]
    return candidate_links(
        phrase_pairs(source.line, target.line, list(links)) or [], source, target
    )
