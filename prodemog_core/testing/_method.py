"""The contract of a method."""

import json

from .._run.registry import installed, methods
from .._run.render import render
from .._run.run import run
from .._spec.declarations import Method, Renderer
from .._spec.hooks import VERBS


class MethodContract:
    """What every method must do. The fixture `method` gives an installed `Method`."""

    def test_it_says_what_it_is(self, method: Method) -> None:
        assert method.summary.endswith("."), "the summary is one sentence"
        for option in method.declared_options:
            assert option.help, f"{option.flag} has no help"

    def test_its_example_runs_in_every_format(self, method: Method) -> None:
        verb = next(verb for verb in VERBS if method in methods(verb).values())
        result = run(verb, method, *method.example.inputs, **method.example.arguments)
        assert len(result.summary)
        assert not result.summary["problem"].any()
        assert json.loads(result.to_json())["tables"].keys() == result.tables.keys()
        for name, renderer in installed(Renderer).items():
            if result.charts or not renderer.needs_chart:
                assert render(name, result), f"the {name} output is empty"
