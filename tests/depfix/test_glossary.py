import random

import pytest

from depfix import DepfixError, Glossary, PostEditor, Term, read_glossary
from depfix.formats.conllu import read_treebank
from depfix.vocabulary.terms.treelets import collapse

TERMS = {
    "file": "složka",
    "hard drive": "pevný disk",
    "car": "vůz",
    "door": "dveře",
    "Windows": "Windows",
    "Google": "Google",
    "password": "heslo",
    "delete": "odstranit",
    "state": "stát",
    "year": "rok",
    "panel": "panel",
    "means": "způsob",
}


@pytest.fixture(scope="module")
def with_terms(registry):
    return PostEditor("en-cs", glossary=TERMS, preset="neural", registry=registry)


@pytest.mark.parametrize(
    ("source", "mt", "fixed"),
    [
        ("I work with the new file.", "Pracuji s novým souborem.", "Pracuji s novou složkou."),
        ("The old car stopped.", "Staré auto zastavilo.", "Starý vůz zastavil."),
        (
            "I saw the car that you bought.",
            "Viděl jsem auto, které jsi koupil.",
            "Viděl jsem vůz, který jsi koupil.",
        ),
        ("We sold five cars.", "Prodali jsme pět aut.", "Prodali jsme pět vozů."),
        ("Cars are expensive.", "Auta jsou drahá.", "Vozy jsou drahé."),
        (
            "The data is on the hard drive.",
            "Data jsou na tvrdé jednotce.",
            "Data jsou na pevném disku.",
        ),
        (
            "It is on the new <b>hard drive</b>.",
            "Je to na nové <b>tvrdé jednotce</b>.",
            "Je to na novém <b>pevném disku</b>.",
        ),
        ("He stood at the door.", "Stál u vchodu.", "Stál u dveří."),
        ("I use Windows at home.", "Doma používám okna.", "Doma používám Windows."),
        ("He spoke with the panel.", "Mluvil s výborem.", "Mluvil s panelem."),
        ("They won by other means.", "Vyhráli jinými prostředky.", "Vyhráli jinými způsoby."),
        ("She deleted the message.", "Smazala zprávu.", "Odstranila zprávu."),
        ("Enter your password.", "Zadejte své.", "Zadejte své heslo."),
        ("I sat in the car.", "Seděl jsem v autě.", "Seděl jsem ve voze."),
    ],
)
def test_a_term_is_put_in_and_its_group_follows(with_terms, source, mt, fixed):
    result = with_terms.fix(mt, source)
    assert result.text in (fixed, fixed.replace("voze", "vozu"))
    assert "glossary-term" in {edit.rule for edit in result.edits}
    assert with_terms.fix(result.text, source).text == result.text


@pytest.mark.parametrize(
    ("source", "mt"),
    [
        ("I work with files.", "Pracuji se složkami."),
        ("It is on the hard drives.", "Je to na pevných discích."),
        ("He works at Google.", "Pracuje v Googlu."),
        ("They file a complaint.", "Podávají stížnost."),
        ("He cleaned the windows.", "Umyl okna."),
        ("The state budget grew.", "Státní rozpočet vzrostl."),
    ],
)
def test_what_is_right_or_is_no_term_stays(with_terms, source, mt):
    result = with_terms.fix(mt, source)
    assert (result.text, result.warnings) == (mt, ())


def test_a_term_with_no_place_is_reported(with_terms):
    result = with_terms.fix("Loni jsme vyhráli.", "We won last year.")
    assert result.text == result.original
    assert "“year” → “rok” was not placed" in result.warnings[0]


@pytest.mark.parametrize(
    ("pair", "terms", "mt", "fixed"),
    [
        ("en-ru", {"file": "папка"}, "Я работаю с новым файлом.", "Я работаю с новой папкой."),
        ("en-bg", {"file": "папка"}, "Работя с новия файл.", "Работя с новата папка."),
    ],
)
def test_other_languages(registry, pair, terms, mt, fixed):
    editor = PostEditor(pair, glossary=terms, registry=registry)
    assert editor.fix(mt, "I work with the new file.").text == fixed


def test_the_longest_term_wins(parse):
    text = parse("hard/ADJ/2/amod drive/NOUN/0/root e/X/2/dep -/PUNCT/2/punct mail/X/2/dep")
    glossary = Glossary({"drive": "a", "hard drive": "b", "hard drive bay": "c", "E-mail": "d"})
    assert [found.terms[0].target for found in glossary.find(text)] == ["b", "d"]


CLEAN = [("hard drive", "pevný disk"), ("file", "složka")]
TBX = """<?xml version="1.0"?><tbx><text><body><conceptEntry>
<langSec xml:lang="en-US"><termSec><term>hard drive</term></termSec></langSec>
<langSec xml:lang="cs"><termSec><term>hadr</term><termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote></termSec>
<termSec><term>pevný <hi>disk</hi></term></termSec></langSec></conceptEntry>
<conceptEntry><langSec xml:lang="en"><termSec><term>only German</term></termSec></langSec></conceptEntry>
<conceptEntry><langSec xml:lang="ces"><termSec><term>složka</term></termSec></langSec>
<langSec xml:lang="en"><termSec><term>file</term></termSec></langSec></conceptEntry></body></text></tbx>"""


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.tsv", "hard drive\tpevný disk\nfile\tsložka"),
        ("a.txt", "hard drive\tpevný disk\r\nfile\tsložka\r\n".encode("utf-16")),
        (
            "a.csv",
            '\ufeffsep=;\r\nOur terms;;\r\n;;\r\nSource;Target;\r\nhard\u00a0drive ; pevný disk;\r\n"file";složka;\r\n;;\r\n',
        ),
        ("a.csv", 'Note,Czech,English\n"a, b",pevný disk,hard drive\n,složka,file\n,složka,file\n'),
        ("a.tsv", '\t"hard drive"\t"pevný disk"\r\t"file"\t"slož\u200bka"\r'),
        ("a.tbx", TBX),
    ],
)
def test_glossaries_load_alike_however_they_were_saved(write, registry, name, content):
    glossary = read_glossary(write(name, content), "en-cs", None, registry.languages.values())
    assert [(term.source, term.target) for term in glossary] == CLEAN


def test_every_bad_row_is_named(write):
    path = write("g.tsv", "file\tsoubor\ncar\t\n\tdveře\nfile\tsložka\n")
    with pytest.raises(DepfixError) as caught:
        read_glossary(path, "en-cs")
    half, other_half, conflict = str(caught.value).split("\n")
    assert "g.tsv:2: no translation of “car”" in half
    assert "g.tsv:3: no source for “dveře”" in other_half
    assert "g.tsv:4" in conflict and "g.tsv:1" in conflict


def test_parts_of_speech_and_flags_tell_rows_apart(write):
    path = write(
        "g.csv", "source,target,pos,dnt\nfile,soubor,noun,\nfile,podat,verb,\nSlack,,,yes\n"
    )
    assert [(t.target, t.upos, t.verbatim) for t in read_glossary(path, "en-cs")] == [
        ("soubor", "NOUN", False),
        ("podat", "VERB", False),
        ("Slack", "", True),
    ]


def test_an_admitted_term_stays_and_a_capitalised_one_is_lowered(registry):
    editor = PostEditor(
        "en-cs", glossary=Glossary([Term("Car", "Vůz", admitted=("automobil",))]), registry=registry
    )
    assert editor.fix("Mám automobil.", "I have a car.").text == "Mám automobil."
    assert editor.fix("Mám auto.", "I have a car.").text == "Mám vůz."


def test_the_command_reports_what_it_could_not_place(depfix, write):
    write("g.tsv", "car\tvůz\nyear\trok\n")
    lines = "I have a car. ||| Mám auto.\nWe won last year. ||| Loni jsme vyhráli.\n"
    done = depfix("fix", "-p", "en-cs", "--format", "bars", "--glossary", "g.tsv", stdin=lines)
    assert done.out == lines.replace("auto", "vůz")
    assert "segment 2: the term “year”" in done.err


def state(text):
    return [
        (w, w.index, w.form, w.gap, w.head, w.deprel, w.starts_sentence, list(w.children))
        for w in text
    ]


def test_a_collapsed_word_keeps_the_outside_dependents(parse):
    text = parse("look/VERB/0/root it/PRON/1/obj right/ADV/4/advmod up/ADP/1/compound:prt")
    before = state(text)
    collapsed = collapse(text, [text.words[0], text.words[3]])
    assert [word.form for word in text] == ["look up", "it", "right"]
    assert [word.form for word in collapsed.node.children] == ["it", "right"]
    collapsed.expand()
    assert state(text) == before


def test_only_a_treelet_collapses(parse):
    text = parse("a/X/3/dep b/X/3/dep c/X/0/root")
    with pytest.raises(DepfixError, match="hang together"):
        collapse(text, text.words[:2])


@pytest.mark.parametrize("language", ["en", "cs"])
def test_collapse_then_expand_is_the_identity_on_pud(data, language):
    rng, count = random.Random(1), 0
    for tree in read_treebank(data / f"treebanks/{language}/pud-test.conllu.gz"):
        text, before, undone = tree.text, state(tree.text), []
        for _ in range(4):
            words = [rng.choice(text.words)]
            for word in words:
                words += [child for child in word.children if rng.random() < 0.5]
            undone.append(collapse(text, words))
            count += len(words) > 1
        for collapsed in reversed(undone):
            collapsed.expand()
        assert state(text) == before
    assert count > 500
