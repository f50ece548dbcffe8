"""Plain long CSV, for every data type."""

import csv
from typing import Any

import numpy as np

import prodemog_core as p

_NEEDS: dict[type[p.Data], tuple[str, ...]] = {
    p.SurvivalRatios: ("ratio",),
    p.LifeTable: ("qx", "mx", "lx"),
    p.Fertility: ("rate", "asfr", "maternity"),
    p.Maternity: ("rate", "asfr", "maternity"),
    p.Parities: ("parity",),
    p.Population: ("count", "population", ""),
    p.Migration: ("migrants",),
    p.Stationary: ("Lx",),
    p.Trend: ("population", "count"),
    p.SexRatios: ("sex_ratio", "srb"),
}
_LABELS = {"country", "code", "country_code", "year", "period", "sex", "dataset", "series"}


def read_long(source: p.Source, options: p.ReadOptions, kinds: tuple[type[p.Data], ...]) -> p.Data:
    header, *rows = (row for row in csv.reader(source.text.splitlines()) if row)
    columns = dict(zip(header, map(list, zip(*rows, strict=True)), strict=True))
    stems = {n.removesuffix("female").rstrip("_"): n for n in header if n.endswith("female")}
    if stems:
        stems = {s: n for s, n in stems.items() if n.replace("female", "male") in columns}
        paired = {s: columns[n] + columns[n.replace("female", "male")] for s, n in stems.items()}
        if "srb" not in columns:
            columns = {name: cells * 2 for name, cells in columns.items()} | paired
            columns["sex"] = ["female"] * len(rows) + ["male"] * len(rows)
    for kind, names in _NEEDS.items():
        found = [name for name in names if name in columns]
        fits = ("age" in columns) != (kind in (p.Trend, p.SexRatios))
        if found and fits and (not kinds or kind in kinds):
            return _build(kind, found[0], columns)
    raise p.ProdemogError(f"No usable column among: {', '.join(header)}.")


def _build(kind: Any, name: str, columns: dict[str, list[str]]) -> Any:
    axis = "year" if kind is p.Trend else "age"
    names = [n for n in columns if n in _LABELS and n != axis]
    size = len(columns[name])
    keys: dict[Any, int] = {}
    series = [keys.setdefault(tuple(columns[n][i] for n in names), len(keys)) for i in range(size)]
    points, at = np.unique(np.array(columns.get(axis, [0] * size), float), return_inverse=True)

    def grid(column: str) -> Any:
        values = np.full((len(keys), len(points)), np.nan)
        values[series, at] = [float(cell or "nan") for cell in columns[column]]
        return values

    labels = {
        n: [int(c) for c in cells] if all(c.isdigit() for c in cells) else list(cells)
        for n, cells in zip(names, zip(*keys, strict=True), strict=True)
    }
    values, more = grid(name), dict[str, Any]()
    if kind is p.LifeTable:
        more = {"given_ax": grid("ax")} if "ax" in columns else {}
        if name != "mx" and "mx" in columns:
            more["open_mx"] = grid("mx")[:, -1]
        return getattr(kind, f"from_{name}")(points, values, labels=labels, **more)
    if issubclass(kind, p.Fertility) and np.nanmax(values) > 1:
        values = values / 1000
    if kind is p.Maternity:
        more["years_lived"] = grid("Lx")
    if kind in (p.SurvivalRatios, p.Stationary):
        more["q0"] = grid("q0")[:, 0]
    if kind is p.SurvivalRatios:
        more["births"] = grid("birth_ratio")[:, 0]
    if kind is p.Population and "open_ended" in columns:
        more["open_ended"] = np.zeros(len(keys), bool)
        flags = [cell.lower() in ("1", "true") for cell in columns["open_ended"]]
        more["open_ended"][np.array(series)[flags]] = True
    if kind is not p.SexRatios:
        more["years" if kind is p.Trend else "ages"] = points
    return kind(values=values, labels=labels, **more)
