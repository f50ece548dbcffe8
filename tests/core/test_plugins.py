from types import SimpleNamespace

import attrs
import pytest

import prodemog_core as prodemog
from prodemog_core._run.registry import Plugin, Registry, registry
from prodemog_core._spec.hooks import HOOKS

pytestmark = pytest.mark.usefixtures("with_flags")


def plugin(name, **hooks):
    marked = {hook: prodemog.hookimpl(function) for hook, function in hooks.items()}
    return Plugin(name, f"{name} 1.0", lambda: SimpleNamespace(**marked))


def offering(name, **details):
    return lambda: [prodemog.Method(name=name, summary="A method.", run=print, **details)]


@attrs.frozen
class Listed:
    ages: list[int] = prodemog.option(help="Ages.")


@attrs.frozen
class Tabled:
    table: str = prodemog.option(help="A table.")


@pytest.mark.parametrize(
    ("faulty", "message"),
    [
        (
            Plugin("bad", "", lambda: __import__("no_such_module")),
            "'bad' is left out: ModuleNotFoundError",
        ),
        (plugin("bad", fit=lambda: 1 / 0), "'bad' is left out: ZeroDivisionError"),
        (plugin("bad", asses=offering("x")), "no hook 'asses'. Did you mean 'assess'?"),
        (plugin("bad"), "no function marked @hookimpl"),
        (
            plugin("bad", fit=lambda: [42]),
            "fit hook of plugin 'bad' is left out: this hook does not take",
        ),
        (plugin("bad", fit=offering("First")), "must be in lower case"),
        (plugin("bad", fit=offering("x", options=Listed)), "The option ages is a list[int]"),
        (plugin("bad", fit=offering("x", options=Tabled)), "every command has --table"),
        (plugin("bad", command=lambda: [prodemog.Command("fit", print)]), "own commands"),
        (plugin("good", fit=offering("other")), "has two plugins named"),
    ],
)
def test_a_faulty_plugin_is_reported_and_the_rest_work(faulty, message):
    loaded = Registry(
        [plugin("good", fit=offering("first")), faulty, plugin("last", fit=offering("second"))]
    )
    [problem] = loaded.problems
    assert message in problem
    assert {name: offer.plugin for name, offer in loaded.methods["fit"].items()} == {
        "first": "good",
        "second": "last",
    }


def test_the_built_in_plugins_load_and_use_every_hook():
    assert registry().problems == []
    assert {offer.hook for offer in registry().offers} == set(HOOKS)


def test_a_formula_that_does_not_take_the_parameters_is_refused():
    with pytest.raises(prodemog.ProdemogError, match=r"must take \(x, A, B\)"):
        prodemog.Curve(name="odd", formula=lambda x, A: x, parameters=["A", "B"], guess=print)


def test_progress_fills_an_outer_step_with_the_inner_ones():
    seen = []
    with prodemog.watching(lambda activity, share: seen.append((activity, share))):
        steps = [
            (a, b)
            for a in prodemog.progress("xy", "Outer")
            for b in prodemog.progress("12", "Inner")
        ]
    assert len(steps) == 4
    assert sorted(set(seen)) == [("Outer", share) for share in (0, 0.25, 0.5, 0.75)]
