"""--format toml: a scenario's result as the file that gives it again."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import prodemog_core as prodemog
from prodemog_core import ProdemogError, Result

from ._files import file_name
from ._scenario import names_in, role_of
from ._schema import SCHEMA
from ._settings import Key, dotted, parse, toml

TEMPLATE = Path(__file__).parent / "samples" / "synthetic-region.toml"
_ORDER = list(SCHEMA)
_HEADING = (
    "# A scenario for `prodemog project scenario FILE.toml`. Paths are relative to this file, so",
    "# keep it in the folder where it was made, or beside the files that were uploaded.",
)


def _as_toml(result: Result, options: prodemog.RenderOptions) -> str:
    if (result.verb, result.method) != ("project", "scenario") or options.table:
        return "\n".join(_table_lines(result, options.table or result.main))
    if result.options.get("template"):
        return TEMPLATE.read_text(encoding="utf-8")
    return "\n".join([*_HEADING, *_scenario_lines(result), ""])


def _table_lines(result: Result, name: str) -> Iterator[str]:
    """Any other result is one of its tables. TOML has no null, so what is missing is left out."""
    yield f"title = {toml(result.title)}\n"
    for row in result[name]:
        cells = (f"{dotted((k,))} = {toml(v)}\n" for k, v in row.items() if v is not None)
        yield f"[[{dotted((name,))}]]\n{''.join(cells)}"


def _scenario_lines(result: Result) -> Iterator[str]:
    records = [r for r in result.provenance["inputs"] if r["role"] != "scenario" or "named_as" in r]
    if any(record["name"] == "-" or record["name"].startswith("<") for record in records):
        raise ProdemogError(
            "A scenario file names its data by their files, but some of these came from none. "
            "Save them with `prodemog convert`, and project those files."
        )
    folder = Path(result.provenance["inputs"][0]["name"]).parent
    given = {file_name(r["name"]): r["name"] for r in records if "named_as" not in r}

    def located(name: str) -> str:
        if name in given.values():
            return name
        beside = name if name.startswith("sample:") else (folder / name).as_posix()
        return str(given.get(file_name(name), beside))

    text = "\n".join(f"{row['key']} = {row['setting']}" for row in result["settings"])
    tables: dict[Key, list[str]] = {(): []}
    entries = parse(text, "The settings").entries
    for key in sorted(entries, key=lambda key: (_ORDER.index(key[0]), key[1:] != ("base",))):
        setting = entries[key]
        if key[0] == "files":
            key = ("files", located(key[1]), *key[2:])
        depth = 2 if key[0] in ("variants", "regions", "files") else min(len(key) - 1, 1)
        lines = tables.setdefault(key[:depth], [])
        if setting.value is not None:
            value = _renamed(role_of(key), setting.value, located)
            lines.append(f"{dotted(key[depth:])} = {toml(value)}")
    for table, lines in tables.items():
        yield from ["", *[f"[{dotted(table)}]"] * bool(table), *lines]


def _renamed(role: str | None, value: Any, located: Any) -> Any:
    """A value with each file that it names under the name by which it was opened."""
    if not names_in(role, value):
        return value
    if isinstance(value, dict):
        return {key: _renamed(role, item, located) for key, item in value.items()}
    if isinstance(value, list):
        return [located(name) for name in value]
    (name,) = names_in(role, value)
    return located(name) + value.removeprefix(name)


RENDERER = prodemog.Renderer(
    name="toml",
    summary="A scenario as a file that gives the same figures; of other results, one table.",
    render=_as_toml,
    extensions=(".toml",),
    media_type="application/toml",
)
