"""From data to a PRODEMOG data file."""

import warnings
from collections.abc import Iterable

import numpy as np

import prodemog_core as prodemog
from prodemog_core import ProdemogError

from . import _census, _titles
from ._arranging import Arranged, arrange
from ._countries import Countries, countries
from ._layouts import BY_NAME, LAYOUTS, MF, Field, Layout
from ._lines import file_of
from ._listing import LISTING
from ._numbers import written


def write(data: prodemog.Data, layout: str | None, code_tables: Iterable[str | None]) -> bytes:
    """The file, in the layout named, or else the data's own, or else the one that suits best."""
    arranged = arrange(data, _named(layout)) if layout else _best(data)
    said = list(arranged.losses)
    lines = _lines(arranged, countries(code_tables), said)
    for words in said:
        warnings.warn(words, prodemog.ProdemogWarning, stacklevel=2)
    return file_of(lines)


def _named(name: str) -> Layout:
    if name.upper() not in BY_NAME:
        raise ProdemogError(
            f"There is no layout '{name}'. Choose from: {', '.join(BY_NAME)}, {LISTING}."
        )
    return BY_NAME[name.upper()]


def _best(data: prodemog.Data) -> Arranged:
    suited = [layout for layout in LAYOUTS if isinstance(data, layout.kind)]
    suited = [layout for layout in suited if layout.kind is type(data)] or suited
    if not suited:
        raise ProdemogError(f"PRODEMOG had no data file for {data.kind}. Write CSV instead.")
    own = BY_NAME.get(data.layout.upper())
    suited = [layout for layout in suited if layout is own or not layout.on_request]
    possible, reasons = [], []
    for layout in sorted(suited, key=lambda layout: layout is not own):
        try:
            arranged = arrange(data, layout)
        except ProdemogError as error:
            reasons.append(str(error))
            continue
        if layout is own or not arranged.losses:
            return arranged
        possible.append(arranged)
    if not possible:
        raise ProdemogError(" ".join(dict.fromkeys(reasons)))
    return possible[0]


def _lines(arranged: Arranged, known: Countries, said: list[str]) -> list[str]:
    layout, data = arranged.layout, arranged.data
    rows = _figures(arranged)
    if layout.record == "age":
        texts = dict(zip(layout.ages, layout.age_texts, strict=True))
        codes = [texts[int(age)] for age in arranged.axis]
        if layout is MF and len(codes) < len(texts):
            codes[-1] = f"{arranged.axis[-1]:g}+"
    else:
        codes = layout.code.write(data, known, said)
    if layout.record == "census":
        return _census.write(data, codes, rows)
    if (repeats := len(codes) - len(set(codes))) and "record" not in data.labels:
        said.append(
            f"{repeats:,} of the records repeat an earlier one's code, since {layout.name} has no "
            "place for all the labels. Every series is written, in the order of the table."
        )
    headings = (
        (_titles.filled(f.heading, data) if "{" in f.heading else f.heading).rjust(f.width)
        for f in layout.fields
    )
    return [
        _titles.title_for(data, layout, known),
        layout.corner.ljust(layout.code.width) + "".join(headings),
        *(c.rjust(layout.code.width) + "".join(row) for c, row in zip(codes, rows, strict=True)),
    ]


def _figures(arranged: Arranged) -> list[list[str]]:
    """Each record's figures in their columns."""
    layout, data = arranged.layout, arranged.data
    by_age = layout.record == "age"
    blocks = list(arranged.held.values())
    values = np.vstack(blocks).T if by_age else np.hstack(blocks)
    fields = layout.fields[:1] * values.shape[1] if layout.record == "census" else layout.fields
    # Figures that came from such a file go back with every digit, even if fields then touch.
    from_file = data.layout.upper() in BY_NAME and _all_exact(values, fields)
    rows = []
    for row, record in enumerate(values.tolist()):
        texts = []
        for column, (value, field) in enumerate(zip(record, fields, strict=True)):
            text = written(value * field.per, field, to_the_edge=from_file)
            if text is None:
                series = min(column, len(data) - 1) if by_age else row
                place = f"{arranged.axis[row]:g}" if by_age else field.heading or str(column)
                raise _misfit(value * field.per, field, f"{data.name(series)} at {place}")
            texts.append(text)
        rows.append(texts)
    return rows


def _all_exact(values: prodemog.Array, fields: tuple[Field, ...]) -> bool:
    for column, field in zip(values.T, fields, strict=True):
        figures = column * field.per
        digits = np.floor(np.log10(np.maximum(figures, 1))) + 1
        scaled = figures * 10 ** np.maximum(field.width - digits - 1, 0)
        if not np.allclose(scaled, scaled.round(), rtol=1e-13, atol=0):
            return False
    return True


def _misfit(figure: float, field: Field, place: str) -> ProdemogError:
    if not np.isfinite(figure):
        return ProdemogError(
            f"There is no figure for {place}. Leave that series out, or write CSV."
        )
    limit = f"at most {field.most:g}" if figure > field.most else f"{field.width} columns"
    remedy = "Give the counts in thousands, or write CSV." if field.count else "Check its unit."
    return ProdemogError(f"{figure:.12g}, for {place}, does not fit its field of {limit}. {remedy}")
