"""Whatever a release made public stays. public_surface.txt lists it: add lines, and remove none."""

import inspect
import re
from pathlib import Path

import attrs

import prodemog_core as prodemog
from prodemog_core import testing
from prodemog_core._spec.hooks import HOOKS

PINNED = set(
    Path(__file__).with_name("public_surface.txt").read_text(encoding="utf-8").splitlines()
)
IN_FULL = {line.partition(": input")[0] for line in PINNED if ": input" in line}
COMMANDS = ("methods", "samples", "plugins", "verify", "replay", "convert", "serve")


def arguments(name, function):
    """A line for each argument, with its position where it can be given by that."""
    yield name
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        if each.name not in ("self", "whole", "vouched", "explained"):
            place = "" if each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD) else f"{position}: "
            yield f"{name}({place}{each.name})"


def python_names():
    for name in testing.__all__:
        yield f"testing.{name}"
    for name in prodemog.__all__:
        thing = getattr(prodemog, name)
        if not getattr(thing, "__module__", "").startswith("prodemog_core"):
            yield name
        elif not inspect.isclass(thing):
            yield from arguments(name, thing) if inspect.isfunction(thing) else [name]
        else:
            yield from members(name, thing)


def members(name, kind):
    if issubclass(kind, Exception | Warning):
        yield name
        return
    # What a data type has from Data is listed there.
    inherited = set(dir(prodemog.Data)) if prodemog.Data in kind.__mro__[1:] else set()
    yield from arguments(name, kind) if kind is not prodemog.Solution else [name]
    fields = [field.name for field in attrs.fields(kind)] if attrs.has(kind) else []
    for member in sorted({*dir(kind), *fields} - inherited):
        if not member.startswith("_"):
            value = getattr(kind, member, None)
            is_method = inspect.isfunction(value) or inspect.ismethod(value)
            yield from arguments(f"{name}.{member}", value) if is_method else [f"{name}.{member}"]


def method_names():
    """Each method, and for the first of a family its options, inputs, tables and charts."""
    seen = {}
    for verb in prodemog.VERBS:
        # A family's first is the one that stood for it when it was released.
        methods = prodemog.methods(verb)
        for name in sorted(methods, key=lambda name: f"{verb} {name}" not in IN_FULL):
            command, method = f"{verb} {name}", methods[name]
            result = prodemog.run(verb, method, *method.example.inputs, **method.example.arguments)
            first = seen.setdefault(method.options if method.declared_options else method, result)
            if first is not result:
                own = (column for column in result.summary.columns if column not in first.summary)
                yield from (command, *(f"{command}: summary.{column}" for column in own))
                continue
            yield from (f"{command}: input {each.name}" for each in method.inputs)
            for option in method.declared_options:
                yield from (
                    f"{command} {option.flag} {value}".strip() for value in ("", *option.choices)
                )
            yield from (f"{command}: chart {chart.name}" for chart in result.charts)
            yield from (f"{command}: data {table}" for table in result.data)
            for table in result.tables:
                yield from (f"{command}: {table}.{column}" for column in result[table].columns)


def surface(cli):
    yield from python_names()
    yield from method_names()
    yield from (f"hook {name}" for name in HOOKS)
    yield from (f"format {name}" for name in prodemog.installed(prodemog.Renderer))
    yield from (f"sample:{name}" for name in prodemog.installed(prodemog.Sample))
    for command in (*COMMANDS, "fit beta"):
        flags = re.findall(r"^  (?:-\w, )?(--[\w-]+)", cli(f"{command} --help").out, re.MULTILINE)
        yield from (f"{command} {flag}" for flag in flags)


def test_nothing_public_is_lost_and_nothing_is_public_by_accident(cli):
    present = set(surface(cli))
    assert not PINNED - present, "released names are gone"
    assert not present - PINNED, "add these lines if they are meant to be public for good"


def test_the_manual_names_every_public_name_and_hook():
    docs = Path(__file__).parent.parent / "docs"
    for page, names in (("python.md", prodemog.__all__), ("plugins.md", HOOKS)):
        text = (docs / page).read_text(encoding="utf-8")
        assert [name for name in names if f"`{name}`" not in text] == []
