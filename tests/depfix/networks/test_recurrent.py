"""Sentences share a run of the recurrent layers, and must not change each other's results."""

from pathlib import Path

import numpy as np
import pytest

from depfix.networks.archive import Archive
from depfix.networks.recurrent import RecurrentNetwork
from depfix.networks.runtime import Graph

MODELS = Path(__file__).parents[3] / "plugins/depfix_cs/models"
LENGTHS = [7, 1, 30, 2, 7, 12, 400, 3, 9, 18, 5]


@pytest.fixture(scope="module", params=[("analyzer", 256), ("selector", 384)], ids=lambda p: p[0])
def case(request):
    """Give a graph, and the inputs of some sentences. One has a value far beyond the others."""
    kind, width = request.param
    random = np.random.default_rng(1)
    sentences = [random.normal(size=(n, width)).astype(np.float32) for n in LENGTHS]
    sentences[0][0, 0] = 1000
    trees = [[np.zeros((1, 4, n, n), np.float32) for n in LENGTHS]] * (kind == "selector")
    return Archive.load(MODELS / f"{kind}.model").graph, sentences, trees


def test_a_sentence_gets_the_same_bits_alone_and_among_others(case):
    graph, sentences, trees = case
    network = RecurrentNetwork(graph)
    together = network(np.concatenate(sentences), sentences, *trees)
    for n, sentence in enumerate(sentences):
        (alone,) = network(sentence, [sentence], *(tree[n : n + 1] for tree in trees))
        assert [a.tobytes() for a in alone] == [a.tobytes() for a in together[n]]


def test_the_results_differ_from_the_stored_graphs_only_by_rounding(case):
    graph, sentences, trees = case
    stored, found = Graph(graph), RecurrentNetwork(graph)(np.vstack(sentences), sentences, *trees)
    for n, sentence in list(enumerate(sentences))[1:]:
        tags, *_ = stored(sentence[None], *(tree[n] for tree in trees))
        assert np.abs(found[n][0] - tags).mean() < 0.03 * tags.std()


def test_a_damaged_cache_is_made_again(case, monkeypatch, tmp_path):
    graph, sentences, trees = case
    monkeypatch.setenv("DEPFIX_CACHE", str(tmp_path))
    given = np.vstack(sentences), sentences, *trees
    first = RecurrentNetwork(graph)(*given)[0][0]
    (path,) = tmp_path.iterdir()
    whole = path.read_bytes()
    path.write_bytes(whole[:100_000] + bytes(1000) + whole[101_000:])
    assert np.array_equal(RecurrentNetwork(graph)(*given)[0][0], first)
    assert bytes(1000) != path.read_bytes()[100_000:101_000] == whole[100_000:101_000]
