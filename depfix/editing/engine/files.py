"""Read rule files: rules, tag templates, feature maps and presets."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from depfix.analysis.project.enrich import Template
from depfix.analysis.project.projection import FeatureMap
from depfix.core.tables import Table, read_toml
from depfix.editing.engine.declarative import rule_from_table
from depfix.editing.engine.rule import Rule

GENERIC_AGREEMENT = "agreement"
_FILE_KEYS = ("include", "examples", "base", "rule", "template", "projection", "presets")
_GENERIC_KEYS = ("relations", "features", "changes")


@dataclass
class RuleSet:
    """All that is declared for one language pair."""

    rules: list[Rule] = field(default_factory=list)
    templates: list[Template] = field(default_factory=list)
    feature_maps: list[FeatureMap] = field(default_factory=list)
    bases: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Partial rules, which a rule completes by naming one as its `base`."""
    files: list[Path] = field(default_factory=list)
    example_files: list[Path] = field(default_factory=list)
    """Only `depfix rules test` reads these."""
    presets: dict[str, float] = field(default_factory=lambda: {"smt": 0.5, "neural": 0.9})

    def read(self, path: Path) -> None:
        """Add a TOML file, or every one in a folder."""
        for file in sorted(path.glob("*.toml")) if path.is_dir() else [path]:
            if file.resolve() not in self.files:
                self._read_file(file)

    def _read_file(self, path: Path) -> None:
        table = read_toml(path, _FILE_KEYS)
        self.files.append(path.resolve())
        for name in table.strings("include"):
            self.read(path.parent / name)
        self.bases |= {base.get("id", str): base.values for base in table.tables("base")}
        self.rules += map(self._rule, table.tables("rule"))
        self.example_files += [path.parent / name for name in table.strings("examples")]
        self.templates += map(Template.from_table, table.tables("template"))
        self.feature_maps += map(FeatureMap.from_table, table.tables("projection"))
        presets = table.table("presets")
        self.presets |= {name: presets.get(name, float) for name in presets.values}

    def _rule(self, own: Table) -> Rule:
        whole = self._with_base(own)
        inherited = whole.table("unless").values.keys() - own.table("unless").values.keys()
        return rule_from_table(whole, inherited)

    def _with_base(self, rule: Table) -> Table:
        if "base" not in rule.values:
            return rule
        name, own = rule.choice("base", [GENERIC_AGREEMENT, *self.bases]), dict(rule.values)
        del own["base"]
        if name in self.bases:
            return Table(_merged(self.bases[name], own), rule.place)
        own = {key: value for key, value in own.items() if key not in _GENERIC_KEYS}
        return Table(_merged(_generic_agreement(rule), own), rule.place)


def _generic_agreement(rule: Table) -> dict[str, Any]:
    """Spell out a rule by which words agree with their heads under the named relations."""
    relations, features = rule.strings("relations"), rule.strings("features")
    if not relations or not features:
        raise rule.error(f"the base '{GENERIC_AGREEMENT}' needs 'relations' and 'features'")
    changed = rule.choice("changes", ("dependent", "head"), "dependent")
    fixed = "head" if changed == "dependent" else "dependent"
    named = " and ".join(features).lower()
    return {
        "description": f"A word and its head agree in {named} under {', '.join(relations)}.",
        "reason": f"{{{changed}}} agrees with {{{fixed}}} in {named}",
        "pattern": {"dependent": {"deprel": "|".join(relations), "head": "head"}, "head": {}},
        "condition": {"agreement": ["dependent", "head"], "features": list(features)},
        "action": {"form": changed},
    }


def _merged(base: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in own.items():
        both = isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = _merged(base[key], value) if both else value
    return merged
