import re

PYTHON_TYPE = re.compile(r"<[a-zA-Z]|\[\[|\b(?:list|tuple)\[|\bPath\b|\bNone\b")


def paths_of(command, path=()):
    yield path
    for name, child in getattr(command, "commands", {}).items():
        yield from paths_of(child, (*path, name))


def test_no_help_shows_a_python_type(command, all_commands):
    for path in paths_of(all_commands):
        shown = command(*path, "--help").out
        assert "--no-config" in shown and not PYTHON_TYPE.search(shown), shown


def test_values_have_plain_names(command):
    shown = " ".join(command("fix", "--help").out.split())
    for option in (
        "--glossary PATH",
        "--pair -p PAIR",
        "--jobs -j N",
        "--formality formal|informal",
    ):
        assert option in shown
