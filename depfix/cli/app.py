"""The commands, grouped by task."""

from depfix.cli import (
    align,
    analyze,
    batch,
    check,
    compare,
    evaluate,
    fix,
    glossary,
    inspect,
    merge,
    plugins,
    rules,
    train,
    train_trees,
    transliterate,
)
from depfix.cli.root import empty_app

app = empty_app()
for panel, commands in {
    "Post-edit": (fix.fix, check.check, batch.batch, fix.apply, transliterate.transliterate),
    "Judge the edits": (evaluate.evaluate, evaluate.report),
    "Look inside": (analyze.analyze, align.align, inspect.inspect),
}.items():
    for command in commands:
        app.command(rich_help_panel=panel)(command)
app.add_typer(glossary.app, name="glossary", rich_help_panel="Post-edit")
app.add_typer(compare.app, name="compare", rich_help_panel="Judge the edits")
app.add_typer(rules.app, name="rules", rich_help_panel="Write rules")
app.add_typer(plugins.app, name="plugins", rich_help_panel="Write rules")
for name, command in {"merge": merge.merge_trees, "translate": merge.translate}.items():
    app.command(name, rich_help_panel="Build models")(command)
for command in (train_trees.links, train_trees.parser, train_trees.translator):
    train.app.command()(command)
app.add_typer(train.app, name="train", rich_help_panel="Build models")
app.add_typer(plugins.models_app, name="models", rich_help_panel="Build models")
