"""The built-in formats. They register like any plugin's."""

from collections.abc import Callable
from functools import partial
from importlib import import_module

from depfix.core.interfaces import Document, Format, Request
from depfix.formats.documents import analysed, delimited, json_lines, sgml, text
from depfix.registry.hooks import hookimpl


def _reader(module: str, function: str) -> Callable[[Request], Document]:
    """Import a reader, and the parser that it needs, only when a file is of its format."""

    def read(request: Request) -> Document:
        found = getattr(import_module(f"depfix.formats.documents.{module}"), function)
        document: Document = found(request)
        return document

    return read


_read_xml = _reader("xml_formats", "read_xml")
_bilingual = partial(Format, holds_source=True)

FORMATS = (
    Format("text", [".txt"], partial(text.read_parallel, text.read_plain), by_line=True),
    Format("conllu", [".conllu"], partial(text.read_parallel, analysed.read_conllu)),
    Format("sgml", sgml.SUFFIXES, sgml.read_sgml),
    _bilingual("bars", [".bars", ".bitext"], text.read_bars, by_line=True),
    _bilingual("tsv", [".tsv", ".tab"], partial(delimited.read_table, "\t;,"), by_line=True),
    _bilingual("csv", [".csv"], partial(delimited.read_table, ",;\t"), by_line=True),
    _bilingual("jsonl", [".jsonl", ".ndjson"], json_lines.read_json_lines, by_line=True),
    _bilingual("xml", [".xml"], _read_xml),
    _bilingual("xliff", [".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff"], _read_xml),
    _bilingual("tmx", [".tmx"], _read_xml),
    _bilingual("po", [".po", ".pot"], _reader("bilingual.gettext", "read_po")),
    _bilingual("qt", [".ts"], _read_xml),
    Format("android", [], _read_xml),
    Format("json", [".json", ".jsonc", ".arb"], _reader("resources.json_file", "read_json")),
    Format("yaml", [".yml", ".yaml"], _reader("resources.yaml_file", "read_yaml")),
    Format("properties", [".properties"], _reader("resources.properties", "read_properties")),
    Format("markdown", [".md", ".markdown", ".mdx"], _reader("prose.markdown", "read_markdown")),
    Format("html", [".html", ".htm", ".xhtml"], _reader("prose.html_file", "read_html")),
    Format("srt", [".srt"], _reader("prose.subtitles", "read_srt")),
    Format("vtt", [".vtt"], _reader("prose.subtitles", "read_vtt")),
)


@hookimpl
def register_formats(register: Callable[[Format], None]) -> None:
    for item in FORMATS:
        register(item)
