import io
import re
from pathlib import Path

import pytest
import typer

from depfix import Edit
from depfix.cli import options
from depfix.cli.app import app
from depfix.cli.job import Job
from depfix.core.interfaces import Unit
from depfix.formats.documents.guard import write_unit


@pytest.fixture
def plugins_for(registry):
    def plugins_for(pair="en-cs"):
        plugins = options.Plugins()
        plugins.registry, plugins.pair = registry, pair
        return plugins

    return plugins_for


@pytest.fixture
def run(plugins_for):
    """Post-edit a file as `depfix fix` does; return the bytes and the results."""

    def run(path, pair="en-cs", rules=None, **reading):
        out = io.BytesIO()
        job = Job(
            options.Input(mt=path, **reading), options.Rules(**rules or {}), plugins_for(pair)
        )
        results = [result for _, result in job.results(out.write)]
        return out.getvalue(), results

    return run


@pytest.fixture
def raising():
    """Run a command in this process. An error that users would be shown is raised."""

    def raising(*arguments):
        typer.main.get_command(app).main(list(map(str, arguments)), standalone_mode=False)

    return raising


@pytest.fixture
def units(plugins_for):
    """Read a file's units. No model runs."""

    def units(path, pair="en-cs", **reading):
        parts = options.Input(mt=path, **reading).document(plugins_for(pair)).parts
        return [part for part in parts if isinstance(part, Unit)]

    return units


@pytest.fixture
def replace_in(plugins_for):
    """Edit every `old` in a file's units to `new`; return the bytes and the guard's warnings."""

    def replace_in(path, old, new, **reading):
        pieces, warnings = [], []
        for part in options.Input(mt=path, **reading).document(plugins_for()).parts:
            if isinstance(part, Unit):
                found = enumerate(re.finditer(re.escape(old), str(part.translation)))
                edits = [Edit("r", *m.span(), old, new, "", 1, group) for group, m in found]
                part, _, refusals = write_unit(part, edits)
                warnings += refusals
            pieces.append(part)
        return b"".join(pieces), warnings

    return replace_in


@pytest.fixture(scope="session")
def sample():
    """Give a file of samples/, in which § follows each "deštník" that is open to editing."""

    def sample(name, mark=""):
        text = (Path(__file__).with_name("samples") / name).read_text(encoding="utf-8")
        return text.replace("§", mark)

    return sample
