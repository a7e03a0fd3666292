import random

import pytest

from depfix import DepfixError, Glossary, PostEditor, Term, read_glossary
from depfix.core.journal import Journal
from depfix.editing.glossary.treelets import collapse
from depfix.formats.trees.conllu import read_treebank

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
    "tab": "karta",
    "report": "hlášení",
    "cost": "náklady",
    "safe": "bezpečný",
    "invalid": "neplatný",
    "available": "dostupný",
    "support": "podporovat",
    "Teams": "Teams",
    "Dashboard": "Dashboard",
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
        ("The cost is high.", "Cena je vysoká.", "Náklady jsou vysoké."),
        ("It is a safe road.", "Je to neriziková cesta.", "Je to bezpečná cesta."),
        ("Invalid password", "Nesprávné heslo", "Neplatné heslo"),
        ("It is not available.", "Je to nepřístupné.", "Je to nedostupné."),
        ("She did not delete it.", "Nesmazala to.", "Neodstranila to."),
        ("The text was deleted.", "Text byl smazán.", "Text byl odstraněn."),
        ("They support the plan.", "Podepírají ten plán.", "Podporují ten plán."),
        ("The tab cannot be closed.", "Rám nemůže být zavřen.", "Karta nemůže být zavřena."),
        ("The tab remains open.", "Rám zůstává otevřený.", "Karta zůstává otevřená."),
        (
            "Close this tab or that one.",
            "Zavřete tento rám nebo tamten.",
            "Zavřete tuto kartu nebo tamtu.",
        ),
        (
            "The report must be signed before it is sent.",
            "Zpráva musí být podepsána, než bude odeslána.",
            "Hlášení musí být podepsáno, než bude odesláno.",
        ),
        ("The tab must be switched off.", "Rám musí být vypnut.", "Karta musí být vypnuta."),
        (
            "We consider the report incomplete.",
            "Zprávu považujeme za neúplnou.",
            "Hlášení považujeme za neúplné.",
        ),
        (
            "The file, whose members left, remained.",
            "Soubor, jehož členové odešli, zůstal.",
            "Složka, jejíž členové odešli, zůstala.",
        ),
        ("Go to the Dashboard.", "Přejděte na řídicí panel.", "Přejděte na Dashboard."),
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


@pytest.mark.parametrize(
    ("source", "mt", "cause"),
    [
        ("We won last year.", "Loni jsme vyhráli.", "“year” → “rok” was not placed"),
        ("We are deleting the texts.", "Mažeme texty.", "aspect"),
        ("We will delete the text.", "Budeme mazat text.", "aspect"),
        ("Do not delete the text.", "Nemažte text.", "aspect"),
        ("The road is not safe.", "Cesta je riskantní.", "negation"),
        ("The key is invalid.", "Klíč není správný.", "negation"),
        ("%d tab(s) closed", "Zavřeno %d rám(ů)", "brackets"),
        ("Teams from five countries competed.", "Soutěžily týmy z pěti zemí.", "capital"),
    ],
)
def test_a_term_with_no_sure_place_is_reported(with_terms, source, mt, cause):
    result = with_terms.fix(mt, source)
    assert result.text == mt
    assert cause in result.warnings[0]


@pytest.mark.parametrize(
    ("pair", "term", "source", "mt", "fixed"),
    [
        (
            "en-bg",
            "автомобил",
            "The new car is red.",
            "Новата кола е червена.",
            "Новият автомобил е червен.",
        ),
        (
            "en-ru",
            "машина",
            "Your car was stolen.",
            "Ваш автомобиль был украден.",
            "Ваша машина была украдена.",
        ),
        (
            "en-ru",
            "автомобиль",
            "I bought two new cars.",
            "Я купил две новые машины.",
            "Я купил два новых автомобиля.",
        ),
    ],
)
def test_the_role_of_the_phrase_is_kept(registry, pair, term, source, mt, fixed):
    editor = PostEditor(pair, glossary={"car": term}, registry=registry)
    assert editor.fix(mt, source).text == (fixed or mt)


@pytest.mark.parametrize(
    ("pair", "term", "source", "mt", "fixed"),
    [
        (
            "en-ru",
            "удалить",
            "The records will be deleted.",
            "Записи будут стёрты.",
            "Записи будут удалены.",
        ),
        (
            "en-bg",
            "изтрия",
            "She deleted the message.",
            "Тя премахна съобщението.",
            "Тя изтри съобщението.",
        ),
        ("en-ru", "удалить", "She deleted the message.", "Она не сохранила сообщение.", None),
        ("en-bg", "изтрия", "She deleted the message.", "Тя не запази съобщението.", None),
    ],
)
def test_a_verb_is_conjugated_and_never_lands_under_a_stray_negation(
    registry, pair, term, source, mt, fixed
):
    editor = PostEditor(pair, glossary={"delete": term}, registry=registry)
    assert editor.fix(mt, source).text == (fixed or mt)


def test_a_name_of_unknown_gender_is_put_in_with_a_warning(with_terms):
    result = with_terms.fix("Nový přehled byl otevřen.", "The new Dashboard was opened.")
    assert result.text == "Nový Dashboard byl otevřen."
    assert "gender of “Dashboard” is not known" in result.warnings[0]


def test_the_verb_of_what_a_placeholder_counts_stays(editor):
    mt = "%d adresářů bylo odebráno"
    assert editor.fix(mt, "%d folders were removed").text == mt


def test_a_term_of_several_words_has_a_row_for_each_in_conllu(depfix, write):
    write("g.tsv", "hard drive\tpevný disk\n")
    write("s.txt", "Copy it to the hard drive.\n")
    write("m.conllu", depfix("analyze", "-l", "cs", stdin="Zkopírujte to na jednotku.\n").out)
    fixed = depfix(
        "fix", "-p", "en-cs", "-s", "s.txt", "m.conllu", "--glossary", "g.tsv", "--edits", "log"
    )
    for output in (fixed.out, depfix("apply", "m.conllu", "--edits", "log").out):
        rows = [row.split("\t") for row in output.splitlines() if row[:1].isdecimal()]
        assert [row[:2] for row in rows[2:5]] == [["3", "na"], ["4", "pevný"], ["5", "disk"]]
        assert "# text = Zkopírujte to na pevný disk." in output
    assert "5\tdisk\tdisk\tNOUN" in fixed.out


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
        ("a.tsv", '"hard\ndrive"\tpevný disk\nfile\tsložka\n'),
        ("a.tsv", "English term\tCzech term\nhard drive\tpevný disk\nfile\tsložka; spis\n"),
        ("a.csv", "en,cs,status\nhard drive,pevný disk,\nfile,fajl,Forbidden\nfile,složka,ok\n"),
        ("a.tbx", TBX),
    ],
)
def test_glossaries_load_alike_however_they_were_saved(write, registry, name, content):
    glossary = read_glossary(write(name, content), "en-cs", None, registry.languages.values())
    assert [(term.source, term.target) for term in glossary] == CLEAN


def test_quotes_in_plain_tsv_are_text_and_control_codes_are_refused(write):
    path = write("g.tsv", '"smart" TV\tchytrá televize\nscreen 24"\t24" obrazovka\n')
    assert [term.source for term in read_glossary(path, "en-cs")] == ['"smart" TV', 'screen 24"']
    with pytest.raises(DepfixError, match=r"g\.tsv:1: .* control character"):
        read_glossary(write("g.tsv", "car\tv\0ůz\n"), "en-cs")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("ID,English,German\n1,file,Datei\n", ":1: the header has no columns for both"),
        ("cs\tde\nsoubor\tDatei\n", ":1: the header has no columns for both"),
    ],
)
def test_a_table_that_would_be_misread_is_refused(write, registry, content, message):
    with pytest.raises(DepfixError, match=message):
        read_glossary(write("g.csv", content), "en-cs", languages=registry.languages.values())


def test_alternatives_that_would_be_put_in_whole_are_warned_of(depfix, write):
    write("g.tsv", "car\tauto/vůz\nI/O\tvstup/výstup\n")
    warnings = depfix("glossary", "check", "-p", "en-cs", "g.tsv").err
    assert "g.tsv:1" in warnings and "g.tsv:2" not in warnings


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
    node = collapse(text, [text.words[0], text.words[3]], journal := Journal())
    assert [word.form for word in text] == ["look up", "it", "right"]
    assert [word.form for word in node.children] == ["it", "right"]
    journal.undo(0)
    assert state(text) == before


def test_only_a_treelet_collapses(parse):
    text = parse("a/X/3/dep b/X/3/dep c/X/0/root")
    with pytest.raises(DepfixError, match="hang together"):
        collapse(text, text.words[:2], Journal())


@pytest.mark.parametrize("language", ["en", "cs"])
def test_collapse_then_expand_is_the_identity_on_pud(data, language):
    rng, count = random.Random(1), 0
    for tree in read_treebank(data / f"treebanks/{language}/pud-test.conllu.gz"):
        text, before, journal = tree.text, state(tree.text), Journal()
        for _ in range(4):
            words = [rng.choice(text.words)]
            for word in words:
                words += [child for child in word.children if rng.random() < 0.5]
            collapse(text, words, journal)
            count += len(words) > 1
        journal.undo(0)
        assert state(text) == before
    assert count > 500


def test_an_adverbs_prefix_that_carries_the_sources_negation_is_kept(registry):
    editor = PostEditor("en-cs", glossary={"correctly": "korektně"}, registry=registry)
    result = editor.fix("Formulář byl vyplněn nesprávně.", "The form was not filled in correctly.")
    assert result.text.endswith((" nesprávně.", " nekorektně."))


@pytest.mark.parametrize("jobs", [1, 2])
def test_only_workers_refuse_a_glossary_from_a_pipe(depfix, write, jobs):
    write("in.bars", "I have a car. ||| Mám auto.\n")
    write("reference.txt", "Mám vůz.\n")
    command = "evaluate -p en-cs in.bars -r reference.txt --glossary /dev/stdin --jobs"
    done = depfix(*command.split(), jobs, stdin="car\tvůz\n", ok=jobs == 1)
    assert "glossary-term" in done.out if jobs == 1 else "cannot be a pipe" in done.err
