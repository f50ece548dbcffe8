"""SVILOGIS: the four points, their areas and the logistic's parameters, then the trend."""

from collections.abc import Iterator

from prodemog_core import Result

from ._style import Series, heading, parameter, per_series
from .logpo import trend


@per_series
def lines(series: Series, result: Result) -> Iterator[str]:
    row = series.row
    yield from heading(f"SVILOGIS - LOGISTIC FUNCTION, METHOD OF AREAS   {series.name}", result)
    yield f"     F(t) = MAS / (1 + C exp(-H t));   t = year - {row['origin']:g}"
    yield "     " + ";  ".join(f"K{k}= {row[f'K{k}']:g}" for k in range(1, 5))
    meanings = {
        "L": "Area from K1 to K2.",
        "M": "Area from K1 to K3.",
        "Q": "Area from K1 to K4.",
        "MAS": "Superior asymptote.",
        "C": "Position of the curve in time.",
        "H": "Rate of growth far from the asymptote.",
    }
    parameters = [(name, parameter(row[name], 6), text) for name, text in meanings.items()]
    yield from trend(series, parameters)
