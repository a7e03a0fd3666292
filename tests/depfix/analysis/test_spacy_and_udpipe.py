"""spaCy on its published pipelines, and UDPipe on a model that it trains here."""

import pytest

from depfix import DepfixError, PostEditor, Registry

FEMININE = "Case=Nom|Gender=Fem|Number=Sing"
TREEBANK = f"""\
1 Nový nový ADJ _ Case=Nom|Gender=Masc|Number=Sing 2 amod _ _
2 kniha kniha NOUN _ {FEMININE} 3 nsubj _ _
3 leží ležet VERB _ _ 0 root _ SpaceAfter=No
4 . . PUNCT _ _ 3 punct _ _

1 Volal volat VERB _ _ 0 root _ SpaceAfter=No
2 , , PUNCT _ _ 5 punct _ _
3-4 abychom _ _ _ _ _ _ _ _
3 aby aby SCONJ _ _ 5 mark _ _
4 bychom být AUX _ _ 5 aux _ _
5 počkali počkat VERB _ _ 1 ccomp _ SpaceAfter=No
6 . . PUNCT _ _ 1 punct _ _

""".replace(" ", "\t")


@pytest.fixture(scope="module")
def with_spacy():
    for package in ("spacy", "cs_core_news_sm"):
        pytest.importorskip(package)
    return Registry(analyzer="spacy")


@pytest.fixture(scope="module")
def udpipe_model(tmp_path_factory):
    udpipe = pytest.importorskip("ufal.udpipe")
    reader, sentences = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
    reader.setText(TREEBANK * 30)
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.push_back(sentence)
    options = (
        "epochs=3;dimension=16;segment_size=20",
        "iterations=2",
        "iterations=3;hidden_layer=20",
    )
    model = udpipe.Trainer.train("morphodita_parsito", sentences, udpipe.Sentences(), *options)
    path = tmp_path_factory.mktemp("udpipe") / "cs.udpipe"
    path.write_bytes(model)
    return path


def analyse(analyzer, line):
    (text,) = analyzer.tokenize([line])
    analyzer.analyze([text])
    return text


def test_spacy_analyses_both_sides_for_the_rules(with_spacy):
    editor = PostEditor("en-cs", registry=with_spacy)
    fixed = editor.fix("Odešla bez <b>deštník</b>.", "She left without an <b>umbrella</b>.")
    assert fixed.text == "Odešla bez <b>deštníku</b>."
    assert editor.fix(" \t").text == " \t"


def test_spacy_keeps_offsets_placeholders_and_sentences(with_spacy):
    text = analyse(with_spacy.analyzer("cs"), "Máte  {count} zpráv. Přečtěte je.")
    assert [text.line[w.start : w.end] for w in text if w.opaque] == ["{count}"]
    assert [[w.form for w in words] for words in text.sentences()][1] == ["Přečtěte", "je", "."]
    assert sum(word.head is None for word in text) == 2


@pytest.mark.parametrize(
    ("line", "arcs"),
    [
        ("She gave the book to her friend.", "to/case/friend friend/obl/gave book/obj/gave"),
        ("The roof of the house is old.", "is/cop/old roof/nsubj/old house/nmod/roof"),
        ("We bought apples, pears and plums.", "plums/conj/apples and/cc/plums"),
        ("There is a cat.", "cat/nsubj/is"),
        ("It was written by John.", "It/nsubj:pass/written John/obl:agent/written"),
    ],
)
def test_spacys_english_trees_become_universal(with_spacy, line, arcs):
    text = analyse(with_spacy.analyzer("en"), line)
    assert set(arcs.split()) <= {f"{w.form}/{w.deprel}/{w.head.form}" for w in text if w.head}


def test_spacy_says_which_pipeline_it_lacks(with_spacy, monkeypatch, tmp_path):
    with pytest.raises(DepfixError, match=r"no spaCy pipeline of 'bg'.*DEPFIX_SPACY_BG"):
        with_spacy.analyzer("bg")
    pytest.importorskip("spacy").blank("bg").to_disk(tmp_path / "blank")
    monkeypatch.setenv("DEPFIX_SPACY_BG", str(tmp_path / "blank"))
    with pytest.raises(DepfixError, match="does not parse into Universal Dependencies"):
        with_spacy.analyzer("bg")


def test_udpipe_analyses_for_the_rules(udpipe_model, monkeypatch):
    monkeypatch.setenv("DEPFIX_UDPIPE_CS", str(udpipe_model))
    registry = Registry(analyzer="udpipe")
    assert PostEditor("en-cs", registry=registry).fix("Nový kniha leží.").text == "Nová kniha leží."
    text = analyse(registry.analyzer("cs"), "Volal, abychom počkali.")
    assert [(w.form, w.deprel) for w in text.words[2:4]] == [("aby", "mark"), ("bychom", "aux")]
    assert text.line[text.words[2].start : text.words[2].end] == "abychom"


def test_udpipe_says_which_model_it_lacks(udpipe_model, monkeypatch, write):
    with pytest.raises(DepfixError, match="set DEPFIX_UDPIPE_RU to its file"):
        Registry(analyzer="udpipe").analyzer("ru")
    monkeypatch.setenv("DEPFIX_UDPIPE_RU", str(write("ru.udpipe", "no model")))
    with pytest.raises(DepfixError, match=r"ru\.udpipe: is not a UDPipe model"):
        Registry(analyzer="udpipe").analyzer("ru")
