"""The docs stay true: their commands run, their links lead somewhere, their code is the example's."""

import re
import runpy
import shlex
import shutil
from itertools import product
from pathlib import Path

import pytest
import typer

from depfix.analysis.align.subtrees import read_subtree_rules
from depfix.cli.app import app
from depfix.formats.trees.conllu import format_conllu
from depfix.tree_research.concepts.patterns import read_patterns

# With the extras that each needs. The Stanza tests run the page on back ends.
PAGES = {
    "README.md": [],
    "docs/usage.md": [],
    "docs/terms.md": [],
    "docs/scaling.md": ["distributed"],
    "docs/trees.md": ["torch"],
    "docs/training.md": ["torch"],
    "docs/tutorial.md": ["torch"],
    "docs/plugin-by-hand.md": [],
}
EXPECTED = {
    "README": "Společnost najala nového advokáta.",
    "terms": "právník|lawyer|NOUN",
    "trees": "Odešla bez deštníku.",
    "tutorial": "Veo una casa roja.",
    "plugin-by-hand": "Vino del mercado.",
}
RUSSIAN = "Компания наняла нового юриста.\n" + "\n" * 8
XLIFF = """<xliff version="1.2"><file source-language="en" target-language="cs"><body><trans-unit id="1">
<source>In the water</source><target>V vodě</target></trans-unit></body></file></xliff>"""
TIGER = """<s id="t{n}"><t id="t{n}_1" word="Een"/><t id="t{n}_2" word="hond"/><t id="t{n}_3" word="blaft"/>
<nt id="t{n}_500" cat="np"><edge idref="t{n}_1"/><edge idref="t{n}_2"/></nt></s>"""
STOCKHOLM = '<treealign><treebank id="en"/><treebank id="nl"/>{}</treealign>'
LINK = '<align type="good"><node treebank_id="en" node_id="{}"/><node treebank_id="nl" node_id="{}"/></align>'


def test_the_rule_reference_is_current(root):
    assert (root / "docs/rules.md").read_text() == runpy.run_path(root / "docs/make_rules_page.py")[
        "page"
    ]()


def test_links_lead_somewhere(root):
    pages = [*root.glob("*.md"), *root.glob("docs/*.md"), *root.glob("plugins/*/models/*.md")]
    links = [
        (p, link) for p in pages for link in re.findall(r"\]\((?!http)([^)#]+)", p.read_text())
    ]
    assert len(links) > 20
    assert not [(page.name, link) for page, link in links if not (page.parent / link).exists()]


def test_every_command_stands_where_a_test_runs_it(root, blocks):
    for page in ("README.md", *(f"docs/{path.name}" for path in root.glob("docs/*.md"))):
        kinds = set(re.findall(r"^```(\w*)\n.*?^```", (root / page).read_text(), re.M | re.S))
        assert kinds <= {"sh", "python", "toml", "text", "json"}, page
        assert page in (*PAGES, "docs/back-ends.md", "docs/benchmarks.md") or not blocks(page, "sh")


@pytest.fixture
def samples(root, tmp_path, write, editor):
    """The files that the pages take their reader to have."""
    source, mt, fixed = (
        (root / f"examples/{n}.txt").read_text() for n in ("source", "mt", "fixed")
    )
    for name, text in (("source", source), ("mt", mt), ("reference", fixed), ("russian", RUSSIAN)):
        write(f"{name}.txt", text)
    shutil.copy(root / "examples/terms.tsv", tmp_path)
    pairs = [row for row in zip(source.splitlines(), fixed.splitlines(), strict=True) if all(row)]
    write("en-cs.tsv", "".join(f"{a}\t{b}\n" for a, b in pairs))
    write("gold.tsv", "Peter sleeps .\tPetr spí .\t0-0 1-1\n" * 12)
    analyses = editor.pipeline.analyze(fixed.splitlines(), source.splitlines())
    trees = "".join(format_conllu(a.target, n) for n, a in enumerate(analyses, 1))
    write("tagged.conllu", trees.replace("# line = 7\n", "1\t.\t.\tPUNCT" + "\t_" * 6 + "\n\n", 1))
    write("wordnets/en.tsv", "00000001-n\t18\tlawyer\t\tone who practises law\n")
    write("wordnets/cs.tab", "00000001-n\tces:lemma\tprávník\n")
    write("messages.xlf", XLIFF)
    for judge in ("one", "two"):
        write(f"{judge}.csv", "item,better\n1,A\n2,B\n")
    write("en.penn", "(S (NP (DT A) (NN dog)) (VBZ barks))\n" * 12)
    write("nl.tiger", "<corpus>" + "".join(TIGER.format(n=n) for n in range(1, 13)) + "</corpus>")
    links = [(f"s{n}_{k}", f"t{n}_{k}") for k in (1, 2, 3, 500) for n in range(1, 13)]
    for name, chosen in (("words", links[:-12]), ("gold", links)):
        write(f"{name}.xml", STOCKHOLM.format("".join(LINK.format(*ends) for ends in chosen)))


def by_hand(commands, root, tmp_path, **_):
    """The finished example stands in for what the reader types between the commands."""
    example = root / "examples/depfix-en-es"
    shutil.copytree(example / "sample", tmp_path / "sample")
    commands.insert(1, f"rm -r site/depfix_en_es; cp -r {example}/depfix_en_es site/\n")


def tutorial(commands, write, blocks, **_):
    """Give the reader a tiny treebank. It trains in seconds, with no encoder."""
    nouns = {
        "house": "casa",
        "table": "mesa",
        "chair": "silla",
        "book": "libro",
        "dog": "perro",
        "hat": "sombrero",
    }
    adjectives = {"red": "roj", "new": "nuev", "old": "viej", "white": "blanc", "black": "negr"}
    trees, pairs = [], []
    for (english, noun), (quality, stem), s, (verb, lemma, said) in product(
        nouns.items(),
        adjectives.items(),
        ("", "s"),
        [("Veo", "ver", "see"), ("Tengo", "tener", "have"), ("Quiero", "querer", "want")],
    ):
        feats = f"Gender={'Fem' if noun[-1] == 'a' else 'Masc'}|Number={'Plur' if s else 'Sing'}"
        article = "un" if noun[-1] + s == "o" else f"un{noun[-1]}{s}"
        rows = [
            f"1 {verb} {lemma} VERB _ _ 0 root _ _",
            f"2 {article} uno DET _ {feats} 3 det _ _",
            f"3 {noun}{s} {noun} NOUN _ {feats} 1 obj _ _",
            f"4 {stem}{noun[-1]}{s} {stem}o ADJ _ {feats} 3 amod _ SpaceAfter=No",
            "5 . . PUNCT _ _ 1 punct _ _",
        ]
        trees.append("\n".join(rows).replace(" ", "\t") + "\n\n")
        pairs.append(
            f"I {said} the {quality} {english}{s}.\t{' '.join(row.split()[1] for row in rows[:4])}.\n"
        )
    write("es.conllu", "".join(trees))
    write("en-es.tsv", "".join(pairs))
    write("correct.txt", "Veo una casa roja.\n")
    write("mine.toml", "\n" + blocks("docs/tutorial.md", "toml")[0])
    commands[0] = commands[0].replace("en-es.tsv", "en-es.tsv --no-encoder --epochs 10")
    commands.insert(2, "cat mine.toml >> site/depfix_en_es/rules.toml\n")


@pytest.mark.parametrize("page", PAGES)
def test_the_commands_of_a_page_run(page, blocks, run_commands, samples, root, write, tmp_path):
    for extra in PAGES[page]:
        pytest.importorskip(extra)
    commands = blocks(page, "sh")
    if prepare := {"docs/tutorial.md": tutorial, "docs/plugin-by-hand.md": by_hand}.get(page):
        prepare(commands, root=root, tmp_path=tmp_path, write=write, blocks=blocks)
    printed = run_commands(commands)
    made = {"usage": "reviewed.txt", "scaling": "fixed.txt", "README": "fixed.txt"}.get(
        Path(page).stem
    )
    if made:
        assert (tmp_path / made).read_text() == (tmp_path / "reference.txt").read_text()
    assert EXPECTED.get(Path(page).stem, "") in printed


def test_the_sample_files_of_the_reference_pages_load(blocks, write):
    assert read_patterns(write("p.toml", blocks("docs/terms.md", "toml")[0]))[0].id == "transitive"
    assert (
        read_subtree_rules(write("r.toml", blocks("docs/trees.md", "toml")[0])).rules[0].matches
        == 216
    )


def commands_of(group, path=()):
    for name, command in getattr(group, "commands", {}).items():
        yield from commands_of(command, (*path, name))
    if not hasattr(group, "commands"):
        yield path, group


def test_the_help_of_every_command_has_an_example_that_parses():
    for path, command in commands_of(typer.main.get_command(app)):
        example = re.search(r"Example: (?:.*\| )?depfix ([^<>\n]*)", command.help)
        assert example, path
        words = shlex.split(example[1])
        assert tuple(words[: len(path)]) == path
        command.make_context(path[-1], words[len(path) :])


def test_the_shell_completes_commands_and_options(depfix):
    def completions(line):
        env = {
            "_DEPFIX_COMPLETE": "complete_bash",
            "COMP_WORDS": line,
            "COMP_CWORD": str(line.count(" ")),
        }
        return depfix(env=env).out.split()

    assert completions("depfix glo") == ["glossary"]
    assert completions("depfix fix --line-b") == ["--line-buffered"]
    assert "en-cs" in completions("depfix fix --pair en")


@pytest.mark.parametrize("page", ["README.md", "docs/usage.md"])
def test_the_python_examples_run(blocks, page, capsys):
    exec(blocks(page, "python")[0])
    assert capsys.readouterr().out.startswith("Odešla bez deštníku.\n")


def test_the_sample_rule_passes(blocks, depfix, write):
    rules = write("r.toml", blocks("docs/rule-format.md", "toml")[0])
    assert "1 passed" in depfix("rules", "test", "-p", "en-cs", "--rules", rules, "after-kvuli").out


def test_the_page_builds_the_example_plugin(root, blocks):
    written = "\n".join(blocks("docs/plugin-by-hand.md", "toml"))
    example = (root / "examples/depfix-en-es/depfix_en_es/rules.toml").read_text()
    assert sorted(written.strip().split("\n\n")) == sorted(example.strip().split("\n\n"))


def test_the_readme_shows_what_its_commands_print(root, blocks, run_commands, tmp_path):
    shutil.copytree(root / "examples", tmp_path, dirs_exist_ok=True)
    shown = re.findall(r"^\$ (.*)\n((?:[^$].*\n)+)", "".join(blocks("README.md", "text")), re.M)
    assert len(shown) >= 3
    run_commands(f"({command}) > {n}.out || true\n" for n, (command, _) in enumerate(shown))
    assert [
        (command, (tmp_path / f"{n}.out").read_text()) for n, (command, _) in enumerate(shown)
    ] == shown
