"""The contract of a method."""

import json

from .._run.registry import installed, namesakes, registry
from .._run.render import render
from .._run.run import run
from .._spec.declarations import Method, Renderer
from .._spec.hooks import VERBS
from .._spec.result import Result


class MethodContract:
    """What every method must do. The fixture `method` gives an installed `Method`.

    Where a built-in has taken its name from a stranger's method, the stranger's is tested.
    """

    def _example(self, method: Method) -> tuple[Method, Result, bool]:
        offers = (offer for verb in VERBS for offer in namesakes(verb, method.name))
        # A family makes its methods anew whenever the plugins are loaded.
        offer = next(each for each in offers if method.summary == each.item.summary)
        if registry().plugins[offer.plugin].built_in:
            offer = namesakes(offer.hook, method.name)[-1]
        example = offer.item.example
        result = run(offer.hook, offer.item, *example.inputs, **example.arguments)
        return offer.item, result, registry().plugins[offer.plugin].built_in

    def test_it_says_what_it_is(self, method: Method) -> None:
        method, result, built_in = self._example(method)
        assert method.summary.endswith("."), "the summary is one sentence"
        for option in method.declared_options:
            assert option.help, f"{option.flag} has no help"
        bare = [f"{t}.{c}" for t in result for c, m in result.columns(t).items() if not m.meaning]
        assert not built_in or (method.title and not bare), f"no title, or no meaning for {bare}"

    def test_its_example_runs_in_every_format(self, method: Method) -> None:
        result = self._example(method)[1]
        assert len(result.summary)
        assert not result.summary["problem"].any()
        assert json.loads(result.to_json())["tables"].keys() == result.tables.keys()
        for name, renderer in installed(Renderer).items():
            if result.charts or not renderer.needs_chart:
                assert render(name, result), f"the {name} output is empty"
