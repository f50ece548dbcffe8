from typing import Literal

import attrs
import pytest

from prodemog_core import ProdemogError, Selection, option
from prodemog_core._base.options import build, declared

pytestmark = pytest.mark.usefixtures("with_flags")


@attrs.frozen
class Options:
    q0: tuple[float, float] | None = option(None, help="Q0.", low=0.0001, high=0.5, metavar="A:B")
    periods: int = option(15, help="Periods.", low=1)
    width: Literal[1, 5] = option(5, help="Width.")
    points: tuple[int, ...] | None = option(None, help="Points.")
    values: dict[str, float] | None = option(None, help="Values.", metavar="A=..")
    base: Selection | None = option(None, help="Base.")
    loud: bool = option(False, help="Loud.")


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("q0", "0.150:0.010", (0.15, 0.01)),
        ("periods", "20", 20),
        ("width", "1", 1),
        ("points", "5,12, 19", (5, 12, 19)),
        ("values", "A=1.5, B=-2e-9", {"A": 1.5, "B": -2e-9}),
        ("base", "1930", {"year": "1930"}),
        (
            "base",
            "country=Korea, Republic of,year=1930",
            {"country": "Korea, Republic of", "year": "1930"},
        ),
        ("loud", "yes", True),
    ],
)
def test_text_and_python_give_the_same_value(name, text, value):
    [declaration] = (each for each in declared(Options) if each.name == name)
    for given in (text, value, declaration.text(value)):
        assert getattr(build(Options, {name: given}), name) == value


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("q0", "150:10", "did you mean 0.150?"),
        ("q0", "0.1", "--q0 takes A:B"),
        ("periods", "2.5", "--periods takes a whole number"),
        ("periods", "nan", "--periods takes a whole number"),
        ("periods", "0", "--periods must be at least 1"),
        ("width", "2", "one of 1, 5"),
        ("values", "A=1,A=2", "gives A twice"),
        ("values", "A=1,5", "--values takes A=.."),
        ("period", "3", "Did you mean 'periods'?"),
    ],
)
def test_a_bad_value_is_explained(name, text, message):
    with pytest.raises(ProdemogError) as error:
        build(Options, {name: text})
    assert message in str(error.value)
