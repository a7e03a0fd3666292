"""`depfix rules`"""

from functools import cache
from typing import Annotated

import typer

from depfix.cli import console, options
from depfix.cli.job import Job
from depfix.core.errors import DepfixError, unknown
from depfix.editing.engine.rule import Rule
from depfix.testing import check_cases, check_rule, rule_cases, unneeded_guards

app = typer.Typer(no_args_is_help=True, help="List the rules, read about one, or test them.")


def _find(plugins: options.Plugins, pair: str | None, names: list[str]) -> list[tuple[str, Rule]]:
    if plugins.rule_files and not pair:
        raise DepfixError("--rules needs --pair, to say which pair the rules are for.")
    registry = plugins.registry
    pairs = [pair] if pair else registry.pairs
    rules = [(code, rule) for code in pairs for rule in registry.rule_set(code).rules]
    for name in names:
        if not any(rule.is_called(name) for _, rule in rules):
            raise unknown("rule", name, {rule.id for _, rule in rules})
    return [(code, rule) for code, rule in rules if not names or any(map(rule.is_called, names))]


@app.command("list")
@options.with_groups
def list_rules(plugins: options.Plugins, pair: options.AnyPair = None) -> None:
    """List the rules in the order in which they run.

    Example: depfix rules list --pair en-cs
    """
    console.print_table(
        ["Rule", "Pair", "Origin", "Default", "Needs", "Description"],
        (
            (r.id, code, r.origin, "on" if r.enabled else "off", ", ".join(r.needs), r.description)
            for code, r in _find(plugins, pair, [])
        ),
    )


@app.command()
@options.with_groups
def show(
    plugins: options.Plugins,
    name: Annotated[str, typer.Argument(metavar="RULE")],
    pair: options.AnyPair = None,
) -> None:
    """Describe a rule, with what it fixes and what it leaves alone.

    Example: depfix rules show subject-verb --pair en-cs
    """
    for code, rule in _find(plugins, pair, [name]):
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
@options.with_groups
def test(
    plugins: options.Plugins,
    names: Annotated[list[str] | None, typer.Argument(metavar="[RULE]...")] = None,
    pair: options.AnyPair = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Also fail for a guard that no example needs.")
    ] = False,
) -> None:
    """Run the examples of rules and checks, and name the guards that none of them needs.

    Example: depfix rules test --pair en-cs --rules mine.toml
    """
    rules, registry = _find(plugins, pair, names or []), plugins.registry
    cases_of = cache(lambda code: {case.rule.id: case for case in rule_cases(code, registry)})
    failed = unneeded = 0
    for code, rule in rules:
        case = cases_of(code)[rule.id]
        problems = check_rule(*case)
        failed += _print_outcome(f"{code} {rule.id}", problems)
        others = (c for other in registry.pairs if other != code for c in cases_of(other).values())
        for guard in unneeded_guards(case, others):
            unneeded += 1
            print(f"     no example needs the guard '{console.printable(guard)}'")
    checks = [] if names else [(p, c) for p in dict(rules) for c in check_cases(p, registry)]
    for code, kind in checks:
        failed += _print_outcome(f"{code} check {kind.kind}", kind.problems())
    guards = f"; guards that no example needs: {unneeded}" if unneeded else ""
    print(f"{len(rules) + len(checks) - failed} passed, {failed} failed{guards}")
    raise typer.Exit(1 if failed or (strict and unneeded) else 0)


def _print_outcome(name: str, problems: list[str]) -> bool:
    """Tell whether there were any problems."""
    print(f"{'FAIL' if problems else 'ok':5}{name}")
    for problem in problems:
        print(f"     {console.printable(problem)}")
    return bool(problems)


@app.command()
@options.with_groups
def audit(
    files: options.Input,
    rules: options.Rules,
    plugins: options.Plugins,
    pair: options.FilePair = None,
    show: Annotated[int, typer.Option(min=0, help="How many alarms of each rule to print.")] = 5,
) -> None:
    """Run the rules over correct text or a treebank, where every edit is a false alarm.

    Example: depfix rules audit --pair en-cs correct.txt
    """
    alarms: dict[str, list[str]] = {}
    number = changed = 0
    results = console.with_progress(Job(files, rules, plugins).results(), "Auditing")
    for number, (_, result) in enumerate(results, 1):
        changed += bool(result.edits)
        for group in dict.fromkeys(edit.group for edit in result.edits):
            edits = [edit for edit in result.edits if edit.group == group]
            told = ", ".join(f"{edit.old!r} → {edit.new!r}" for edit in edits)
            context = result.original[max(0, edits[0].start - 30) : edits[-1].end + 30]
            alarms.setdefault(edits[0].rule, []).append(f"  {number}: {told}  …{context}…")
    for name, found in sorted(alarms.items(), key=lambda item: -len(item[1])):
        print(console.printable("\n".join([f"{name}: {len(found)}", *found[:show]])))
    print(f"{sum(map(len, alarms.values()))} false alarms in {changed} of {number} segments.")
