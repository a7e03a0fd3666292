"""`depfix rules`"""

from typing import Annotated

import typer

from depfix.cli import console, options
from depfix.core.errors import unknown
from depfix.editor import PostEditor
from depfix.registry.registry import Registry
from depfix.rules.rule import Rule
from depfix.testing import check_rule

app = typer.Typer(no_args_is_help=True, help="List the rules, read about one, or test them.")

AnyPair = Annotated[
    str | None, typer.Option("--pair", "-p", help="The language pair. Default: every pair.")
]


def _find(registry: Registry, pair: str | None, names: list[str]) -> list[tuple[str, Rule]]:
    pairs = [pair] if pair else registry.pairs
    rules = [(code, rule) for code in pairs for rule in registry.rule_set(code).rules]
    for name in names:
        if not any(rule.is_called(name) for _, rule in rules):
            raise unknown("rule", name, {rule.id for _, rule in rules})
    return [(code, rule) for code, rule in rules if not names or any(map(rule.is_called, names))]


@app.command("list")
def list_rules(pair: AnyPair = None) -> None:
    """List the rules in the order in which they run."""
    console.print_table(
        ["Rule", "Pair", "Origin", "Default", "Needs", "Description"],
        (
            (r.id, code, r.origin, "on" if r.enabled else "off", ", ".join(r.needs), r.description)
            for code, r in _find(Registry(), pair, [])
        ),
    )


@app.command()
def show(name: Annotated[str, typer.Argument(metavar="RULE")], pair: AnyPair = None) -> None:
    """Describe a rule, with what it fixes and what it leaves alone."""
    for code, rule in _find(Registry(), pair, [name]):
        facts = [code, rule.origin, f"stage {rule.stage}", "on" if rule.enabled else "off"]
        facts += [f"needs the {need}" for need in rule.needs]
        lines = [f"{rule.id} ({', '.join(filter(None, facts))})", rule.description]
        for example in rule.examples:
            lines += ["", "Fixes:" if example.is_wrong else "Leaves alone:"]
            analysis = "; ".join(f"{form}: {tags}" for form, tags in example.expect.items())
            shown = {"source": example.source, "mt": example.mt, "fixed": example.fixed or analysis}
            lines += [f"  {label:7}{text}" for label, text in shown.items() if text]
        print(console.printable("\n".join(lines)), end="\n\n")


@app.command()
def test(
    names: Annotated[list[str] | None, typer.Argument(metavar="[RULE]...")] = None,
    pair: AnyPair = None,
    models: options.Models = None,
) -> None:
    """Run the rules' examples."""
    registry = Registry(models=models)
    rules = _find(registry, pair, names or [])
    editors = {code: PostEditor(code, registry=registry) for code in dict(rules)}
    failed = 0
    for code, rule in rules:
        problems = check_rule(editors[code], rule)
        failed += bool(problems)
        print(f"{'FAIL' if problems else 'ok':5}{code} {rule.id}")
        for problem in problems:
            print(f"     {console.printable(problem)}")
    print(f"{len(rules) - failed} passed, {failed} failed")
    raise typer.Exit(1 if failed else 0)
