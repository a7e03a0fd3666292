"""`depfix inspect`"""

from itertools import islice
from typing import TYPE_CHECKING, Annotated

import typer

from depfix.cli import console, options
from depfix.core.edits import Result, apply_edits
from depfix.core.errors import DepfixError, unknown
from depfix.core.interfaces import Unit
from depfix.core.words import Text, Word
from depfix.editing.splice import splice
from depfix.pipeline import LONGEST_SEGMENT, MOST_CHARACTERS, fits

if TYPE_CHECKING:
    from rich.tree import Tree


@options.with_groups
def inspect(
    files: options.Input,
    rules: options.Rules,
    plugins: options.Plugins,
    pair: options.FilePair = None,
    line: Annotated[int, typer.Option(min=1, help="Which segment of the files.")] = 1,
    text: Annotated[str | None, typer.Option(help="A translation, in place of a file.")] = None,
    source_text: Annotated[str | None, typer.Option(help="Its source.")] = None,
    rule: Annotated[str | None, typer.Option(help="Say why this rule did or did not fire.")] = None,
) -> None:
    """Draw one segment: both trees, the links, what was projected, and what the rules did.

    Example: depfix inspect --pair en-cs --text "nový kniha" --rule attribute-noun
    """
    if text is None:
        pair, parts = files.open(plugins)
    elif pair:
        parts = iter([Unit(source_text, text, lambda edits: b"")])
    else:
        raise DepfixError("--text needs --pair.")
    editor = rules.recipe(pair, plugins, files, bool(rules.lowercased)).editor(plugins.registry)
    known = editor.pipeline.rule_set.rules
    asked = [r for r in known if rule and r.is_called(rule)]
    if rule and not asked:
        raise unknown("rule", rule, (r.id for r in known))
    unit = next(islice((part for part in parts if isinstance(part, Unit)), line - 1, None), None)
    if unit is None:
        raise DepfixError(f"{files.name} has no line {line}.")
    (analysis,) = editor.pipeline.analyze([unit.translation], [unit.source], [unit.alignment])
    if not fits(analysis.target, analysis.source):
        raise DepfixError(
            f"{files.name}:{line}: has over {LONGEST_SEGMENT} words "
            f"or {MOST_CHARACTERS} characters."
        )

    screen = console.console(stderr=False)
    for title, side in (("Source", analysis.source), ("Translation", analysis.target)):
        if side is not None:
            screen.print(_tree(title, side), "")
    if analysis.source is not None:
        headers = ["Word", "Links", "One to one", "Projected features", "Head", "Predicate"]
        console.print_table(headers, map(_projection, analysis.target))
        print()
    editor.weigh([analysis])
    segment = editor.run_rules(
        analysis, editor.rules, line, traced=True, directions=unit.directions
    )
    edits, original = splice(analysis.target, segment.records), analysis.target.line
    if edits:
        console.explain(line, Result(apply_edits(original, edits), original, edits), stderr=False)
    else:
        print("No edit.")
    for one in asked:
        remarks = [remark for name, remark in segment.notes or () if name == one.id]
        if one not in editor.rules:
            remarks = ["it is not among the rules that run; add it with --enable"]
        elif one.id in editor.failed_rules:
            remarks = [f"it raised {editor.failed_rules[one.id]}"]
        print(f"\n{one.id}:")
        for remark in remarks or ["it proposed no change to the text"]:
            print(f"  {console.printable(remark)}")


def _name(word: Word) -> str:
    return f"{word.index}:{word.form}"


def _tree(title: str, text: Text) -> "Tree":
    from rich.text import Text as Styled
    from rich.tree import Tree

    top = Tree(Styled(console.printable(f"{title}: {text.line}"), "bold"))
    pending = [(top, word) for word in text if word.head is None]
    for parent, word in pending:
        details = console.printable(f" {word.lemma} {word.upos} {word.feats}".removesuffix(" _"))
        label = Styled.assemble(
            console.printable(_name(word)), (f" {word.deprel}", "cyan"), (details, "dim")
        )
        node = parent.add(label)
        pending += [(node, child) for child in word.children]
    return top


def _projection(word: Word) -> tuple[str, ...]:
    head = word.projected_head
    arguments = ", ".join(f"{role} {_name(other)}" for role, other in word.projected_arguments)
    return (
        _name(word),
        " ".join(map(_name, word.links)),
        _name(word.counterpart) if word.counterpart else "",
        str(word.projected_feats) if word.projected_feats else "",
        f"{word.projected_deprel} of {_name(head)}" if head else word.projected_deprel or "",
        word.projected_predicate + f"({arguments})" * bool(arguments),
    )
