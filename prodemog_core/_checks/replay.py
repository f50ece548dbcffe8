"""replay: run a stored result again, and list what differs."""

import os
from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import groupby
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from .._base.errors import ProdemogError
from .._base.labels import describe
from .._base.table import Table
from .._data.base import Data
from .._run.convert import convert
from .._run.provenance import provenance
from .._run.read import IN_MEMORY, kind_named, open_source, read_all
from .._run.registry import find_method, namesakes, registry
from .._run.run import run
from .._spec.result import Result
from .._spec.source import Source
from .verify import verify

TOLERANCE = 1e-5
_COLUMNS = ("table", "row", "column", "stored", "now")
Difference = tuple[str, str, str, Any, Any]


def replay(
    stored: str | os.PathLike[str],
    inputs: Mapping[str, Any] | None = None,
    tolerance: float = TOLERANCE,
) -> Result:
    """Run a result `stored` as JSON again. `summary` says whether it is still the `same`.

    `inputs` maps the stored name of an input to where it is now. Numbers agree when they are
    within `tolerance` of each other, relative to their size.

    >>> prodemog.save(prodemog.fit("beta", "sample:italy-1960"), "beta.json")
    >>> replay("beta.json").summary["same"]
    array([ True])
    """
    source = open_source(stored)
    try:
        old = Result.from_json(source.text)
    except ProdemogError as error:
        raise ProdemogError(f"{source.name}: {error}") from None
    if old.verb == "replay":
        raise ProdemogError(f"{source.name} is the outcome of a replay. Give the result itself.")
    folder, moved, records = Path(source.name).parent, inputs or {}, _inputs(old)
    for name in set(moved) - {record["name"] for record in records}:
        raise ProdemogError(f"The result has no input named '{name}'.")
    opened = [_located(record, folder, moved) for record in records]
    differences: list[Difference] = []
    for record, now in zip(records, opened, strict=True):
        if codes := record["reading"].get("country_codes"):
            record["reading"]["country_codes"] = str(next(_places(codes, folder), codes))
        if record["name"] != IN_MEMORY and record["sha256"] != now.sha256:
            differences.append(_changed(record, now.sha256[:12]))
        record["source"] = attrs.evolve(now, name=record["name"])
    try:
        new = _run_again(old, records)
    except ProdemogError as error:
        named, differences = [], [*differences, ("run", "", "error", "", str(error))]
    else:
        named = _inputs(new, named=True)
        hashes = {(record["named_as"], record["sha256"]) for record in named}
        gone = (r for r in _inputs(old, named=True) if (r["named_as"], r["sha256"]) not in hashes)
        differences += [_changed(record, "changed") for record in gone]
        differences += [d for name in old.tables for d in _compared(name, old, new, tolerance)]
    listing = dict(zip(_COLUMNS, np.array(differences, object).reshape(-1, 5).T, strict=True))
    cells = sum(len(table) * len(table.columns) for table in old.tables.values())
    counts = {"inputs": len(records), "cells": cells, "differences": len(differences)}
    summary = Table({"same": not differences, **counts})
    read_now: list[Any] = [{"name": each.name, "reading": {}} for each in (source, *opened)]
    return Result(
        title=f"Replay of {old.verb} {old.method}".rstrip(),
        tables={"summary": summary, "differences": Table(listing, _COLUMNS[:3])},
        notes=[f"Numbers count as the same within {tolerance:g} of their size.", *_versions(old)],
        main="differences",
        verb="replay",
        provenance=provenance({}) | {"inputs": read_now + named},
    )


def _changed(record: Mapping[str, Any], now: str) -> Difference:
    return "inputs", record["name"], "sha256", record["sha256"][:12], now


def _inputs(result: Result, named: bool = False) -> list[Any]:
    """The records of the inputs; or of the files that those name, and open again themselves."""
    return [each for each in result.provenance.get("inputs", []) if ("named_as" in each) == named]


def _places(name: str, folder: Path) -> Iterator[Path]:
    """The files of a name: where it was, and beside the result."""
    paths = (Path(name), folder / name, folder / Path(name).name)
    return filter(Path.is_file, () if name in ("-", IN_MEMORY) else paths)


def _located(record: Mapping[str, Any], folder: Path, moved: Mapping[str, Any]) -> Source:
    """An input where the user says it is, or else the file of its name that best matches."""
    name = record["name"]
    if name in moved or name.startswith("sample:"):
        return open_source(moved.get(name, name))
    if found := [open_source(path) for path in dict.fromkeys(_places(name, folder))]:
        return next((each for each in found if each.sha256 == record["sha256"]), found[0])
    raise ProdemogError(f"The input '{name}' is not at hand. Say where: --input='{name}=PATH'.")


def _run_again(old: Result, records: list[Any]) -> Result:
    if old.verb == "verify":
        return verify(*old.summary["case"].tolist()) if len(old.summary) else verify()
    if old.verb == "convert":
        data = _as_before(records, (kind_named(old.options.get("kind")),))
        return convert(data, **old.options)
    # A built-in may since have taken the name of the plugin's method that made the result.
    made_by = old.provenance.get("versions", {})
    offers, plugins = namesakes(old.verb, old.method), registry().plugins
    own = [o.item for o in offers if plugins[o.plugin].distribution.split(" ")[0] in made_by]
    method = find_method(old.verb, own[-1] if own else old.method)
    arguments = {**old.options, **(method.replayed_with(old) if method.replayed_with else {})}
    for each in method.inputs:
        if parts := [record for record in records if record["role"] == each.name]:
            arguments[each.name] = _as_before(parts, each.kinds)
    return run(old.verb, method, **arguments)


def _as_before(records: list[Any], kinds: tuple[type[Data], ...]) -> Data:
    """Read, join and select as the stored run did. What all files share was selected last."""
    steps = [record["selections"] for record in records]
    shared: list[Mapping[str, Any]] = []
    while all(steps) and all(own[-1] == steps[0][-1] for own in steps):
        shared.insert(0, steps[0][-1])
        steps = [own[:-1] for own in steps]
    pieces = []
    # Files that were read and selected alike are read together, as deaths and exposures were.
    alike = groupby(zip(records, steps, strict=True), lambda pair: (pair[0]["reading"], pair[1]))
    for (reading, own), group in alike:
        found, _ = read_all([r["source"] for r, _ in group], kinds, reading)
        pieces += [_selected(data, own) for data in found]
    return _selected(type(pieces[0]).join(pieces), shared)


def _selected(data: Data, selections: list[Mapping[str, Any]]) -> Data:
    return reduce(lambda chosen, selection: chosen.select(**selection), selections, data)


def _compared(name: str, old: Result, new: Result, tolerance: float) -> Iterator[Difference]:
    """The differences in one table. What a later release adds is none."""
    stored = old[name]
    # A result saved with --table has a summary with no columns.
    if name == "summary" and not stored.columns and old.main != name:
        return
    now, meanings = (new[name], new.columns(name)) if name in new.tables else (Table({}), {})
    roles = [meanings[column].role for column in now.columns if column not in now.labels]
    if roles[:1] == ["search"]:
        return
    if name not in new.tables or len(now) != len(stored):
        yield name, "", "rows", len(stored), len(now)
        return
    stored_rows, rows = stored.rows(), now.rows()
    keys = [column for column, each in meanings.items() if each.role in ("key", "axis")]
    runs = now.beside(_row=np.arange(len(now))).groups() if "axis" in roles else []
    for column in stored.columns:
        if column not in now:
            yield name, "", column, "present", "absent"
        elif meanings[column].role != "search":
            # A curve's tail, far below its own peak, has fewer sure digits.
            floors = np.full(len(now), meanings[column].floor)
            for _, series in runs if now[column].dtype.kind == "f" else ():
                floors[series["_row"]] = 1e-3 * np.fmax.reduce(np.abs(series[column]))
            for position, (before, after) in enumerate(zip(stored_rows, rows, strict=True)):
                words = new.aliases.get(column, {}).get(after[column], ())
                if after[column] in ("female", "male", "both") and str(before[column]) in words:
                    continue  # Release 1.0 kept a word or a code for the sex that it did not know.
                if not _same(before[column], after[column], tolerance, floors[position]):
                    place = describe({key: after[key] for key in keys}) or str(position + 1)
                    yield name, place, column, before[column], after[column]


def _same(before: Any, after: Any, tolerance: float, floor: float) -> bool:
    if isinstance(after, float) and isinstance(before, float | int):
        return abs(before - after) <= tolerance * max(abs(before), floor)
    return bool(before == after)


def _versions(old: Result) -> list[str]:
    now = provenance({})["versions"]
    return [
        f"Stored with {name} {then}; replayed with {now[name]}."
        for name, then in old.provenance.get("versions", {}).items()
        if now.get(name, then) != then
    ]
