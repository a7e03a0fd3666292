"""Read rule files: rules, tag templates, feature maps and presets."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path

from depfix.core.errors import DepfixError
from depfix.core.tables import Table
from depfix.enrich.templates import Template
from depfix.project.projection import FeatureMap
from depfix.rules.declarative import rule_from_table
from depfix.rules.rule import Rule

FORMAT_VERSION = 1


@dataclass
class RuleSet:
    """All that is declared for one language pair."""

    rules: list[Rule] = field(default_factory=list)
    templates: list[Template] = field(default_factory=list)
    feature_maps: list[FeatureMap] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    presets: dict[str, float] = field(default_factory=lambda: {"smt": 0.5, "neural": 0.9})

    def read(self, path: Path) -> None:
        """Add a TOML file, or every one in a folder."""
        for file in sorted(path.glob("*.toml")) if path.is_dir() else [path]:
            table = _parse(file)
            self.files.append(file)
            self.rules += map(rule_from_table, table.tables("rule"))
            self.templates += map(Template.from_table, table.tables("template"))
            self.feature_maps += map(FeatureMap.from_table, table.tables("projection"))
            presets = table.table("presets")
            self.presets |= {name: presets.get(name, float) for name in presets.values}


def _parse(path: Path) -> Table:
    try:
        content = path.read_bytes()
        encoding = "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        table = Table(tomllib.loads(content.decode(encoding)), str(path))
    except OSError as error:
        raise DepfixError(f"{path}: cannot read: {error.strerror}.") from error
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise DepfixError(f"{path}:{line}: not valid UTF-8; save the file as UTF-8.") from error
    except tomllib.TOMLDecodeError as error:
        raise DepfixError(f"{path}: {error}.") from error
    if table.get("version", float, 1.0) > FORMAT_VERSION:
        raise table.error(f"needs a newer Depfix; this one reads version {FORMAT_VERSION}")
    table.allow(("version", "rule", "template", "projection", "presets"))
    return table
