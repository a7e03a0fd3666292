"""The formats of lines: bad lines, limits, blank ends, directions by row, and round trips."""

import csv
import gzip
import io
import json
import logging

import pytest
from hypothesis import given
from hypothesis import strategies as st

from depfix import DepfixError, Directions, Edit, Request, Unit
from depfix.analysis.align import aligner, decoder
from depfix.formats import files
from depfix.formats.builtin import FORMATS
from depfix.formats.documents.alignments import with_alignments
from depfix.formats.documents.guard import write_unit
from depfix.formats.encodings import expecting
from depfix.formats.outputs import write_atomically
from depfix.pipeline import MOST_CHARACTERS

READERS = {found.name: found.read for found in FORMATS}
ROWS = {
    "text": ("", "{}\n"),
    "bars": ("", "book ||| {}\n"),
    "tsv": ("source\tmt\n", "book\t{}\n"),
    "csv": ("source,mt\n", "book,{}\n"),
    "jsonl": ("", '{{"source": "book", "mt": "{}"}}\n'),
}


@pytest.fixture(autouse=True)
def logged(monkeypatch):
    monkeypatch.setattr(logging.getLogger("depfix"), "propagate", True)


def parts_of(layout, path, **options):
    return list(READERS[layout](Request(path, **options)).parts)


def units(parts):
    return [part for part in parts if isinstance(part, Unit)]


def written(parts, old="kniha", new="knihy"):
    """Write the file with every translation that is `old` replaced."""
    edit = Edit("rule", 0, len(old), old, new, "reason", 1.0)
    return b"".join(
        write_unit(p, [edit] * (p.translation == old)).content if isinstance(p, Unit) else p
        for p in parts
    )


@pytest.mark.parametrize(
    ("layout", "bad"),
    [
        *((layout, b"\x9a\xe8 \xff\n") for layout in ROWS),
        ("bars", b"no bars\n"),
        ("tsv", b"a\tb\tc\n"),
        ("csv", b'a,"b"c\n'),
        ("csv", b'a,"b\n'),
        ("jsonl", b'{"mt": "b\n'),
        ("jsonl", b"[1]\n"),
        ("jsonl", b"[" * 2000 + b"\n"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_behind_a_decoder_a_bad_line_is_answered_with_itself(write, caplog, layout, bad):
    header, row = ROWS[layout]
    good = row.format("kniha").encode()
    path = write("f", header.encode() + good + bad + good)
    parts, number = parts_of(layout, path, line_buffered=True), 2 + bool(header)
    assert written(parts) == path.read_bytes().replace(b"kniha", b"knihy")
    assert [unit.line for unit in units(parts)] == [number - 1, number, number + 1]
    assert len(caplog.messages) == 1 and f"f:{number}: " in caplog.text
    with pytest.raises(DepfixError, match=f"f:{number}: "):
        parts_of(layout, path)


def test_behind_a_decoder_a_bad_trace_is_answered_with_itself(write, caplog):
    path = write("f", "book ||| kniha |0-7|\nbook ||| kniha\n")
    parts = list(with_alignments(parts_of("bars", path), "f", None, line_buffered=True))
    assert written(parts) == b"book ||| kniha |0-7|\nbook ||| knihy\n"
    assert "f:1: trace |0-7| is out of range" in caplog.text


def test_an_alignment_from_a_file_is_checked_once(write, editor, monkeypatch):
    parts = with_alignments(parts_of("bars", write("f", "a ||| b\n")), "f", write("l", "0-0\n"))
    (unit,) = units(parts)
    with pytest.raises(DepfixError, match="link 0-5 is out of range"):
        editor.fix("b", "a", [(0, 5)])
    monkeypatch.delattr(decoder, "phrase_pairs")
    assert editor.pipeline.analyze(["b"], ["a"], [unit.alignment])[0].links == [(0, 0)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("layout", ROWS)
def test_a_line_over_the_limit_is_copied(write, monkeypatch, layout, encoding):
    monkeypatch.setattr(files, "LONGEST_LINE", 100)
    monkeypatch.setattr(files, "_PIECE_BYTES", 33)
    header, row = ROWS[layout]
    text = header + "".join(map(row.format, ["kniha", "žluť🙂 " * 99, "kniha"]))
    parts = parts_of(layout, write("f", text.encode(encoding)))
    assert written(parts) == text.replace("kniha", "knihy").encode(encoding)
    assert max(len(unit.translation) for unit in units(parts)) < 140


def test_what_cannot_be_copied_is_refused_by_its_size(write, monkeypatch):
    monkeypatch.setattr(files, "LONGEST_LINE", 100)
    monkeypatch.setattr(files, "LARGEST_FILE", 1000)
    monkeypatch.setattr(files, "_PIECE_BYTES", 64)
    with pytest.raises(DepfixError, match="f:2: the line has over 100 characters"):
        list(files.read_lines(write("f", "a\n" + "b" * 101)))
    with pytest.raises(DepfixError, match="f:1: the line is over"):
        list(files.read_all_lines(write("f", "b" * 2000)))
    for content in (b"a\n" * 501, gzip.compress(b"a\n" * 501)):
        with pytest.raises(DepfixError, match="f: is over"):
            files.read_whole(write("f", content))
    assert files.read_whole(write("f", "a" * 1000)) == ("a" * 1000, "utf-8")


def test_a_long_segment_of_few_words_is_passed_over(editor, caplog):
    long, short = "Plave v vodě " + "a" * MOST_CHARACTERS, "Plave v vodě."
    results = editor.fix_batch([long, short, short] * 3, [None, long, None] * 3)
    assert [result.text for result in results] == [long, short, "Plave ve vodě."] * 3
    assert "line 2 has over 1000 words or 20000 characters" in caplog.text


def test_a_long_pair_is_aligned_in_tiles_much_as_it_is_whole(editor, root, monkeypatch):
    source, mt = ((root / f"examples/{n}.txt").read_text().split() for n in ("source", "fixed"))
    pipeline = editor.pipeline
    pair = *pipeline.read_sources([" ".join(source)]), *pipeline.read_targets([" ".join(mt)])
    whole = set(pipeline.aligner.align(*pair))
    limits = {"_LARGEST_GRID": 1, "_TILE_ROWS": 15, "_ROW_MARGIN": 10, "_COLUMN_MARGIN": 15}
    for name, value in limits.items():
        monkeypatch.setattr(aligner, name, value)
    tiled = set(pipeline.aligner.align(*pair))
    assert len(whole & tiled) >= 0.85 * len(whole | tiled) > 20


@pytest.mark.parametrize(("mt", "source"), [("\n \r\n\n", ""), ("", "\n\n"), ("\n", "\n\n\n")])
def test_blank_lines_at_the_end_are_no_mismatch(write, mt, source):
    paths = write("mt", "kniha\n" + mt), write("source", "book\n" + source)
    parts = parts_of("text", paths[0], source=paths[1])
    assert written(with_alignments(parts, "mt", write("l", "0-0\n"))) == f"knihy\n{mt}".encode()
    assert len(list(files.read_in_step(paths))) == len(units(parts))


@pytest.mark.parametrize("layout", [*ROWS, "conllu"])
def test_lines_that_end_in_cr_alone_are_not_taken_for_one_in_silence(write, caplog, layout):
    header, row = ROWS.get(layout, ("# text = a\n", "1\t{}\t_\t_\t_\t_\t0\troot\t_\t_\n\n"))
    path = write("f", (header + row.format("kniha") * 2).replace("\n", "\r"))
    if layout == "text":
        assert written(parts_of(layout, path)) == path.read_bytes() and "CR alone" in caplog.text
    else:
        with pytest.raises(DepfixError, match="f:1: its lines end in CR alone"):
            parts_of(layout, path)


def test_text_after_the_blank_lines_is_a_mismatch(write):
    with pytest.raises(DepfixError, match=r"mt has 4, \S+ has 1"):
        parts_of("text", write("mt", "a\n\n\nb\n"), source=write("source", "a\n"))


@pytest.mark.parametrize(
    ("language", "text", "page"),
    [
        ("cs", "společnost", "cp1250"),
        ("cs", "šest žen", "iso8859-2"),
        ("cs", "Xčřq", "cp1250"),
        ("bg", "нов файл", "cp1251"),
        ("bg", "нов файл", "koi8-r"),
    ],
)
def test_the_advice_on_a_code_page_goes_by_the_language(write, language, text, page):
    with expecting([language]), pytest.raises(DepfixError, match=f"give --encoding {page},"):
        list(files.read_lines(write("f", text.encode(page))))


def test_an_open_descriptor_is_appended_to(write):
    path = write("log", "before\n")
    with path.open("ab") as log, write_atomically(path / f"/dev/fd/{log.fileno()}") as file:
        file.write(b"after\n")
    assert path.read_text() == "before\nafter\n"


def directions_of(write, *rows):
    lines = "".join(json.dumps(row | {"source": "book", "hyp": "kniha"}) + "\n" for row in rows)
    found = units(parts_of("jsonl", write("f", lines)))
    assert [(unit.source, unit.translation) for unit in found] == [("book", "kniha")] * len(rows)
    return [unit.directions for unit in found]


def test_a_row_carries_its_directions(write, caplog):
    terms = {"source": "zdroj", "MT": "strojový překlad"}
    assert directions_of(
        write,
        {"terms": terms, "formality": "Formal", "speaker": "female", "addressee": "male"},
        {"terms": {}, "formality": None, "speaker": ""},
    ) == [Directions(terms, "formal", "female", "male"), None]
    assert not caplog.messages


@pytest.mark.parametrize(
    ("bad", "terms", "message"),
    [
        ({"formality": "polite"}, None, "unknown formality 'polite'"),
        ({"addressee": ["male"]}, None, "unknown addressee"),
        ({"terms": "book=kniha"}, None, "terms must be an object"),
        ({"terms": [["book", "kniha"]]}, None, "terms must be an object"),
        ({"terms": {"a": 5, "book": "svazek"}}, {"book": "svazek"}, "'a' must have text"),
        ({"terms": {"a": "\ud800"}}, None, "'a' must have text"),
        ({"terms": {"a": " "}}, None, "no translation of “a”"),
        ({"terms": {"e-mail": "a", "e mail": "b"}}, None, "neither is put in"),
    ],
)
def test_a_bad_direction_costs_a_warning_and_nothing_else(write, caplog, bad, terms, message):
    found = directions_of(write, {}, bad | {"speaker": "male"}, {"formality": "formal"})
    assert found == [None, Directions(terms, speaker="male"), Directions(formality="formal")]
    assert len(caplog.messages) == 1 and "f:2: " in caplog.text and message in caplog.text


def test_terms_without_a_source_get_a_warning(write, caplog):
    parts_of("jsonl", write("f", '{"mt": "kniha", "terms": {"book": "svazek"}}'))
    assert "f:1: the row has no source" in caplog.text


def test_a_key_that_means_something_else_is_not_warned_of_for_ever(write, caplog):
    assert directions_of(write, *[{"speaker": "Hamlet"}] * 50) == [None] * 50
    assert len(caplog.messages) == 20 and "not reported" in caplog.messages[-1]


TEXTS = st.text("až🙂\"',;|\\\t\r\n {}", min_size=1, max_size=8).filter(str.strip)


@given(st.sampled_from([",", ";", "\t", "json"]), TEXTS, TEXTS, TEXTS, st.booleans())
def test_another_parser_reads_just_the_edit(tmp_path_factory, kind, source, old, new, variant):
    def spelt(mt):
        if kind == "json":
            return json.dumps({"source": source, "mt": mt, "n": [{}]}, ensure_ascii=variant) + "\n"
        text, quoting = io.StringIO(), csv.QUOTE_ALL if variant or kind == "\t" else 0
        csv.writer(text, delimiter=kind, quoting=quoting).writerows([("src", "mt"), (source, mt)])
        return text.getvalue()

    def parsed(text):
        if kind == "json":
            return json.loads(text)
        return list(csv.reader(io.StringIO(text, newline=""), delimiter=kind))

    path = tmp_path_factory.getbasetemp() / "table"
    path.write_bytes(spelt(old).encode())
    parts = parts_of("jsonl" if kind == "json" else "csv", path)
    assert written(parts, old="none") == path.read_bytes()
    assert parsed(written(parts, old, new).decode()) == parsed(spelt(new))


@given(st.sampled_from(list(ROWS)), st.lists(TEXTS.map(str.encode) | st.binary(max_size=3)))
def test_behind_a_decoder_any_bytes_come_back(tmp_path_factory, layout, pieces):
    header, row = ROWS[layout]
    path = tmp_path_factory.getbasetemp() / "lines"
    path.write_bytes((header + row.format("a" * 99)).encode() + b"".join(pieces))
    assert written(parts_of(layout, path, line_buffered=True)) == path.read_bytes()


@pytest.mark.parametrize(
    ("layout", "new"), [("text", "a\nb"), ("bars", "a ||| b"), ("tsv", "a\tb")]
)
def test_an_edit_that_would_cut_the_line_is_not_written(write, layout, new):
    header, row = ROWS[layout]
    path = write("f", header + row.format("kniha"))
    assert written(parts_of(layout, path), new=new) == path.read_bytes()
