"""`--accurate`, end to end on the real encoder, and what it says when that cannot be had."""

import json

import pytest

from depfix import DepfixError, PostEditor, Registry
from depfix.editing.selection.accurate_selector import AccurateSelector
from depfix.jobs.signature import signature
from depfix.networks.encoder import download

for package in ("huggingface_hub", "safetensors", "sentencepiece"):
    pytest.importorskip(package)

SOURCE, MT, FIXED = "She left without an umbrella.", "Odešla bez deštník.", "Odešla bez deštníku."


@pytest.fixture(scope="module")
def accurate(registry):
    return PostEditor("en-cs", accurate=True, registry=registry)


def test_both_models_have_a_say(accurate):
    (analysis,) = accurate.pipeline.analyze([MT], [SOURCE])
    accurate.weigh([analysis])
    small, encoder = analysis.target.words[2].choices.opinions
    assert encoder.of_form("deštníku") > 0.5
    assert encoder.of_form("deštníku") != small.of_form("deštníku")
    assert accurate.fix(MT, SOURCE).text == FIXED
    assert accurate.fix(MT).text == FIXED


@pytest.mark.parametrize(
    ("pair", "source", "mt", "fixed"),
    [
        ("en-ru", "I bought a new book.", "Я купил новый книгу.", "Я купил новую книгу."),
        ("en-ru", "The doctor said that she was busy.", "Врач сказала, что она занята.", None),
        ("en-de", "He came by train.", "Er kam mit der Zug.", "Er kam mit dem Zug."),
        ("en-bg", "I bought a new book.", "Купих нов книга.", "Купих нова книга."),
    ],
)
def test_the_other_pairs_have_adapters_too(registry, pair, source, mt, fixed):
    editor = PostEditor(pair, accurate=True, registry=registry)
    assert isinstance(editor.selector, AccurateSelector)
    assert editor.fix(mt, source).text == (fixed or mt)


def test_a_long_paragraph_is_read_to_its_end(accurate):
    source, mt = (
        "The museum is closed on Mondays and on public holidays. ",
        "Muzeum je v pondělí a o státních svátcích zavřené. ",
    )
    (analysis,) = accurate.pipeline.analyze([mt * 45 + MT], [source * 45 + SOURCE])
    accurate.weigh([analysis])
    assert analysis.target.words[-2].choices.opinions[1].of_form("deštníku") > 0.5


def test_no_line_sways_another(accurate, root):
    sources, lines = (
        (root / f"examples/{n}.txt").read_text().splitlines() for n in ("source", "mt")
    )
    together = list(accurate.fix_all(lines, sources))
    assert together[::-1] == list(accurate.fix_all(lines[::-1], sources[::-1]))
    assert together == list(map(accurate.fix, lines, sources))


@pytest.mark.parametrize("verb", ["fix", "check"])
def test_two_jobs_give_the_bytes_of_one(command, accurate, root, write, verb):
    accurate.fix(MT)  # The workers then find the encoder prepared.
    for name in ("source", "mt"):
        lines = (root / f"examples/{name}.txt").read_text().splitlines()
        write(name, "".join(f"{line}{' ' * n}\n" for n in range(9) for line in lines))
    arguments = (verb, "--accurate", "-p", "en-cs", "-s", "source", "mt")
    one, two = (command(*arguments, *jobs, ok=verb == "fix") for jobs in ((), ("--jobs", "2")))
    assert "deštníku" in one.out
    assert one.stdout == two.stdout


def test_a_run_is_not_resumed_across_tiers(accurate, editor):
    assert "accurate:yes" in signature(accurate)
    assert "accurate" not in signature(editor)


def test_the_encoder_aligns_a_pair_that_has_no_aligner(write):
    registry = Registry(pair="en-es", rules=[write("rules.toml", "version = 1")])
    pipeline = PostEditor("en-es", accurate=True, registry=registry).pipeline
    ((target, *_),) = pipeline.analyze(["El perro negro come carne."], ["The black dog eats meat."])
    linked = {word.form: word.counterpart.form for word in target if word.counterpart}
    assert linked.items() >= {"perro": "dog", "negro": "black", "carne": "meat"}.items()


def test_links_between_phrases_use_the_encoder(command, write, root):
    write("source", "The old man reads a thick book.\n")
    write("mt", "Starý muž čte tlustou knihu.\n")
    arguments = ("align", "--trees", "-p", "en-cs", "-s", "source", "mt", "--explain")
    assert "The old man] = [NOUNP Starý muž]" in command(*arguments, "--accurate").err
    rules = root / "rules/trees/subtree-links-accurate.toml"
    assert "give --accurate" in command(*arguments, "--link-rules", rules, ok=False).err


def test_a_damaged_cache_is_made_anew(accurate, registry, caplog):
    from depfix.networks.disk_cache import cache_folder

    accurate.fix(MT)
    (path,) = cache_folder().glob("encoder-*/positions.npy")
    record = json.loads(path.with_name("positions.npy.json").read_text())
    path.write_bytes(path.read_bytes()[:100])
    assert PostEditor("en-cs", accurate=True, registry=registry).fix(MT, SOURCE).text == FIXED
    assert download.file_digest(path) == record["sha256"]


def test_a_folder_with_other_files_is_refused(command, write):
    arguments = ("fix", "--accurate", "--encoder", "mine", "-p", "en-cs")
    write("mine/README", "")
    assert "The folder must hold" in command(*arguments, stdin=MT, ok=False).err
    write("mine/sentencepiece.bpe.model", "other")
    done = command(*arguments, stdin=MT, ok=False)
    assert "SHA-256 digest is not that of" in done.err
    assert done.out == ""


def test_no_network_and_a_broken_download_say_what_to_do(monkeypatch, write):
    def offline(*_, **__):
        raise OSError("Network is unreachable")

    monkeypatch.setattr("huggingface_hub.hf_hub_download", offline)
    with pytest.raises(DepfixError, match=r"Network is unreachable\. Check .* --encoder"):
        download.encoder_files()
    monkeypatch.setattr("huggingface_hub.hf_hub_download", lambda *_, **__: write("half", "a"))
    with pytest.raises(DepfixError, match=r"half: the download .* is damaged.* Delete that file"):
        download.encoder_files()


def test_a_missing_extra_is_named(monkeypatch, registry):
    monkeypatch.setattr(download, "find_spec", lambda name: name != "sentencepiece" or None)
    with pytest.raises(DepfixError, match=r"needs sentencepiece\. Install .* 'accurate' extra"):
        PostEditor("en-cs", accurate=True, registry=registry)
