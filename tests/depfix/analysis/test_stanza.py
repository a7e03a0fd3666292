"""The real Stanza, on tiny models that are trained here until they know a few sentences by heart."""

import json
import socket
from concurrent.futures import ThreadPoolExecutor

import conllu
import pytest

from depfix import PostEditor, Registry

stanza = pytest.importorskip("stanza")

FEMININE = "Case=Nom|Gender=Fem|Number=Sing"
SENTENCES = {
    "Nový kniha leží.": f"Nový nový ADJ Case=Nom|Gender=Masc|Number=Sing 2 amod; kniha kniha NOUN {FEMININE} 3 nsubj;"
    "leží ležet VERB _ 0 root; . . PUNCT _ 3 punct",
    "Volal, abychom počkali.": "Volal volat VERB _ 0 root; , , PUNCT _ 5 punct; 3-4 abychom; aby aby SCONJ _ 5 mark;"
    "bychom být AUX _ 5 aux; počkali počkat VERB _ 1 ccomp; . . PUNCT _ 1 punct",
    "Sedni si.": "Sedni sednout VERB _ 0 root; si se PRON _ 1 expl; . . PUNCT _ 1 punct",
    "Hned přijdu.": "Hned hned ADV _ 2 advmod; přijdu přijít VERB _ 0 root; . . PUNCT _ 2 punct",
}


def treebank():
    for text, words in SENTENCES.items():
        yield f"# text = {text}"
        rows, number = [word.split() for word in words.split(";")], 0
        for row, following in zip(rows, [*rows[1:], [""]], strict=True):
            if len(row) == 2:
                yield "\t".join([*row, *"_" * 8])
                continue
            number += 1
            misc = "SpaceAfter=No" if following[0] in (",", ".") else "_"
            yield "\t".join([str(number), *row[:3], row[2], *row[3:], "_", misc])
        yield ""


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    from stanza.models import lemmatizer, mwt_expander, parser, tagger, tokenizer
    from stanza.utils.datasets import prepare_tokenizer_data

    folder = tmp_path_factory.mktemp("stanza")
    trees, text, labels, fused = (
        str(folder / name) for name in ("cs.conllu", "cs.txt", "labels", "mwt.json")
    )
    (folder / "cs.conllu").write_text(("\n".join(treebank()) + "\n") * 8)
    (folder / "cs.txt").write_text((" ".join(SENTENCES) + "\n\n") * 8)
    prepare_tokenizer_data.main([text, trees, "-o", labels, "-m", fused])
    files = ["--train_file", trees, "--eval_file", trees]
    network = (
        "--no_pretrain --no_char --hidden_dim 24 --num_layers 1 --word_emb_dim 16 --word_cutoff 1 "
    )
    network += "--deep_biaff_hidden_dim 16 --dropout 0 --word_dropout 0 --lr 0.02 --max_steps 60 --eval_interval 60"
    cutting = [
        "--txt_file",
        text,
        "--label_file",
        labels,
        "--mwt_json_file",
        fused,
        "--dev_conll_gold",
        trees,
    ]
    cutting += [
        "--dev_txt_file",
        text,
        "--dev_label_file",
        labels,
        "--conll_file",
        str(folder / "out"),
    ]
    cutting += "--lang cs --lr0 0.02 --steps 150 --eval_steps 150 --hidden_dim 24 --max_seqlen 100 --batch_size 8".split()
    jobs = {
        "tokenize": (tokenizer, cutting),
        "mwt": (mwt_expander, [*files, "--gold_file", trees, "--dict_only"]),
        "pos": (tagger, [*files, *network.split(), "--composite_deep_biaff_hidden_dim", "16"]),
        "lemma": (lemmatizer, [*files, "--dict_only"]),
        "depparse": (parser, [*files, *network.split(), "--optim", "adam", "--no_checkpoint"]),
    }
    for name, (module, arguments) in jobs.items():
        saved = ["--save_dir", str(folder / "cs" / name), "--save_name", "tiny.pt"]
        module.main([*arguments, *saved, "--shorthand", "cs_tiny", "--cpu"])
    resources = {name: {"tiny": {}} for name in jobs} | {
        "packages": {"default": dict.fromkeys(jobs, "tiny")}
    }
    (folder / "resources.json").write_text(json.dumps({"cs": resources}))
    return folder


@pytest.fixture
def with_stanza(models, monkeypatch):
    """A registry that fails the test if anything opens a connection."""
    monkeypatch.setenv("STANZA_RESOURCES_DIR", str(models))
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("tried the network"))
    return Registry(analyzer="stanza")


def test_lines_keep_their_places_and_their_bytes(with_stanza, caplog):
    lines = ["Nový  kniha leží.", "", "   ", "Volal, abychom počkali.", "Sedni si. Hned přijdu."]
    lines += ["Nový <b>kniha</b> leží.", "x" * 1500, "kniha " * 3000, "Sedni\u2028si.\r\n\n{0}"]
    expected = [line.replace("Nový", "Nová") for line in lines]
    editor = PostEditor("en-cs", only=["attribute-noun"], registry=with_stanza)
    assert [result.text for result in editor.fix_all(lines)] == expected
    assert "line 8 has over 1000 words" in caplog.text
    assert "cs/analyzer" not in with_stanza.model_files


def test_a_multi_word_token_is_analysed_but_sealed(with_stanza):
    analyzer = with_stanza.analyzer("cs")
    fused, two = texts = analyzer.tokenize(["Volal, abychom počkali.", "Sedni si. Hned přijdu."])
    analyzer.analyze(texts)
    assert [(w.form, w.upos, w.opaque) for w in fused][2:4] == [
        ("aby", "SCONJ", True),
        ("bychom", "AUX", True),
    ]
    assert [word.form for word in two if word.head is None] == ["Sedni", "přijdu"]


def test_tokenised_text_keeps_its_tokens(with_stanza):
    editor = PostEditor("en-cs", tokenized=True, registry=with_stanza)
    (analysis,) = editor.pipeline.analyze(["Volal , abychom počkali ."], [None])
    assert [word.form for word in analysis.target] == ["Volal", ",", "abychom", "počkali", "."]
    assert not editor.fix("Volal , abychom počkali .").edits


def test_either_side_and_two_runs_at_once(depfix, models, write):
    """Czech is the source here, of a pair that no plugin knows."""
    env = {"STANZA_RESOURCES_DIR": str(models)}
    write("source.txt", "Sedni si.\n")
    runs = [
        ("analyze", "--lang", "cs"),
        ("inspect", "-p", "cs-cs", "--rules", write("none.toml", ""), "-s", "source.txt"),
    ]
    with ThreadPoolExecutor() as pool:
        analysis, drawing = pool.map(
            lambda arguments: depfix(
                *arguments, "--analyzer", "stanza", stdin="Volal, abychom počkali.", env=env
            ),
            runs,
        )
    (sentence,) = conllu.parse(analysis.out)
    assert (sentence.metadata["text"], sentence[2]["id"]) == (
        "Volal, abychom počkali.",
        (3, "-", 4),
    )
    assert "0:Sedni root sednout VERB" in drawing.out


@pytest.mark.parametrize("language", ["cs", "de"])
def test_missing_models_give_one_message(depfix, models, tmp_path, language):
    folder = tmp_path if language == "cs" else models
    env = {"STANZA_RESOURCES_DIR": str(folder)}
    done = depfix("analyze", "--lang", language, "--analyzer", "stanza", ok=False, env=env)
    (message,) = done.err.splitlines()
    assert str(folder) in message
    assert f"depfix models download --lang {language}" in message


def test_the_commands_of_the_manual_run(models, blocks, run_commands, write, tmp_path):
    """The hub is out of reach, so the download copies the tiny models."""
    write("mt.txt", "Nový kniha leží.\n")
    write(
        "site/sitecustomize.py",
        "import shutil, sys\nif 'download' in sys.orig_argv:\n    import stanza\n"
        f"    stanza.download = lambda lang, folder, **_: shutil.copytree({str(models)!r}, folder)\n",
    )
    printed = run_commands(
        blocks("docs/back-ends.md", "sh"), {"STANZA_RESOURCES_DIR": str(tmp_path / "hub")}
    )
    assert "Nová kniha leží." in printed
