import csv
import gzip
import io
import logging
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from depfix import DepfixError, PostEditor, read_glossary
from depfix.formats import files
from depfix.formats.glossaries.tbx import format_tbx

CASES = Path(__file__).parent / "glossary_cases"
FOLDER = {"folder": "adresář"}


@pytest.fixture
def read(registry, caplog, monkeypatch):
    monkeypatch.setattr(logging.getLogger("depfix"), "propagate", True)
    return lambda path, pair="en-cs": read_glossary(path, pair, None, registry.languages.values())


def pairs(glossary):
    return {term.source: term.target for term in glossary}


def tbx(*entries):
    return f"<martif><text><body>{''.join(entries)}</body></text></martif>"


def entry(source, *targets, shared=""):
    groups = "".join(f"<tig><term>{text}</term>{notes}</tig>" for text, notes in targets)
    return (
        f'<termEntry>{shared}<langSet xml:lang="en"><tig><term>{source}</term></tig></langSet>'
        f'<langSet xml:lang="cs">{groups}</langSet></termEntry>\n'
    )


def workbook(**sheets):
    book, content = Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    ("name", "terms", "warning"),
    [
        ("deepl.csv", FOLDER, ""),
        ("deepl1.csv", FOLDER | {"file": "soubor"}, ""),
        ("deepl3.csv", FOLDER | {"window": "průzor", "message": "depeše"}, ""),
        ("deepl4.csv", FOLDER | {"window": "průzor"}, ""),
        ("forbid.csv", {"file": "soubor"}, ""),
        ("forbid.tbx", {}, "has only forbidden terms"),
        ("forbid2.tbx", FOLDER, ""),
        ("forbid3.tbx", FOLDER, ""),
        ("flags.csv", {}, "has only forbidden terms"),
        ("flags.tbx", {"Shields": "Shields", "Vault": "Vault"}, ""),
        ("flags2.tbx", {"Vault": "Vault"}, ""),
        ("terms.xlsx", FOLDER, ""),
        ("weblate.csv", FOLDER, ""),
        ("omegat.txt", FOLDER | {"file": "soubor"}, ""),
        ("note.tsv", {"folder": "adresář (na disku)"}, "note.tsv:1: “adresář (na disku)” is put"),
        ("g-def-obsolete2.tbx", {"invoice": "faktura", "car": "auto"}, ""),
        ("g-context-preferred.tbx", {"invoice": "faktura"}, ""),
        ("g-empty.tbx", {"invoice": "faktura"}, "g-empty.tbx:2: no translation of “car”"),
        ("g-homonym.tbx", {"invoice": "faktura"}, "“table” is “tabulka” here, but “stůl”"),
    ],
)
def test_glossaries_as_they_come(read, caplog, name, terms, warning):
    assert pairs(read(CASES / name)) == terms
    assert len(caplog.messages) == bool(warning) and warning in caplog.text


@pytest.mark.parametrize(
    ("name", "source", "mt", "fixed"),
    [
        ("flags.csv", "Open the folder.", "Otevřete složku.", "Otevřete složku."),
        ("forbid3.tbx", "Open the folder.", "Otevřete složku.", "Otevřete adresář."),
        ("flags.tbx", "Open Vault now.", "Nyní otevřete Trezor.", "Nyní otevřete Vault."),
        ("flags.tbx", "Open Shields now.", "Nyní otevřete Štíty.", "Nyní otevřete Shields."),
        ("flags.tbx", "Close the tab.", "Zavřete kartu.", "Zavřete kartu."),
        (
            "g-homonym.tbx",
            "The invoice is on the table.",
            "Účet je na stole.",
            "Faktura je na stole.",
        ),
    ],
)
def test_what_the_marks_do_to_a_line(read, registry, name, source, mt, fixed):
    editor = PostEditor("en-cs", glossary=read(CASES / name), registry=registry)
    assert editor.fix(mt, source).text == fixed


def test_the_advice_on_a_code_page_goes_by_the_pair(read):
    with pytest.raises(DepfixError, match=r"gl1250\.csv:3: .* give --encoding cp1250"):
        read(CASES / "gl1250.csv")
    assert pairs(read_glossary(CASES / "gl1250.csv", "en-cs", "cp1250"))["company"] == "společnost"


STATUS = '<termNote type="administrativeStatus">{}</termNote>'.format
ONE_TERM = {
    "deepl.tsv": "folder\tOrdner\ten\tde\nfolder\tadresář\tEN-US\tcs\nsložka\tfolder\tcs\ten\n",
    "titled.csv": "Our terms\nfolder,adresář,EN,CS\n",
    "headed.csv": "Zdroj,Cíl,Z,Do\nfolder,adresář,EN,CS\nfolder,Ordner,EN,DE\n",
    "four.csv": "de,fr,cs,en\nOrdner,dossier,adresář,folder\n",
    "languages.csv": "source,target,source_lang,target_lang\nfolder,Ordner,en,de\nfolder,adresář,en,Czech\n",
    "crowdin.csv": "Term [de],Status [de],Term [en],Term [cs],Status [cs]\nOrdner,obsolete,folder,adresář,\n,,tab,ouško,not recommended\n",
    "column.csv": "en,cs,Forbidden\nfolder,šanon,TRUE\nfolder,adresář,false\n",
    "flags.csv": 'source,target,flags\nfolder,šanon,"terminology, forbidden"\nfolder,adresář,read-only\n',
    "ranks.csv": "en,cs,status\nfolder,složka,admitted\nfolder,adresář,preferred\n",
    "usage.csv": "en,cs,usage,comment\nfolder,adresář,Obsolete folders are kept for a year,forbidden\n",
    "both.csv": "en,cs,status\nfolder,šanon,\nfolder,šanon,Do not use\nfolder,adresář,\n",
    "blocks.csv": "CID,de,forbidden,en,forbidden,cs,forbidden,cs,forbidden\n1,Mappe,TRUE,folder,FALSE,adresář,FALSE,desky,TRUE\n2,Reiter,FALSE,tab,FALSE,ouško,TRUE,,\n",
    "memoq.csv": "Entry_ID,English,Term_Info,Czech,Term_Info\n1,folder,HalfPrefix,adresář,HalfPrefix\n2,tab,HalfPrefix,ouško,HalfPrefix;NonTerm\n",
    "native.csv": "Term,Překlad,Status\nfolder,šanon,forbidden\nfolder,adresář,\n",
    "origin.csv": "term,cs,source\nfolder,adresář,the manual\n",
    "ticks.csv": "EN,CS,Forbidden\nfolder,šanon,✓\nfolder,adresář,-\n",
    "named.txt": tbx(entry("folder", ("adresář", ""))),
    "phrase.tbx": tbx(entry("folder", ("šanon", '<termNote type="forbidden">true</termNote>'), ("adresář", '<termNote type="forbidden">false</termNote>'))),
    "note.tbx": tbx(entry("folder", ("adresář", '<termNote type="usageNote">deprecated in print</termNote><descrip type="definition">translatable no</descrip>'))),
    "concept.tbx": tbx(entry("folder", ("šanon", ""), shared='<descripGrp><descrip type="Status">Obsolete</descrip></descripGrp>'), entry("folder", ("adresář", ""))),
    "order.tbx": tbx(entry("folder", ("složka", STATUS("admittedTerm-admn-sts")), ("adresář", ""))),
    "packed.tsv.gz": gzip.compress("folder\tadresář\n".encode(), mtime=0),
    "bare.xlsx": workbook(terms=[["folder", "adresář"]]),
    "sheets.xlsx": workbook(
        about=[["Ask", "the client"]],
        german=[["English", "German"], ["folder", "Ordner"]],
        hidden=[["en", "cs"], ["folder", "šanon"]],
        czech=[[None, "Our terms"], [], [None, "English", "Czech", "DNT"], [None, "folder", "adresář", False]],
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", ONE_TERM)
def test_other_tools_spell_the_same_marks_their_own_way(read, write, caplog, name):
    assert pairs(read(write(name, ONE_TERM[name]))) == FOLDER
    assert not caplog.messages


@pytest.mark.parametrize(
    "table",
    [
        "term,do not translate\nVault,yes\n",
        "English,flags\nVault,read-only\n",
        "Vault,Do not translate\n",
        "Vault,[DNT]\n",
    ],
)
def test_a_mark_is_never_taken_for_a_translation(read, write, table):
    assert [(t.target, t.verbatim) for t in read(write("g.csv", table))] == [("Vault", True)]


@pytest.mark.parametrize("first", ["English,angličtina", "IT,IT", "note,poznámka", "term,výraz"])
def test_a_first_term_that_is_like_a_heading_is_a_term(read, write, first):
    found = pairs(read(write("g.csv", f"{first}\nfolder,adresář\n")))
    assert found == FOLDER | dict([first.split(",")])


def test_a_mark_that_is_neither_yes_nor_no_is_not_guessed(read, write, caplog):
    table = "en;cs;forbidden\nfolder;šanon;PRAVDA\nfolder;adresář;\n"
    assert pairs(read(write("g.csv", table))) == FOLDER
    assert "g.csv:2: under 'forbidden', 'PRAVDA' is neither yes nor no" in caplog.text


def test_a_term_that_one_file_forbids_is_not_put_in_by_another(read, write):
    general = write("general.tsv", "folder\tšanon; adresář\n")
    assert pairs(read([general, CASES / "flags.csv"])) == FOLDER


@pytest.mark.parametrize(
    ("row", "warning"),
    [
        ("car,,", "g.csv:2: no translation of “car”"),
        (",dveře,", "g.csv:2: no source for “dveře”"),
        ('"car,auto,', "g.csv:2: cannot read the row"),
        ("car,v\0ůz,", "g.csv:2: “car” → “v\0ůz” holds a control character"),
        ("folder,adresář,thing", "g.csv:2: 'thing' is no part of speech"),
        ("e-mail,pošta,\ne mail,mejl,", "g.csv:3: “e mail” is “mejl” here, but “pošta” at"),
    ],
)
def test_an_odd_row_costs_a_warning(read, write, caplog, row, warning):
    assert pairs(read(write("g.csv", f"source,target,pos\n{row}\nfolder,adresář,\n"))) == FOLDER
    assert len(caplog.messages) == 1 and warning in caplog.text


NO_TERMS = {
    "german.csv": ("folder,Ordner,EN,DE\n", "holds no term from 'en' to 'cs'"),
    **{
        f"{header}.csv": (f"{header}\nfolder,Ordner\n", "no columns for both 'en' and 'cs'")
        for header in ("EN,DE", "en-US,de-DE", "English,German", "fr,de", "English,German,note")
    },
    "order.csv": ("EN,CS,folder,adresář\nEN,CS,file,soubor\n", "must have the terms first"),
    "defined.csv": ("Term,Definition\nfolder,holds files\n", "holds no term"),
    "empty.tsv": ("", "holds no term"),
    "list.txt": ("folder\nfile\n", "list.txt:2: no translation of “file”"),
    "empty.tbx": (tbx(entry("car", ("", ""))), "holds no term"),
    "error.xlsx": (workbook(terms=[["folder", "#N/A"]]), "holds no term"),
    "cut.xlsx": (workbook(terms=[["a", "b"]])[:900], "cannot be read as an Excel workbook"),
    "old.xls": (b"\xd0\xcf\x11\xe0" + bytes(99), "Save it as XLSX or CSV"),
    "g.json": ('{"folder": "adresář", "file": "soubor"}', "is JSON"),
}


@pytest.mark.parametrize("name", NO_TERMS)
def test_a_file_that_yields_no_term_is_an_error(read, write, name):
    with pytest.raises(DepfixError, match=NO_TERMS[name][1]):
        read([CASES / "deepl.csv", write(name, NO_TERMS[name][0])])


def test_a_workbook_is_measured_unpacked(read, write, monkeypatch):
    content = workbook(terms=[["a" * 30_000, "b"]])
    monkeypatch.setattr(files, "LARGEST_FILE", 2 * len(content))
    with pytest.raises(DepfixError, match="is over"):
        read(write("g.xlsx", content))


WORDS = st.text("abž\"',<&]", min_size=1, max_size=5).map("x{}x".format)


@given(
    st.dictionaries(st.integers(0, 99), st.tuples(WORDS, WORDS), min_size=1),
    st.sampled_from(",;\tT"),
)
def test_what_is_written_reads_back(tmp_path_factory, numbered, delimiter):
    terms = {f"{n} {source}": target for n, (source, target) in numbered.items()}
    text = io.StringIO()
    if delimiter == "T":
        text.write(format_tbx(["en", "cs"], [("", "", [[a], [b]]) for a, b in terms.items()]))
    else:
        csv.writer(text, delimiter=delimiter).writerows([("en", "cs"), *terms.items()])
    path = tmp_path_factory.getbasetemp() / "written.txt"
    path.write_bytes(text.getvalue().encode())
    assert pairs(read_glossary(path, "en-cs")) == terms
