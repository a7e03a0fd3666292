"""The built-in formats. They register like any plugin's."""

from collections.abc import Callable
from functools import partial

from depfix.core.interfaces import Format
from depfix.formats.documents import (
    analysed,
    delimited,
    gettext,
    json_lines,
    sgml,
    text,
    xml_formats,
)
from depfix.registry.hooks import hookimpl

FORMATS = (
    Format("text", [".txt"], partial(text.read_parallel, text.read_plain), by_line=True),
    Format("conllu", [".conllu"], partial(text.read_parallel, analysed.read_conllu)),
    Format("bars", [".bars", ".bitext"], text.read_bars, by_line=True),
    Format("tsv", [".tsv", ".tab"], partial(delimited.read_table, "\t;,"), by_line=True),
    Format("csv", [".csv"], partial(delimited.read_table, ",;\t"), by_line=True),
    Format("jsonl", [".jsonl", ".ndjson"], json_lines.read_json_lines, by_line=True),
    Format("sgml", sgml.SUFFIXES, sgml.read_sgml),
    Format("xml", [".xml"], xml_formats.read_xml),
    Format("xliff", [".xlf", ".xliff", ".sdlxliff", ".mqxliff"], xml_formats.read_xml),
    Format("tmx", [".tmx"], xml_formats.read_xml),
    Format("po", [".po"], gettext.read_po),
)


@hookimpl
def register_formats(register: Callable[[Format], None]) -> None:
    for item in FORMATS:
        register(item)
