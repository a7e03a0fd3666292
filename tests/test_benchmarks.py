"""Each command of the benchmarks page runs, on a few records of every file of the data."""

import gzip
import lzma
import re
import shutil
from itertools import islice

import pytest

LINES = {"mt": 12, "parallel": 25, "alignments": 15, "minimal-pairs": 8}
SENTENCES = 12
# These commands take long however small the data is, so the test runs a part of each.
SHORTENED = {
    "benchmarks.limits": "lines --only ordinary",
    "benchmarks.formats": "--only po",
    "benchmarks.checks": "--runs 1",
    "benchmarks.speed": "--runs 1",
}


def shortened(path, folder):
    with {".gz": gzip.open, ".xz": lzma.open}.get(path.suffix, open)(path, "rb") as file:
        if folder in ("tree-alignments", "wordnets") or "paradigms" in path.name:
            return file.read()
        if folder == "names":  # These are sorted by their split, so the first rows will not do.
            return b"".join(islice(file, 0, None, 40))
        if "lemmas" in path.name:
            return b"".join(line for line in file if line.startswith(b"p"))
        head = b"".join(islice(file, LINES.get(folder, 3000)))
    return (
        b"".join(re.findall(rb".*?\n\n", head, re.S)[:SENTENCES]) if folder == "treebanks" else head
    )


@pytest.fixture
def small_data(data, write, tmp_path):
    """Our readers know a packed file by its first bytes, so the copies need no packing."""
    for path in filter(lambda path: path.is_file(), data.rglob("*")):
        name = path.relative_to(data)
        write(f"data/{name}", shortened(path, name.parts[0]))
    kept = set()
    for path in tmp_path.glob("data/tree-alignments/*.tiger"):
        trees = re.findall(r"<s .*?</s>", path.read_text(), re.S)[:SENTENCES]
        kept.update(re.findall(r' id="(\w+)"', "".join(trees)))
        path.write_text(f"<corpus>{''.join(trees)}</corpus>")
    links = tmp_path / "data/tree-alignments/nl-en_125.xml"

    def if_kept(link):
        return link[0] * kept.issuperset(re.findall(r'node_id="(\w+)"', link[0]))

    links.write_text(re.sub(r"<align .*?</align>", if_kept, links.read_text(), flags=re.S))
    return tmp_path / "data"


def test_every_benchmark_runs(root, blocks, run_commands, small_data, tmp_path):
    pytest.importorskip("torch")
    if not shutil.which("msgfmt"):
        pytest.skip("needs gettext")
    (tmp_path / "benchmarks").symlink_to(root / "benchmarks")
    commands = blocks("docs/benchmarks.md", "sh")
    named = set(re.findall(r"-m benchmarks\.(\w+)", "".join(commands)))
    assert named == {p.stem for p in root.glob("benchmarks/*.py") if "__main__" in p.read_text()}
    copy = f"mkdir examples; cp -r {root}/examples/depfix-en-es examples\n"
    copy += f"mkdir -p packages/one/cs; cp {root}/examples/cs.po packages/one/cs\n"
    for long, short in SHORTENED.items():
        commands = [block.replace(f"{long}\n", f"{long} {short}\n") for block in commands]
    printed = run_commands([copy, *commands], {"DEPFIX_DATA": str(small_data)})
    assert printed.count("\n| --- |") >= len(named)
