"""What holds for every document format, whatever the file and whatever the edit."""

import json
import random
import re
import runpy
from pathlib import Path

import conllu
import html5lib
import javaproperties
import polib
import pytest
import srt
import webvtt
import yaml
from lxml import etree
from markdown_it import MarkdownIt

from depfix.core.interfaces import Request
from depfix.formats.recognition import recognise

FUZZER = runpy.run_path(str(Path(__file__).with_name("fuzz_documents.py")))


def tree(root):
    return [[str(e.tag), dict(e.attrib), e.text, e.tail] for e in root.iter()]


def xml(text):
    return tree(etree.fromstring(text.encode()))


def page(text):
    return tree(html5lib.parse(text, "lxml").getroot())


def android(text):
    def shown(string):
        assert not re.search(r"(?<!\\)(\\\\)*'", string or "")  # It would fail the build.
        return string and re.sub(r'\\(.)|"', lambda match: match[1] or "", string)

    return [[tag, marks, shown(inner), shown(tail)] for tag, marks, inner, tail in xml(text)]


def markdown(text):
    _, front, body = text.split("---\n", 2) if text.startswith("---") else ("", "", text)
    return [yaml.safe_load(front), page(MarkdownIt("gfm-like", {"linkify": False}).render(body))]


class AnyTag(yaml.SafeLoader):
    """The parser in Python, where the product uses the one in C."""


AnyTag.add_constructor("!secret", AnyTag.construct_scalar)

OTHER_PARSERS = {
    "sample.json": json.loads,
    "sample.yml": lambda text: yaml.load(text, AnyTag),
    "sample.properties": javaproperties.loads,
    "strings.xml": android,
    "sample.ts": xml,
    "sample.md": markdown,
    "sample.html": page,
    "sample.srt": lambda text: [[c.index, str(c.start), c.content] for c in srt.parse(text)],
    "sample.vtt": lambda text: [[c.start, page(c.text)] for c in webvtt.from_string(text)],
    "sample.po": lambda text: [[e.msgid, e.msgstr, e.msgstr_plural] for e in polib.pofile(text)],
    "sample.xlf": xml,
    "sample.xliff": xml,
    "sample.tmx": xml,
    "sample.sgm": xml,
    "sample.conllu": lambda text: [
        [s.metadata, [t["form"] for t in s]] for s in conllu.parse(text)
    ],
}
SAVED = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "no-final-newline": lambda text: text.rstrip().encode(),
}
each_format = pytest.mark.parametrize("name", OTHER_PARSERS)


@each_format
@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_open_text_is_edited_and_nothing_else_differs(sample, write, replace_in, name, save):
    path = write(name, save(sample(name)))
    assert replace_in(path, "no such text", "") == (path.read_bytes(), [])
    assert replace_in(path, "deštník", "deštníku") == (save(sample(name, "u")), [])


@each_format
def test_another_parser_reads_any_edit_as_it_was_meant(sample, write, replace_in, name):
    def dumped(text):
        return json.dumps(OTHER_PARSERS[name](text), ensure_ascii=False)

    path, chance, written = write(name, sample(name)), random.Random(name), 0
    awkward = [
        mark for mark in FUZZER["AWKWARD"] if name != "sample.conllu" or mark.split() == [mark]
    ]
    for mark in awkward:
        added = f"{mark}{chance.choice(awkward).strip()}u"
        output, warnings = replace_in(path, "deštník", f"deštník{added}")
        # Where a unit was left as it was, the file still holds the old word.
        places = re.escape(dumped(sample(name, "QQ")))
        spelt = re.escape(json.dumps(added, ensure_ascii=False)[1:-1])
        wanted = places.replace("QQ", f"(?:{spelt})?" if warnings else spelt)
        assert re.fullmatch(wanted, dumped(output.decode())), added
        written += not warnings
    assert written > len(awkward) // 2


@each_format
def test_a_damaged_file_is_refused_or_kept_whole(sample, write, registry, name):
    chance, content, read = random.Random(name), sample(name), 0
    kind = recognise(Request(write(name, content)), registry.formats).name
    for _ in range(30):
        path = write(name, FUZZER["damaged"](content, chance))
        read += FUZZER["exercise"](path, registry.formats, kind)
    assert read


@pytest.mark.parametrize("name", sorted(OTHER_PARSERS.keys() - {"sample.properties"}))
def test_the_format_is_known_without_the_name(sample, write, registry, name):
    """That sample parts keys from values by spaces, as prose does words."""
    named, unnamed = (write(path, sample(name)) for path in (name, "download"))
    assert recognise(Request(unnamed), registry.formats).name is not None
    assert len({recognise(Request(path), registry.formats).name for path in (named, unnamed)}) == 1
