"""Write the package of a new plugin."""

import re
from pathlib import Path
from string import Template

from depfix.core.errors import DepfixError

_TEMPLATES = Path(__file__).parent / "template"
_FILES = {
    "pyproject.toml": "pyproject.toml.in",
    "README.md": "README.md.in",
    "$package/__init__.py": "plugin.py.in",
    "$package/rules.toml": "rules.toml.in",
    "tests/test_rules.py": "test_rules.py.in",
}


def write_plugin(pair: str, parent: Path) -> Path:
    """Make the folder `depfix-PAIR` under `parent`, and return it."""
    if not re.fullmatch(r"[a-z]{2,3}-[a-z]{2,3}", pair):
        raise DepfixError(f"'{pair}' is not a pair; write two language codes, as in en-es.")
    folder = parent / f"depfix-{pair}"
    names = {"pair": pair, "package": folder.name.replace("-", "_"), "target": pair.split("-")[1]}
    try:
        folder.mkdir(parents=True)
        for name, template in _FILES.items():
            path = folder / Template(name).substitute(names)
            path.parent.mkdir(exist_ok=True)
            text = (_TEMPLATES / template).read_text(encoding="utf-8")
            path.write_text(Template(text).substitute(names), encoding="utf-8")
    except OSError as error:
        raise DepfixError(f"{folder}: cannot make the plugin: {error.strerror}.") from error
    return folder
