"""PxWeb's own formats, PC-Axis and JSON-stat: named dimensions, and a figure for each cell."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

import prodemog_core as prodemog

from .collecting import column_of
from .sheet import Column, Sheet

_KEYWORD = re.compile(r'([A-Z-]+)(\[\w+\])?(?:\("([^"]*)"[^=]*\))?=((?:"[^"]*"|[^";])*);')


def is_cube(start: bytes) -> bool:
    """Whether a file starts as PC-Axis or JSON-stat does."""
    start = start.removeprefix(b"\xef\xbb\xbf").lstrip()
    if start.startswith(b"{"):
        return bool(re.search(rb'"class" ?: ?"dataset"|"dimension" ?:', start))
    return start.startswith((b"CHARSET=", b"AXIS-VERSION="))


def sheet_of_cube(text: str) -> Sheet:
    """The cube as a long table."""
    try:
        return _of_json(json.loads(text)) if text.lstrip().startswith("{") else _of_px(text)
    except (LookupError, TypeError, AttributeError, RecursionError, ValueError):
        raise prodemog.ProdemogError(
            "This PC-Axis or JSON-stat file is damaged or cut short. Download it again, or as CSV."
        ) from None


def _of_px(text: str) -> Sheet:
    head, data = re.split(r"(?m)^DATA=", text, maxsplit=1)
    said = {
        (key, name): re.findall(r'"([^"]*)"', re.sub(r'"\s*\n\s*"', "", value))
        for key, language, name, value in _KEYWORD.findall(head)
        if not language
    }
    names = [*said.get(("STUB", ""), ()), *said.get(("HEADING", ""), ())]
    titles = [t for key in ("TITLE", "CONTENTS", "UNITS") for t in said.get((key, ""), ())]
    cells = [cell.strip('"') for cell in re.findall(r"[^\s;,]+", data)]
    figures = [float(cell) if re.search("[0-9]", cell) else "" for cell in cells]
    return _long({name: said["VALUES", name] for name in names}, figures, titles)


def _of_json(cube: Any) -> Sheet:
    cube = cube.get("dataset", cube)
    dimensions = {}
    for key in cube.get("id") or cube["dimension"]["id"]:
        category = cube["dimension"][key]["category"]
        index = category.get("index") or list(category["label"])
        order = sorted(index, key=index.__getitem__) if isinstance(index, dict) else index
        name = cube["dimension"][key].get("label", key)
        dimensions[name] = [category.get("label", {}).get(code, code) for code in order]
    values, size = cube["value"], math.prod(map(len, dimensions.values()))
    if isinstance(values, dict) and size < 20 * len(values) + 10**6:
        values = [values.get(str(n)) for n in range(size)]
    figures = [float(v) if isinstance(v, int | float) else "" for v in values]
    return _long(dimensions, figures, [cube.get("label", "")])


def _long(dimensions: Mapping[str, Sequence[str]], figures: list[Any], titles: list[str]) -> Sheet:
    shape = [len(labels) for labels in dimensions.values()]
    if math.prod(shape) != len(figures):
        raise ValueError
    places = np.unravel_index(np.arange(len(figures)), shape)
    columns = [Column.of(*each, at) for each, at in zip(dimensions.items(), places, strict=True)]
    columns.append(column_of(("value",), figures))
    return Sheet(columns, np.arange(1, len(figures) + 1), [title for title in titles if title])
