"""Turning a Result into a format, and writing it whole or not at all."""

import os
import secrets
import shutil
from pathlib import Path
from typing import Any, overload

import attrs

from .._base.errors import ProdemogError, listed, unknown
from .._base.options import build, flag_of
from .._spec.declarations import Renderer, RenderOptions
from .._spec.result import DRAWING, Result
from .registry import installed
from .run import run


@overload
def render(name: str, result: Result, /, **options: Any) -> str | bytes: ...
@overload
def render(name: object, /, *inputs: Any, **options: Any) -> Any: ...
def render(name: object, /, *inputs: Any, **options: Any) -> Any:
    """A result in the format `name`, as text or bytes. The `options` are its `Renderer`'s.

    Where the `inputs` are data instead, it runs the drawing method `name`, and returns its Result.

    >>> render("csv", prodemog.fit("beta", "sample:italy-1960"), table="integrals")[:21]
    'country,year,from_age'
    """
    if len(inputs) != 1 or not isinstance(inputs[0], Result):
        return run("render", name, *inputs, **options)
    renderer = find_renderer(str(name))
    return renderer.render(inputs[0], _wanted(renderer, inputs[0], options))


def options_of(renderer: Renderer, options: dict[str, Any]) -> RenderOptions:
    """A format's options. One that only other formats take is refused with their names."""
    for name in options.keys() - attrs.fields_dict(renderer.options).keys():
        if takers := [n for n, r in installed(Renderer).items() if hasattr(r.options, name)]:
            others = f"It is for {listed(takers)}."
            raise ProdemogError(f"{flag_of(name)} does not apply to {renderer.name}. {others}")
    return build(renderer.options, options)


def _wanted(renderer: Renderer, result: Result, options: dict[str, Any]) -> RenderOptions:
    wanted = options_of(renderer, options)
    charts = [chart.name for chart in result.charts]
    for what, known in (("table", list(result.tables)), ("chart", charts)):
        if (name := getattr(wanted, what)) not in (None, *known):
            raise unknown(what, name, known)
    if renderer.needs_chart and not charts:
        raise ProdemogError(f"This result has no chart to draw as {renderer.name}. Try csv.")
    return wanted


@DRAWING.append
def _figure(result: Result, options: dict[str, Any]) -> Any:
    for renderer in installed(Renderer).values():
        if renderer.figure:
            return renderer.figure(result, _wanted(renderer, result, options))
    raise ProdemogError("No installed plugin draws charts. Install prodemog-renderers.")


def find_renderer(name: str | None, path: str | os.PathLike[str] | None = None) -> Renderer:
    """The format named, or else the one that a path's extension implies, or else text."""
    renderers = installed(Renderer)
    if name is None and (extension := Path(path or "").suffix.lower()):
        name = next((n for n, each in renderers.items() if extension in each.extensions), None)
        if name is None:
            remedy = f"Add --format, one of: {', '.join(renderers)}."
            raise ProdemogError(f"No format goes with '{extension}'. {remedy}")
    if (wanted := (name or "text").lower()) not in renderers:
        raise unknown("format", wanted, renderers)
    return renderers[wanted]


def save(
    result: Result, path: str | os.PathLike[str], format: str | None = None, **options: Any
) -> None:
    """Write a `result` to a `path`, in the `format` that its extension implies unless one is named.

    >>> save(prodemog.fit("beta", "sample:italy-1960"), "rates.csv", table="rates")  # `options`
    """
    if not isinstance(result, Result):
        raise ProdemogError("save takes a result. For data, save prodemog.convert(data).")
    for record in result.provenance.get("inputs", ()):
        names = [record["name"], record["reading"].get("country_codes")]
        if any(_is_same_file(n, path) for n in (*names, *record.get("made_from", ())) if n):
            raise ProdemogError(f"'{path}' is an input, and is never written over. Name another.")
    renderer = find_renderer(format, path)
    if result.verb == "convert" and renderer.name == "text":
        # On a screen the text is a digest, but a converted file must lose nothing.
        options = {"table": result.main} | options
    content = render(renderer.name, result, **options)
    try:
        _write_whole(Path(path), content.encode() if isinstance(content, str) else content)
    except OSError as error:
        raise ProdemogError(f"Cannot write '{path}': {error.strerror}.") from None


def _is_same_file(name: str, path: str | os.PathLike[str]) -> bool:
    """Whether a path leads to an input's file, which may be what standard input comes from."""
    try:
        theirs = os.stat(0 if name == "-" else name)
        return os.path.isfile(path) and os.path.samestat(theirs, os.stat(path))
    except OSError:
        return False


def _write_whole(path: Path, content: bytes) -> None:
    if path.exists() and not path.is_file():
        # A device or a pipe cannot be replaced, only written to.
        path.write_bytes(content)
        return
    target = path.resolve()
    partial = target.with_name(f".prodemog-{secrets.token_hex(6)}.partial")
    try:
        with partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, partial)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
