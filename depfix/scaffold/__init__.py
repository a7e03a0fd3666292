"""Write the package of a new plugin."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from string import Template

from depfix.core.errors import DepfixError

_TEMPLATES = Path(__file__).parent / "template"
_SHARED = {
    "pyproject.toml": "pyproject.toml.in",
    "README.md": "README.md.in",
    "tests/test_rules.py": "test_rules.py.in",
}
_BLANK = {"$package/__init__.py": "plugin.py.in", "$package/rules.toml": "rules.toml.in"}
_TRAINED = {"$package/__init__.py": "trained_plugin.py.in"}


def package_folder(pair: str, parent: Path) -> tuple[Path, Path]:
    """Name the project's folder under `parent`, and the Python package in it."""
    if not re.fullmatch(r"[a-z]{2,3}-[a-z]{2,3}", pair):
        raise DepfixError(f"'{pair}' is not a pair; write two language codes, as in en-es.")
    folder = parent / f"depfix-{pair}"
    return folder, folder / folder.name.replace("-", "_")


def write_plugin(pair: str, parent: Path) -> Path:
    """Make the folder `depfix-PAIR` under `parent`, and return it."""
    return _write(pair, parent, _SHARED | _BLANK, {"report": ""}, is_new=True)


def write_trained_plugin(pair: str, parent: Path, replacing: bool, report: Sequence[str]) -> Path:
    """Complete a package that has its models, language and rules already.

    With `replacing`, its rules take the place of those that an installed plugin has for the pair.
    """
    told = "".join(f"- {line}\n" for line in report)
    values = {
        "replacing": ", replacing=True" if replacing else "",
        "report": f"\n## On held-out lines\n\n{told}\nThe licences of the data cover the models.\n",
    }
    return _write(pair, parent, _SHARED | _TRAINED, values, is_new=False)


def _write(
    pair: str, parent: Path, files: Mapping[str, str], values: Mapping[str, str], is_new: bool
) -> Path:
    folder, package = package_folder(pair, parent)
    names = {"pair": pair, "package": package.name, **values}
    try:
        folder.mkdir(parents=True, exist_ok=not is_new)
        for name, template in files.items():
            path = folder / Template(name).substitute(names)
            path.parent.mkdir(exist_ok=True)
            text = (_TEMPLATES / template).read_text(encoding="utf-8")
            path.write_text(Template(text).substitute(names), encoding="utf-8")
    except OSError as error:
        raise DepfixError(f"{folder}: cannot make the plugin: {error.strerror}.") from error
    return folder
