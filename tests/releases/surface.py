"""List what a program may use of Depfix: python tests/releases/surface.py > VERSION/surface.txt"""

import inspect

import typer

import depfix
import depfix.testing
from depfix.cli.app import app
from depfix.registry import hooks


def signature(name, function):
    """Name each argument, with its position if it can be given by position."""
    for position, argument in enumerate(inspect.signature(function).parameters.values()):
        place = "*" if argument.kind is argument.KEYWORD_ONLY else position
        yield f"{name}({place} {argument.name})"
        if argument.default is not argument.empty:
            yield f"{name}({argument.name} is optional)"


def members(name, value):
    yield name
    if inspect.isfunction(value):
        yield from signature(name, value)
    elif inspect.isclass(value):
        builtin = {n for base in value.__mro__ if base.__module__ == "builtins" for n in dir(base)}
        fields = getattr(value, "__dataclass_fields__", ())
        for member in sorted({*dir(value), *fields} - builtin):
            if not member.startswith("_"):
                found = getattr(value, member, None)
                yield from members(f"{name}.{member}", None if inspect.isclass(found) else found)
        if inspect.isfunction(value.__init__) and not getattr(value, "_is_protocol", False):
            yield from signature(name, value)


def commands(name, command):
    yield name
    for option in command.params:
        yield from (
            f"{name} {flag}" for flag in (*option.opts, *option.secondary_opts) if flag[0] == "-"
        )
    for word, below in getattr(command, "commands", {}).items():
        yield from commands(f"{name} {word}", below)


def surface():
    testing = ("RuleCase", "check_rule", "rule_cases")
    for module in (depfix, depfix.testing):
        for name in getattr(module, "__all__", testing):
            yield from members(f"{module.__name__}.{name}", getattr(module, name))
    specs = [hooks, *(value for value in vars(hooks).values() if inspect.isclass(value))]
    yield from (
        f"hook {name}" for spec in specs for name in vars(spec) if name.startswith("register_")
    )
    yield from commands("$ depfix", typer.main.get_command(app))


if __name__ == "__main__":
    print(*surface(), sep="\n")
