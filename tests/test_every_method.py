import pytest

import prodemog_core as prodemog
from prodemog_core.testing import MethodContract

METHODS = {
    f"{verb} {name}": method
    for verb in prodemog.VERBS
    for name, method in prodemog.methods(verb).items()
}
# Drawing is slow, so one method stands for its family here; check_installed.py renders them all.
UNLIKE = {
    method.options if method.declared_options else name: name for name, method in METHODS.items()
}


class TestEveryMethod(MethodContract):
    @pytest.fixture(params=list(UNLIKE.values()))
    def method(self, request):
        return METHODS[request.param]

    @pytest.fixture(autouse=True)
    def draw_once(self, monkeypatch):
        """The HTML report has every chart, so the picture formats add only time."""
        formats = {
            k: v for k, v in prodemog.installed(prodemog.Renderer).items() if not v.needs_chart
        }
        monkeypatch.setattr("prodemog_core.testing._method.installed", lambda kind: formats)


@pytest.mark.parametrize("command", METHODS)
def test_the_help_cites_a_source_and_has_an_example_that_works(command, cli):
    words = cli(f"{command} --help").out
    assert prodemog.methods(command.split()[0])[command.split()[1]].source.endswith(".")
    assert "Source:" in words
    example = words.split("Example:\n")[1].splitlines()[0].strip()
    assert example.startswith(f"prodemog {command}")
    outcome = cli(example.removeprefix("prodemog"))
    assert (outcome.status, outcome.err) == (0, "")
