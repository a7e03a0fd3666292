"""Every format gives the same edits, and changes nothing but the translations."""

import csv
import gzip
import html
import io
import json
import lzma
import unicodedata
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from depfix import DepfixError, Edit, PostEditor, apply_edits
from depfix.cli import options
from depfix.formats.files import read_texts


def table(rows, delimiter):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(
        [("id", "source", "mt"), *((1, *r) for r in rows)]
    )
    return text.getvalue()


def each(template, rows, escape=html.escape):
    return "".join(template.format(*map(escape, row), n=n) + "\n" for n, row in enumerate(rows, 1))


def xliff(body):
    return f'<xliff version="1.2"><file source-language="en-US" target-language="cs"><body>\n{body}</body></file></xliff>'


def quoted(text):
    return json.dumps(text, ensure_ascii=False)


WRITERS = {
    "bars": lambda rows: each("{} ||| {}", rows, str),
    "tsv": lambda rows: "src\thyp\n" + each("{}\t{}", rows, str),
    "csv": lambda rows: table(rows, ","),
    "jsonl": lambda rows: each('{{"id": {n}, "source": {}, "mt": {}}}', rows, json.dumps),
    "po": lambda rows: (
        'msgid ""\nmsgstr "Language: cs_CZ\\n"\n\n' + each("msgid {}\nmsgstr {}\n", rows, quoted)
    ),
    "xlf": lambda rows: xliff(
        each('<trans-unit id="{n}"><source>{}</source><target>{}</target></trans-unit>', rows)
    ),
    "xliff": lambda rows: (
        '<xliff version="2.0" srcLang="en" trgLang="cs"><file>'
        + each("<unit><segment><source>{}</source><target>{}</target></segment></unit>", rows)
        + "</file></xliff>"
    ),
    "tmx": lambda rows: (
        '<!DOCTYPE tmx SYSTEM "tmx14.dtd"><tmx><header srclang="en"/><body>'
        + each(
            '<tu><tuv xml:lang="EN"><seg>{}</seg></tuv><tuv xml:lang="cs-CZ"><seg>{}</seg></tuv></tu>',
            rows,
        )
        + "</body></tmx>"
    ),
    "xml": lambda rows: (
        "<dataset>"
        + each(
            '<doc><src lang="en"><seg id="1">{}</seg></src><hyp lang="cs"><seg id="1">{}</seg></hyp></doc>',
            rows,
        )
        + "</dataset>"
    ),
}
WRONG = [
    ("She left without an umbrella.", "Odešla bez deštník."),
    ('"Yes," a < b & c.', '"Ano," a < b & c.'),
]
RIGHT = [(source, mt.replace("deštník", "deštníku")) for source, mt in WRONG]


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\r", "").replace("\n", "\r\n").encode(),
        lambda text: text.rstrip().encode(),
        lambda text: unicodedata.normalize("NFD", text).encode(),
        lambda text: text.replace("bez ", "bez\u00a0").replace(" a &", "\u2028a &").encode(),
    ],
    ids=["clean", "bom", "utf-16", "crlf", "no-final-newline", "decomposed", "odd-spaces"],
)
def test_only_the_translation_changes(run, write, kind, save):
    assert run(write(f"f.{kind}", save(WRITERS[kind](WRONG))))[0] == save(WRITERS[kind](RIGHT))


@pytest.mark.parametrize("kind", ["po", "xlf", "xliff", "tmx", "xml"])
def test_the_pair_is_read_from_the_file(run, write, kind):
    path = write(f"f.{kind}", WRITERS[kind](WRONG))
    assert run(path, pair=None)[0].decode() == WRITERS[kind](RIGHT)
    with pytest.raises(DepfixError, match="says that it is en-cs, not en-ru"):
        run(path, pair="en-ru")


@pytest.mark.parametrize("pair", ["EN-cs", "en_US-cs_CZ", "en-US-cs-CZ", "en_cs"])
def test_spellings_of_the_pair(registry, pair):
    assert PostEditor(pair, registry=registry).pipeline.pair == "en-cs"


@pytest.mark.parametrize(("suffix", "module"), [("gz", gzip), ("xz", lzma)])
def test_compression_is_transparent(depfix, write, tmp_path, suffix, module):
    packed = write(f"f.csv.{suffix}", module.compress(WRITERS["csv"](WRONG).encode()))
    depfix("fix", "-p", "en-cs", packed, "-o", f"out.csv.{suffix}")
    assert module.decompress((tmp_path / f"out.csv.{suffix}").read_bytes()).decode() == WRITERS[
        "csv"
    ](RIGHT)


def test_a_sheet_with_a_title_semicolons_and_empty_rows(run, write):
    sheet = 'Batch 7;;\r\n;;\r\nEnglish;Czech;Note\r\n\r\nIn the water, too.;"V vodě; také.";"a\r\nb"\r\n;;\r\n'
    path = write("f.csv", sheet)
    assert run(path, columns="english,czech")[0].decode() == sheet.replace("V vodě", "Ve vodě")
    with pytest.raises(DepfixError, match=r"f.csv:1: no header names .*--columns"):
        run(path)


def test_a_field_is_quoted_once_it_needs_to_be(run, write):
    path = write("f.csv", "source,mt\nIt grew by 2.5 percent.,Vzrostl o 2.5 procenta.\n")
    assert (
        run(path, rules={"only": ["decimal-comma"]})[0]
        .decode()
        .endswith(',"Vzrostl o 2,5 procenta."\n')
    )


def test_nested_json_keys(run, write):
    line = (
        '{"n": [{"mt": "v vodě"}], "translation": {"en": "in the water", "cs": "Plave v vodě"}}\n'
    )
    assert run(write("f.jsonl", line))[0].decode() == line.replace("Plave v", "Plave ve")


def test_po_plurals_comments_and_wrapped_strings(run, write):
    entries = r"""
#, c-format
msgid "%d file in the water"
msgid_plural "%d files in the water"
msgstr[0] "%d soubor @ vodě"
msgstr[1] "%d soubory "
"@ vodě\n"
msgstr[2] ""

#, read-only
msgid "In the water"
msgstr "V vodě"

#~ msgid "in the water"
#~ msgstr "v vodě"
"""
    assert run(write("f.po", entries.replace("@", "v")))[0].decode() == entries.replace("@", "ve")


def test_xliff_units_that_must_stay(run, write):
    unit = "<trans-unit {}><source>In the water</source><target {}>V vodě</target></trans-unit>"
    marks = [
        ('translate="no"', ""),
        ('approved="yes"', ""),
        ("", 'state="final"'),
        ('xmlns:m="m" m:locked="locked"', ""),
    ]
    body = (
        "".join(unit.format(*mark) for mark in marks)
        + f'<group translate="no">{unit.format("", "")}</group>'
    )
    body += "<trans-unit><source>A</source><target/><alt-trans><target>V vodě</target></alt-trans></trans-unit>"
    assert run(write("f.xlf", xliff(body))) == (xliff(body).encode(), [])


@pytest.mark.parametrize(
    "target",
    [
        'Odešla bez <g id="1">deštník@</g>.',
        '<bpt id="1">&lt;b>v vodě</bpt>Odešla bez deštník@<ept id="1">&lt;/b></ept>.',
        "<![CDATA[Odešla bez <b>deštník@</b>.]]>",
        "Ode&#353;la bez <!-- v vodě -->deštník@.",
    ],
)
def test_inline_xml_stays_in_place(run, write, target):
    file = xliff(
        f"<trans-unit><source>She left without an umbrella.</source><target>{target}</target></trans-unit>"
    )
    assert run(write("f.xlf", file.replace("@", "")))[0].decode() == file.replace("@", "u")


def test_sgml_is_matched_by_id_and_escaped_once(run, write):
    source = write(
        "s.sgm", '<doc docid="d"><seg id="2">in the water</seg><seg id="1">a &lt; b</seg></doc>'
    )
    mt = '<tstset>\n<DOC docid="d"><seg id=1>A &lt; b & c</seg>\n<seg id="2">v vodě</seg></DOC>'
    output, results = run(write("mt.sgm", mt), source=source)
    assert (output.decode(), results[0].original) == (mt.replace("v vodě", "ve vodě"), "A < b & c")
    with pytest.raises(DepfixError, match=r"mt.sgm:3: segment 3 of document d is not in"):
        run(write("mt.sgm", mt.replace('"2"', '"3"')), source=source)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("f.xlf", "<xliff>\n<file></xliff>", "f.xlf:2: not well-formed XML: mismatched tag"),
        ("f.xlf", '<!DOCTYPE x [<!ENTITY a "aa">]><xliff>&a;</xliff>', "declares the entity 'a'"),
        (
            "f.tmx",
            '<!DOCTYPE x [<!ENTITY a SYSTEM "other.txt">]><tmx>&a;</tmx>',
            "declares the entity",
        ),
        ("f.xml", "<a>" * 5000, "nested more than 100 deep"),
        ("f.xml", "<html/>", "unknown root element 'html'"),
        ("f.jsonl", '{"mt": "a"}\n{"mt": "b"', "f.jsonl:2: not valid JSON"),
        ("f.jsonl", "// exported today", "f.jsonl:1: not valid JSON"),
        ("f.jsonl", "42", "f.jsonl:1: expected a JSON object"),
        ("f.csv", "source,mt\ra,b\r", "f.csv:1: .*lines end in .*CR"),
        ("f.jsonl", "[" * 5000, "f.jsonl:1: nested more than 100 deep"),
        ("f.jsonl", '{"text": "a"}', "f.jsonl:1: no translation among the keys text"),
        ("f.po", 'msgid "a"\n\nmsgstr "b\n', "f.po:3: expected a comment, or a keyword"),
        ("f.csv", 'source,mt\na,b\nc,"d\n', "f.csv:3: a quoted field is not closed"),
        ("f.csv", "source,mt\na, b,c\n", "f.csv:2: has more fields than the header"),
        ("f.sgm", '<seg id="1">a\n<seg id="2">b</seg>', "f.sgm:1: <seg> and </seg> do not pair up"),
        ("f.bars", "a ||| b\nc\n", r"f.bars:2: expected 'source \|\|\| mt'"),
        (
            "f.txt",
            "Ano\nPříliš žluťoučký kůň běžel přes řeku.\n".encode("cp1250"),
            "f.txt:2: .*--encoding cp1250",
        ),
        ("f.txt", "Она ушла без зонта, хотя шёл дождь.\n".encode("cp1251"), "--encoding cp1251"),
        ("f.txt", "Ano\n".encode("utf-16-le"), "--encoding utf-16-le"),
    ],
)
def test_bad_files_are_refused(run, write, name, content, message):
    with pytest.raises(DepfixError, match=message):
        run(write(name, content))


def test_legacy_code_pages(run, write):
    text, fixed = (WRITERS["xlf"](rows) for rows in (WRONG, RIGHT))
    assert run(write("f.xlf", text.encode("cp1250")), encoding="cp1250")[0] == fixed.encode(
        "cp1250"
    )
    assert run(write("f.xlf", text), encoding="cp1250")[0] == fixed.encode()
    declared = '<?xml version="1.0" encoding="ISO-8859-2"?>'
    assert run(write("f.xlf", (declared + text).encode("latin2")))[0] == (declared + fixed).encode(
        "latin2"
    )


def test_only_a_line_feed_ends_a_line(run, write):
    text = "Jedna\rdvě\r\n\n   \nlevá\u2028pravá\x85\x0c\nv vodě"
    output, results = run(write("f.txt", text))
    assert (output.decode(), len(results)) == (text.replace("v vodě", "ve vodě"), 5)


def test_file_wide_trouble_gets_a_warning(run, write, caplog):
    english, czech = write("en.txt", WRONG[0][0]), write("cs.txt", WRONG[0][1])
    run(czech, source=english)
    assert not caplog.text
    run(english, source=czech)
    assert "Are source and MT swapped?" in caplog.text
    run(write("de.txt", "Gestern ging der kleine Junge ohne seinen Regenschirm nach Hause zurück."))
    assert "de.txt does not look like Czech" in caplog.text
    run(write("pieces.txt", "nemoc@@ nice v brně"))
    assert "pieces.txt has subword marks" in caplog.text


def test_a_lower_cased_file_gets_no_capitals(run, write):
    mt, source = write("mt.txt", "prší.\n" * 5), write("source.txt", "It rains.\n" * 5)
    assert run(mt, source=source)[0].decode() == "prší.\n" * 5
    assert run(mt, source=source, rules={"lowercased": False})[0].decode() == "Prší.\n" * 5


TEXT = st.text(
    st.characters(exclude_categories=["Cc", "Cs", "Cn"]) | st.sampled_from('"\\&<>,;'), min_size=1
)
READERS = {
    "csv": lambda text: list(csv.reader(io.StringIO(text, newline="")))[1][2],
    "jsonl": lambda text: json.loads(text)["mt"],
    "po": lambda text: json.loads(text.rpartition("\nmsgstr ")[2]),
    "xlf": lambda text: ElementTree.fromstring(text).findtext(".//target"),
}


@pytest.mark.parametrize("kind", READERS)
def test_any_edit_of_any_text_is_read_back_by_another_parser(registry, tmp_path_factory, kind):
    path, plugins = tmp_path_factory.mktemp("any") / f"f.{kind}", options.Plugins()
    plugins.registry = registry

    @given(line=TEXT, new=TEXT, cuts=st.lists(st.integers(0, 20), min_size=2, max_size=2))
    def check(line, new, cuts):
        path.write_bytes(WRITERS[kind]([("source", line)]).encode())
        start, end = sorted(min(cut, len(line)) for cut in cuts)
        edits = [Edit("r", start, end, line[start:end], new, "", 1)]
        parts = options.Input(mt=path).document(plugins).parts
        written = b"".join(
            part if isinstance(part, bytes) else part.render(edits) for part in parts
        )
        assert READERS[kind](written.decode()) == apply_edits(line, edits)

    check()


def test_the_public_files_come_back_byte_for_byte(data, registry):
    plugins = options.Plugins()
    plugins.registry = registry
    paths = [*data.glob("mt/**/*.txt"), *data.glob("formats/*")]
    assert len(paths) > 100
    for path in paths:
        parts = options.Input(mt=path).document(plugins).parts
        assert (
            b"".join(p if isinstance(p, bytes) else p.render([]) for p in parts)
            == path.read_bytes()
        )


def test_real_output_gets_the_same_edits_in_every_format(data, run, write):
    folder = data / "mt/en-cs/test/wmt14"
    sides = (list(read_texts(folder / name))[::40] for name in ("source.txt", "systems/uedin.txt"))
    rows = list(zip(*sides, strict=True))
    source = write("source.txt", "".join(f"{row[0]}\n" for row in rows))
    _, expected = run(write("mt.txt", "".join(f"{row[1]}\n" for row in rows)), source=source)
    assert sum(bool(result.edits) for result in expected) > 10
    assert run(write("mt.sgm", each('<seg id="{n}">{1}</seg>', rows)), source=source)[1] == expected
    for kind, writer in WRITERS.items():
        assert run(write(f"f.{kind}", writer(rows)))[1] == expected, kind
