"""The shipped models: what each was made from, and how large they are."""

from pathlib import Path

import pytest

from depfix.networks.archive import Archive
from depfix.networks.provenance import model_digest, recorded_data, replaced_inputs

PLUGINS = Path(__file__).parents[2] / "plugins"
PAIR_OF = {"aligner": "en-{}", "selector": "en-{}", "translations": "en-{}", "adapters": "en-{}"}
PAIR_OF["transliterator"] = "{}-en"


def names_of(path):
    """Give the names by which other models record this one."""
    code = path.parents[1].name.removeprefix("depfix_")
    codes = ("cs", "ru", "bg") if code == "slavic" else [code]
    return [f"{PAIR_OF.get(path.stem, '{}').format(each)}/{path.stem}" for each in codes]


MODELS = {names_of(path)[0]: path for path in sorted(PLUGINS.glob("*/models/*.model"))}
KNOWN_STALE = {
    "cs/analyzer": "it learned to use the source from the links of an earlier, weaker aligner",
}


@pytest.fixture(scope="module")
def digests():
    return {name: model_digest(path) for path in MODELS.values() for name in names_of(path)}


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=pytest.mark.xfail(reason=KNOWN_STALE[name], strict=True))
        if name in KNOWN_STALE
        else name
        for name in MODELS
    ],
)
def test_no_model_is_stale(name, digests):
    model = Archive.load(MODELS[name])
    assert recorded_data(model)
    # The error models are steps on the way, and are not shipped.
    assert [n for n in replaced_inputs(model, digests) if not n.endswith("/errors")] == []


def test_a_replaced_model_makes_those_trained_with_it_stale(digests):
    adapters = Archive.load(MODELS["en-cs/adapters"])
    assert "ru/analyzer" in replaced_inputs(adapters, digests | {"ru/analyzer": "another"})


@pytest.mark.parametrize("folder", sorted(PLUGINS.glob("*/models")), ids=lambda p: p.parent.name)
def test_a_language_takes_at_most_15_megabytes_and_has_a_card(folder):
    assert sum(path.stat().st_size for path in folder.glob("*.model")) <= 15_000_000
    assert "Licence" in (folder / "README.md").read_text()


def test_the_translation_model_holds_no_word_list():
    model = Archive.load(MODELS["en-cs/translations"])
    stored = repr(model.settings).encode() + b"".join(a.tobytes() for a in model.arrays.values())
    assert not [word for word in ("právník", "deštník", "kniha") if word.encode() in stored]
