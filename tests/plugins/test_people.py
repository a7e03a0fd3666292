"""The form of address, and the gender of speaker and addressee, in each language.

A sentence is written once, with both values in brackets: `[informal|formal]` or `[male|female]`.
Its source, if it has one, follows ` <= `.
"""

import json
import re
from functools import cache

import pytest

import depfix_bg.people
import depfix_cs.people
import depfix_ru.people
from depfix import PostEditor

VALUES = {
    "formality": ("informal", "formal"),
    "speaker": ("male", "female"),
    "addressee": ("male", "female"),
}

BOTH_WAYS = """
cs formality: [Máš|Máte] hlad?
cs formality: [Chceš-li|Chcete-li] pokračovat, [umyj|umyjte] si ruce.
cs formality: Co na to [říkáš|říkáte]?
cs formality: Byl [jsi|jste] tam sám a unavený.
cs formality: Proč [ses|jste se] neumyla a nevzala [sis|jste si] kabát?
cs formality: [Jsi|Jste] si jistý?
cs formality: [Kdybys|Kdybyste] chtěl, mohl [bys|byste] přijít.
cs formality: Chci, [aby ses|abyste se] vrátil, a měl [by sis|byste si] odpočinout.
cs formality: [Ty|Vy] to [nevíš|nevíte], [viď|viďte]?
cs formality: Ty knihy [ti|vám] dám, protože ti lidé [tě|vás] znají.
cs formality: Mluvili jsme o [tobě|vás] a čekali na [tebe|vás].
cs formality: [Tobě|Vám] to neřeknu, ale půjdu s [tebou|vámi].
cs formality: Děkujeme [Ti|Vám] za [Tvůj|Váš] dopis.
cs formality: [Tvá|Vaše] sestra mluvila s [tvou|vaší] matkou o [tvé|vaší] práci.
cs formality: Viděl jsem [tvou|vaši] sestru s [tvým|vaším] bratrem.
cs formality: Dal jsem to [tvým|vašim] rodičům.
cs formality: [Otevři|Otevřete] okno. <= Open the window.
cs formality: Když [otevřeš|otevřete] okno, bude zima.
cs formality: [Buď|Buďte] opatrná a [neboj|nebojte] se.
cs formality: [Změň|Změňte] stav objednávky. <= Change the order's status.
cs formality: [Klikni|Klikněte] na tlačítko „Zadej heslo“.
cs formality: Řekl mi: „Pojď sem.“ [Slyšíš|Slyšíte]?
cs formality: <b>[Zadej|Zadejte]</b> své jméno, {name}.
cs formality: [ZADEJ|ZADEJTE] HESLO
cs formality: Dám [ti|vám] dvě knihy. <= I will give you two books.
cs formality: Přeji [ti|vám] vše nejlepší. <= I wish you all the best.
cs formality: [Jsi|Jste] v pořádku? <= Are you all right?
cs formality: [Obnov|Obnovte] stránku.
cs formality: [Kontaktuj|Kontaktujte] správce.
cs formality: Stav objednávky
cs speaker: Jsem z toho [celý|celá] [zmatený|zmatená].
cs addressee: Ty jsi ale [chytrý|chytrá]!
cs addressee: [Přišels|Přišlas] pozdě.
cs speaker: [Přišel|Přišla] jsem domů a [šel|šla] spát.
cs speaker: [Rád|Ráda] bych to [udělal|udělala] [sám|sama].
cs speaker: [Byl|Byla] jsem [unavený|unavená], [hladový|hladová] a [smutný|smutná].
cs speaker: Jsem [připraven|připravena].
cs speaker: Chci být [šťastný|šťastná].
cs speaker: Cítím se [unavený|unavená].
cs speaker: [Koupil|Koupila] jsem nový počítač a [vybral|vybrala] jsem ten černý.
cs speaker: [Myslel|Myslela] jsem, že odešel, protože byl nemocný.
cs speaker: [Zavolal|Zavolala] jsem a Tom přišel.
cs speaker: [Zavolal|Zavolala] jsem mu a přišel. <= I called him and he came.
cs speaker: Já, když jsem to [viděl|viděla], jsem [odešel|odešla].
cs speaker: [Byl|Byla] jsem [jeden|jedna] z nich.
cs speaker: Dám vám jen jeden příklad.
cs speaker: [Vrátil|Vrátila] jsem ten červený.
cs speaker: Jsem dobrý člověk a [pomohl|pomohla] jsem mu.
cs speaker: Nech mě [samotného|samotnou].
cs speaker: [Řekl|Řekla] jsem ti, že jsi byl unavený.
cs speaker: Otec řekl: „Byl jsem tam.“ [Nevěřil|Nevěřila] jsem mu.
cs addressee: [Byl|Byla] jste [spokojený|spokojená]?
cs addressee: Proč ses [vrátil|vrátila]?
cs addressee: [Udělals|Udělalas] to [sám|sama]?
cs addressee: Buď [opatrný|opatrná].
cs addressee: Myslel jsem, že jsi [odešel|odešla].
ru formality: [Ты знаешь|Вы знаете], где [твой|ваш] билет?
ru formality: [Ты был прав|Вы были правы], и [ты сам|вы сами] это [знаешь|знаете].
ru formality: [Ты|Вы] очень умный.
ru formality: [Ты|Вы], наверное, [устал|устали] и [проголодался|проголодались].
ru formality: [Ты уверен|Вы уверены], что [должен|должны] идти?
ru formality: [Ты сказал|Вы сказали], что они ушли.
ru formality: [Тебе|Вам] сказали правду. <= You were told the truth.
ru formality: [Видел|Видели] этот фильм? <= Have you seen this film?
ru formality: [Давай|Давайте] ещё раз сравним цены.
ru formality: [Здравствуй|Здравствуйте]! Как [ты|вы]?
ru formality: Привет! Как [ты|вы]?
ru formality: [Передай|Передайте] ей привет.
ru formality: Не [волнуйся|волнуйтесь] и [садись|садитесь].
ru formality: [Будь осторожен|Будьте осторожны].
ru formality: [Скажи-ка|Скажите-ка] мне правду.
ru formality: [Смотри|Смотрите] сюда. Что [ты смотришь|вы смотрите]?
ru formality: Я думаю о [тебе|вас], верю в [тебя|вас] и иду к [тебе|вам].
ru formality: Я в [тебе|вас] не сомневаюсь.
ru formality: Это ещё [твоё|ваше] дело, и [ты пришёл|вы пришли].
ru formality: Жаль, что мой брат купил [тебе|вам] три книги.
ru formality: Хочу сказать [тебе|вам]. Помимо этого, [позвони|позвоните] нам.
ru formality: Он сказал: «Ты опоздал». [Ты слышишь|Вы слышите]?
ru formality: [Можешь|Можете] обращаться ко мне на ты.
ru formality: Спасибо, что [выбрал|выбрали] нас.
ru formality: [Извини|Извините], что опоздал.
ru formality: [Слушай|Слушайте], забыл сказать.
ru formality: [Забыл|Забыли] пароль? <= Forgot your password?
ru formality: Уже поздно, так что [сиди|сидите] дома. <= It is late, so stay at home.
ru formality: Его задача в том, чтобы расти. <= Its job is to grow.
ru formality: [Ты|Вы] хорошо [отдохнул|отдохнули] и всё [успел|успели].
ru speaker: Извини, [забыл|забыла]. <= Sorry, I forgot.
ru speaker: Простите, что [опоздал|опоздала].
ru speaker: Когда я [был маленьким|была маленькой], у меня был кот. <= When I was little, I had a cat.
ru speaker: Я [знал|знала], что будет дождь, и [взял|взяла] зонт. <= I knew it would rain and took an umbrella.
ru speaker: Я [весь промок|вся промокла].
ru speaker: Я весь день [работал|работала].
ru addressee: Ты [прав|права].
ru addressee: Ты [устал|устала], [мой милый|моя милая]?
ru addressee: Ты [выбрал|выбрала] телефон, дорогой и красивый.
ru formality: Не [уходи|уходите] домой. <= You should not go home.
ru formality: Завтра [получишь|получите] ответ. <= You will get an answer tomorrow.
ru speaker: Я всё же [пришёл|пришла] домой и [лёг|легла] спать.
ru speaker: Я [уверен|уверена], что он был прав.
ru speaker: Я [сказал|сказала], что [устал|устала].
ru speaker: Я [был|была] врачом.
ru speaker: Я [такой счастливый|такая счастливая].
ru speaker: Я хочу быть [первым|первой].
ru speaker: Мне нужно быть [осторожным|осторожной].
ru speaker: Я живу [один|одна], и у меня один сын.
ru speaker: [Рад|Рада] помочь.
ru speaker: Я еще не [пришел|пришла].
ru speaker: Я [вышел|вышла], и начался дождь.
ru speaker: Мне понравился фильм. <= I liked the film.
ru speaker: Я [видел|видела], как упал стакан.
ru speaker: Я считаю его умным.
ru speaker: — Я устал, — сказал Том.
ru addressee: Ты [был|была] [готов|готова]?
ru addressee: Вы были правы, вы [такой умный|такая умная].
ru addressee: Я ещё вчера знал, что ты [пришёл|пришла] [один|одна].
bg formality: [Искаш|Искате] ли чай?
bg formality: [Ти си|Вие сте] много смела. <= You are very brave.
bg formality: Добре [дошъл|дошли]!
bg formality: [Ти си|Вие сте] много уморен.
bg formality: Къде [си бил|сте били]?
bg formality: [Купил си|Купили сте] си нова кола.
bg formality: [Би|Бихте] ли ми [помогнал|помогнали]? <= Would you help me?
bg formality: Какво [видя|видяхте] вчера? <= What did you see yesterday?
bg formality: Какво видя вчера? <= What did he see yesterday?
bg formality: [Ти беше|Вие бяхте] там.
bg formality: Ще [ти|Ви] кажа, че [те|Ви] обичам.
bg formality: Те [те|Ви] познават.
bg formality: Майка [ти|Ви] търси книгата си.
bg formality: Видях [твоя|Вашия] брат с [твоята|Вашата] сестра.
bg formality: [Ела|Елате] тук и не се [притеснявай|притеснявайте].
bg formality: [Отвори|Отворете] файла и [избери|изберете] език. <= Open the file and choose a language.
bg formality: Ако [избереш|изберете] език, това е за [теб|Вас].
bg formality: Може би няма да [дойдеш|дойдете]. <= Maybe you will not come.
bg formality: [Здравей|Здравейте], как [си|сте]?
bg formality: Късно е, така че [бъди|бъдете] тих. <= It is late, so be quiet.
bg formality: Затова да не забравяме кой плаща. <= So let's not forget who pays.
bg speaker: [Виждал|Виждала] съм този човек и тази жена.
bg speaker: [Роден|Родена] съм в София и съм [благодарен|благодарна].
bg formality: Не се [губи|губете]. <= Don't get lost.
bg formality: [Иди|Идете] се [приготви|пригответе]. <= Go get ready.
bg formality: По-добре [направи|направете] нещо. <= You had better do something.
bg formality: Благодаря [ти|Ви], че [дойде|дойдохте]! <= Thanks for coming!
bg formality: Мълния удари къщата на Том. <= Lightning struck Tom's house.
bg formality: [Би|Бихте] ли [извикал|извикали] Том? <= Would you call Tom?
bg formality: Като стана дума, [знаеш|знаете] ли? <= By the way, do you know?
cs formality: Všichni chcem, [abys|abyste] byl šťastný. <= We all want you to be happy.
bg speaker: Бих [искал|искала] да съм [готов|готова].
bg speaker: Аз съм [дошъл|дошла] [сам|сама].
bg speaker: Бях [уморен|уморена] и [гладен|гладна].
bg speaker: [Сигурен|Сигурна] съм, че той е бил болен.
bg speaker: Купих нов компютър.
bg addressee: Ти си [бил|била] много [смел|смела].
bg addressee: Вие сте [поканен|поканена].
bg addressee: Бъди [внимателен|внимателна].
"""


@pytest.fixture(scope="module")
def fix(registry):
    @cache
    def editor(language, preset):
        return PostEditor(f"en-{language}", preset=preset, registry=registry)

    def fix(language, text, source=None, preset="neural", **directions):
        return editor(language, preset).fix(text, source, **directions)

    return fix


@pytest.mark.parametrize("row", BOTH_WAYS.strip().splitlines())
def test_each_value_is_set_from_either(fix, row):
    language, option, written, source = re.fullmatch(
        r"(\w+) (\w+): (.*?)(?: <= (.*))?", row
    ).groups()
    texts = [re.sub(r"\[(.*?)\|(.*?)\]", side, written) for side in (r"\1", r"\2")]
    for value, wanted in zip(VALUES[option], texts, strict=True):
        for text in dict.fromkeys(texts):
            assert fix(language, text, source, **{option: value}).text == wanted


@pytest.mark.parametrize(
    ("language", "text", "source", "directions", "wanted"),
    [
        (
            "cs",
            "Cos to udělal? Tys tam byl?",
            None,
            "formal",
            "Co jste to udělal? Vy jste tam byl?",
        ),
        ("cs", "Viděls to?", None, "formal female", "Viděla jste to?"),
        ("cs", "Je to v tvém autě.", None, "formal", "Je to ve vašem autě."),
        ("cs", "Zadejte vaše heslo.", None, "informal", "Zadej své heslo."),
        ("cs", "Uložili jste to?", "Did you save it?", "informal female", "Uložila jsi to?"),
        ("ru", "Мы ждём Вас и Вашу сестру.", None, "informal", "Мы ждём тебя и твою сестру."),
        ("ru", "Мы ждём Вас и твою сестру.", None, "formal", "Мы ждём Вас и Вашу сестру."),
        ("bg", "Моля ви, дай ми твоята книга.", None, "formal", "Моля ви, дайте ми вашата книга."),
        ("bg", "Ти си сънна.", None, "informal male", "Ти си сънен."),
        ("ru", "Вы устали?", None, "informal female", "Ты устала?"),
        ("ru", "Ты устала?", None, "formal male", "Вы устали?"),
        ("ru", "Вы устали, вы такая бледная.", None, "informal", "Ты устала, ты такая бледная."),
        ("ru", "Вы устали?", "Are you tired, madam?", "informal", "Ты устала?"),
        ("ru", "Пойдёмте домой.", None, "informal", "Пойдём домой."),
        ("ru", '"Вы знаете ""Иди и смотри""?"', None, "informal", '"Ты знаешь ""Иди и смотри""?"'),
        ("bg", "Къде сте били?", None, "informal female", "Къде си била?"),
        ("bg", "Живея в твоя град.", None, "formal", "Живея във Вашия град."),
        ("bg", "Готови ли сте?", "Are you ready?", "informal male", "Готов ли си?"),
    ],
)
def test_changes_that_go_one_way(fix, language, text, source, directions, wanted):
    options = dict(zip(("formality", "addressee"), directions.split(), strict=False))
    result = fix(language, text, source, **options)
    assert (result.text, result.warnings) == (wanted, ())


def test_an_unknown_addressee_becomes_masculine_with_a_warning(fix):
    result = fix("ru", "Вы видели это?", formality="informal")
    assert result.text == "Ты видел это?"
    assert "--addressee" in result.warnings[0]


@pytest.mark.parametrize(
    ("language", "plural", "singular"),
    [
        ("cs", "Víte to?", "Víš to?"),
        ("ru", "Вы знаете?", "Ты знаешь?"),
        ("bg", "Знаете ли?", "Знаеш ли?"),
    ],
)
def test_the_plural_stays_where_the_source_addresses_several(fix, language, plural, singular):
    assert fix(language, plural, "Do you both know?", formality="informal").text == plural
    assert fix(language, plural, "Do you know?", formality="informal").text == singular


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("cs", "Kdo z vás to ví?"),
        ("cs", "Jste studenti?"),
        ("cs", "To jste jistě všichni viděli."),
        ("ru", "Вы оба знаете это."),
        ("ru", "Вы все знаете друг друга."),
        ("ru", "Вы с Томом пойдёте?"),
        ("ru", "Ребята, идите сюда."),
        ("bg", "Вие двамата знаете това."),
        ("bg", "Кой от вас знае?"),
    ],
)
def test_the_translation_may_show_several_by_itself(fix, language, text):
    assert fix(language, text, formality="informal").text == text


@pytest.mark.parametrize(
    ("language", "text", "directions", "cause"),
    [
        ("cs", "Víte, že jste přišli pozdě?", {"formality": "informal"}, "“přišli”"),
        ("cs", "Byla jsem učitelka.", {"speaker": "male"}, "“učitelka”"),
        ("cs", "- Byl jsem tam. - Já jsem nebyl.", {"speaker": "female"}, "several people"),
        ("cs", "Proč jste <b>se</b> vrátil, víte?", {"formality": "informal"}, "markup"),
        ("ru", "Я был хорошим отцом.", {"speaker": "female"}, "“отцом”"),
        ("ru", "Я был тем, который знал.", {"speaker": "female"}, "relative clause"),
        ("bg", "Кажи ми къде беше.", {"formality": "formal"}, "“беше”"),
        ("ru", "Вы знаете, почему закрыли магазин?", {"formality": "informal"}, "“закрыли”"),
        ("cs", "Pracovala jsem jako učitelka.", {"speaker": "male"}, "“učitelka”"),
        ("ru", "Я знал, что выиграл миллион.", {"speaker": "female"}, "“выиграл”"),
        ("cs", "Byl jsem ženatý.", {"speaker": "female"}, "one gender"),
    ],
)
def test_a_segment_in_doubt_is_left_whole_and_reported(fix, language, text, directions, cause):
    result = fix(language, text, **directions)
    assert result.text == text
    assert cause in result.warnings[0]


def test_a_plural_beside_the_informal_singular_is_a_true_one(fix):
    text = "Znala jsi Toma, když jste byli ve škole?"
    result = fix("cs", text, "Did you know Tom when you were at school?", formality="informal")
    assert result.text == text
    assert "several" in result.warnings[0]


def test_the_changes_to_a_segment_are_one_group(fix):
    edits = fix("ru", "Ты знаешь, где твой билет?", formality="formal").edits
    assert [(edit.rule, edit.group) for edit in edits] == [("formality", 1)] * 3


@pytest.mark.parametrize("preset", ["smt", "neural"])
@pytest.mark.parametrize(
    ("language", "text", "source", "wanted"),
    [
        (
            "cs",
            "Řekl jsem, že jsi byl milý.",
            "I said you were nice.",
            "Řekla jsem, že jste byla milá.",
        ),
        ("ru", "Я знал, что ты умный.", "I knew you were smart.", "Я знала, что вы умная."),
        (
            "bg",
            "Сигурен съм, че си готов.",
            "I am sure you are ready.",
            "Сигурна съм, че сте готова.",
        ),
    ],
)
def test_no_other_rule_undoes_the_options(fix, preset, language, text, source, wanted):
    options = {"formality": "formal", "speaker": "female", "addressee": "female"}
    for given in (text, wanted):
        assert fix(language, given, source, preset, **options).text == wanted


def _cases(root, name):
    lines = (root / "tests/cases/sentences" / name).read_text(encoding="utf-8").splitlines()
    return list(map(json.loads, lines))


@pytest.mark.parametrize("language", ["cs", "ru"])
def test_mixed_address_is_made_one(fix, root, language):
    for case in _cases(root, f"formality.en-{language}.jsonl"):
        assert (
            fix(language, case["mt"], case["source"], formality="formal").text == case["reference"]
        )


def test_the_gender_cases(fix, root):
    for case in _cases(root, "gender.en-cs.jsonl"):
        speaker = "male" if case["source"].startswith("Man") else "female"
        assert fix("cs", case["mt"], case["source"], speaker=speaker).text == case["reference"]


@pytest.mark.parametrize("name", ["formality.en-cs", "formality.en-ru", "gender.en-cs"])
def test_the_cases_are_reported_when_no_option_is_set(registry, root, name):
    editor = PostEditor(name[-5:], checks=["address"], registry=registry)
    for case in _cases(root, f"{name}.jsonl"):
        assert editor.check(case["mt"], case["source"]), case
        assert not editor.check(case["reference"], case["source"]), case


def test_the_examples_of_the_manual(fix, root):
    page = (root / "docs/people.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (cs|ru|bg) \| `--(\w+) (\w+)` \| (.+) \| (.+) \|$", page, re.M)
    assert len(rows) >= 9
    for language, option, value, given, wanted in rows:
        assert fix(language, given, **{option: value}).text == wanted


@pytest.mark.parametrize(
    ("plugin", "text", "formality", "speaker", "words"),
    [
        (depfix_cs, "Řekla jsem vám to.", "formal", "female", "vám Řekla"),
        (depfix_cs, "Otevřete účet a zadej heslo.", None, None, "Otevřete zadej"),
        (depfix_cs, "Byla jsem unavená a šel jsem domů.", None, None, "Byla unavená šel"),
        (depfix_cs, "Řekl: „Byl jsem u tebe.“", None, None, ""),
        (depfix_ru, "Я видел тебя.", "informal", "male", "тебя видел"),
        (depfix_ru, "Вы оба правы.", None, None, ""),
        (depfix_bg, "Сигурна съм, че знаете.", "formal", "female", "знаете Сигурна"),
        (depfix_bg, "Те взеха книгите си.", None, None, ""),
    ],
)
def test_what_a_segment_shows(registry, plugin, text, formality, speaker, words):
    editor = PostEditor(f"en-{plugin.__name__[-2:]}", registry=registry)
    segment = editor.run_rules(editor.pipeline.analyze([text], [None])[0], [])
    shown = plugin.people.people_shown(segment)
    assert (shown.formality, shown.speaker) == (formality, speaker)
    assert [word.form for found in shown for word in found] == words.split()
    assert not segment.records
