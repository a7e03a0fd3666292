"""`depfix glossary`"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from depfix.cli import console, options
from depfix.cli.parallel_text import analysed_pairs
from depfix.core.errors import DepfixError, unknown
from depfix.formats.glossaries.export import concepts_as_gf, concepts_as_tbx, concepts_as_tsv
from depfix.formats.glossaries.reader import read_glossary
from depfix.formats.outputs import make_folder, write_atomically
from depfix.formats.tables import format_links
from depfix.registry.embedded import rules_folder
from depfix.tree_research.concepts.alignment import Match, align_corpus
from depfix.tree_research.concepts.extraction import (
    Concept,
    extract_concepts,
    head_words,
    propagate,
)
from depfix.tree_research.concepts.patterns import TreePattern, read_patterns

app = typer.Typer(
    no_args_is_help=True, help="Extract glossaries from parallel text, and check them."
)

_panel = options.in_panel("Concepts")


class Export(StrEnum):
    TSV = "tsv"
    TBX = "tbx"
    PHARAOH = "pharaoh"
    GF = "gf"


@dataclass
class Extraction:
    to: Annotated[Export | None, _panel("Default: tbx for a .tbx output, or else tsv.")] = None
    criteria: Annotated[str | None, _panel("Use just these, separated by commas.")] = None
    pattern: Annotated[
        list[str] | None, _panel("noun-phrase, verb-phrase, predication or a TOML file.")
    ] = None
    max_words: Annotated[int, _panel("The longest phrase to keep; 0 keeps all.")] = 5
    min_count: Annotated[int, _panel("Keep only what was seen this often.")] = 1
    output: options.Output = None

    def matches(
        self, files: options.Input, plugins: options.Plugins, pair: str
    ) -> list[list[Match]]:
        options.refuse_overwriting([self.output], [files.source, files.mt, files.alignment])
        criteria = plugins.registry.criteria(pair)
        wanted = {name.strip() for name in self.criteria.split(",")} if self.criteria else None
        for name in sorted((wanted or set()) - {criterion.name for criterion in criteria}):
            raise unknown("criterion", name, (criterion.name for criterion in criteria))
        chosen = [criterion for criterion in criteria if not wanted or criterion.name in wanted]
        return list(align_corpus(list(analysed_pairs(files, plugins, pair)), chosen))

    def patterns(self) -> list[TreePattern]:
        built_in = {p.id: p for p in read_patterns(rules_folder("trees") / "concept-patterns.toml")}
        found: list[TreePattern] = []
        for name in self.pattern or ():
            if name not in built_in and not name.endswith(".toml"):
                raise unknown("pattern", name, [*built_in, "a .toml file"])
            found += [built_in[name]] if name in built_in else read_patterns(Path(name))
        return found

    def write(self, concepts: Sequence[Concept], languages: Sequence[str]) -> None:
        concepts = [concept for concept in concepts if concept.count >= self.min_count]
        if self.to is Export.GF:
            assert self.output is not None
            make_folder(self.output)
            name = re.sub("[^A-Za-z]", "", self.output.resolve().name.title()) or "Concepts"
            for file_name, module in concepts_as_gf(concepts, languages, name).items():
                with write_atomically(self.output / file_name) as file:
                    file.write(module.encode())
            return
        is_tbx = self.to is Export.TBX or (
            not self.to and self.output and ".tbx" in self.output.suffixes
        )
        with console.open_output(self.output) as out:
            out.write(
                (concepts_as_tbx if is_tbx else concepts_as_tsv)(concepts, languages).encode()
            )

    def __post_init__(self) -> None:
        if self.to is Export.GF and self.output is None:
            raise DepfixError("--to gf writes several modules; give a folder as --output.")


@app.command()
@options.with_groups
def extract(
    pair: options.Pair, files: options.Input, extraction: Extraction, plugins: options.Plugins
) -> None:
    """Align the trees of parallel text or CoNLL-U, and list the words and phrases that correspond.

    Example: depfix glossary extract --pair en-cs --source source.txt reference.txt -o terms.tsv
    """
    patterns, sentences = extraction.patterns(), extraction.matches(files, plugins, pair)
    if extraction.to is not Export.PHARAOH:
        concepts = extract_concepts(sentences, patterns, extraction.max_words)
        extraction.write(concepts, options.languages_in(pair))
        return
    with console.open_output(extraction.output) as out:
        for matches in sentences:
            aligned = {match.source: match.target for match in matches}
            shapes = (head_words(match, aligned) for match in matches if match.heads)
            links = {(a.index, b.index) for left, right in shapes for a in left for b in right}
            out.write(f"{format_links(links)}\n".encode())


@app.command("propagate")
@options.with_groups
def propagate_concepts(
    known: Annotated[Path, typer.Option(help="A glossary of the concepts that are known.")],
    known_pair: Annotated[str, typer.Option(help="Its languages. The first is the pair's first.")],
    pair: options.Pair,
    files: options.Input,
    extraction: Extraction,
    plugins: options.Plugins,
) -> None:
    """Find known concepts in a third language, from the same text or any other.

    Example: depfix glossary propagate --known cs.tsv --known-pair en-cs -p en-ru -s en.txt ru.txt
    """
    (first, second), (shared, third) = map(options.languages_in, (known_pair, pair))
    if first != shared or extraction.to is Export.PHARAOH:
        raise DepfixError(
            "both pairs must start with one language, and links cannot be propagated."
        )
    options.refuse_overwriting([extraction.output], [known])
    terms = read_glossary(known, known_pair, files.encoding, plugins.registry.languages.values())
    patterns, sentences = extraction.patterns(), extraction.matches(files, plugins, pair)
    found = extract_concepts(sentences, patterns, extraction.max_words)
    extraction.write(propagate(terms, found), [first, second, third])


@app.command()
@options.with_groups
def check(
    pair: options.Pair,
    glossaries: Annotated[
        list[Path], typer.Argument(metavar="GLOSSARY...", help="TSV, CSV, XLSX or TBX.")
    ],
    plugins: options.Plugins,
    encoding: options.Encoding = None,
) -> None:
    """Read glossaries as `fix` would, and print their terms.

    Example: depfix glossary check --pair en-cs terms.tsv
    """
    glossary = read_glossary(glossaries, pair, encoding, plugins.registry.languages.values())
    with console.open_output(None) as out:
        for term in glossary:
            row = "\t".join([term.source, term.target, term.upos, *term.admitted]).rstrip("\t")
            out.write(f"{console.printable(row)}\n".encode())
