"""Write the reference of the built-in rules: python docs/make_rules_page.py > docs/rules.md"""

import re

from depfix import Registry, Rule

PAIRS = ("en-cs", "en-bg", "en-ru", "en-de", "bg-en", "ru-en")
HEAD = """# Built-in rules

Generated from the rules by `docs/make_rules_page.py`. Each pair's rules stand in the order in which
they run. `depfix rules show RULE` gives all of a rule's examples, and [Benchmarks](benchmarks.md)
says how the Czech ones fare. Names such as R7 number the corrections of the original Depfix.
"""


def _cell(text: str) -> str:
    return re.sub(r"[|<>*_$]", r"\\\g<0>", text)


def _row(rule: Rule) -> str:
    notes = [rule.origin, "" if rule.enabled else "off by default"]
    notes += [f"needs the {need}" for need in rule.needs if need != "capitals"]
    example = next(example for example in rule.examples if example.is_wrong)
    shown = f"{example.mt} → {example.fixed}" if example.fixed else "corrects the analysis only"
    cells = map(_cell, (rule.description, shown, ", ".join(filter(None, notes))))
    return f"| `{rule.id}` | {' | '.join(cells)} |\n"


def page() -> str:
    registry, header = Registry(), "| Rule | What it does | Example | Notes |\n" + "| --- " * 4
    tables = (
        f"\n## {pair}\n\n{header}|\n" + "".join(map(_row, registry.rule_set(pair).rules))
        for pair in PAIRS
    )
    return HEAD + "".join(tables)


if __name__ == "__main__":
    print(page(), end="")
