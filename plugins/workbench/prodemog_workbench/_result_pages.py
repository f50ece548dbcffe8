"""A run's pages: its progress, its result, and the files made from it."""

import io
from typing import Any

import attrs
from flask import Blueprint, Response, abort, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

import prodemog_core as prodemog
from prodemog_core import Renderer, RenderOptions, Result

from ._checking import Checked
from ._guards import FILE_POLICY
from ._pages import bench, form_context
from ._passing import targets
from ._runs import Run, explained
from ._sources import plain_name
from ._tables import table_page
from ._warnings import collected_warnings

results = Blueprint("results", __name__, url_prefix="/result/<key>")

_GONE = (
    "This result is not in memory. The workbench keeps the latest ones, and none once it is "
    "stopped. Compute it again."
)
_PRINTOUT = "legacy"
# Beyond so many series the printout takes a while, and is made only when asked for.
_MOST_SERIES_PRINTED = 30
_EXCERPT_LINES = 200
# Any other option of a plugin's format might name a path.
_DOWNLOAD_OPTIONS = {"table", "chart", "layout", "title", "size", "dpi", "highlight"}


def _run(key: str) -> Run:
    return bench().runs.get(key) or abort(404, _GONE)


def _finished(key: str) -> tuple[Run, Result]:
    run = _run(key)
    return run, run.result or abort(404, "This computation has no result.")


def _renderer(name: str) -> Renderer:
    return prodemog.installed(Renderer).get(name) or abort(404, "No such format is installed.")


def _picture_format() -> Renderer | None:
    drawing = [each for each in prodemog.installed(Renderer).values() if each.needs_chart]
    by_type = {renderer.media_type: renderer for renderer in drawing}
    return by_type.get("image/svg+xml") or by_type.get("image/png")


@results.get("")
def show(key: str) -> ResponseReturnValue:
    """The form as it was submitted, beside the progress, the error or the result."""
    run = _run(key)
    is_finished = run.finished.is_set()
    checked = Checked(run.draft, bench(), complete=False)
    if not is_finished:
        return render_template("progress.html", run=run, **form_context(checked))
    if run.result is None:
        checked.blame(run.error)
        return render_template("method.html", **form_context(checked)), 422
    context = form_context(checked) | _result_context(run, run.result)
    return render_template("result.html", **context)


def _result_context(run: Run, result: Result) -> dict[str, Any]:
    asked = request.args
    charts = result.charts if _picture_format() else ()
    first = next(iter(charts), None)
    formats = prodemog.installed(Renderer)
    usable = {name: each for name, each in formats.items() if result.charts or not each.needs_chart}
    has_printout = _PRINTOUT in formats
    is_short = len(result.summary) <= _MOST_SERIES_PRINTED
    return {
        "run": run,
        "result": result,
        "charts": charts,
        "chart": next((chart for chart in charts if chart.name == asked.get("chart")), first),
        "tables": [
            table_page(result, name, asked.get("page") if asked.get("table") == name else None)
            for name in dict.fromkeys(["summary", result.main, *result.tables])
        ],
        "formats": usable,
        "has_printout": has_printout,
        "excerpt": _excerpt(run) if has_printout and is_short else "",
        "is_long": len(result.summary) > 1,
        "targets": targets(run.outputs),
    }


def _printout(run: Run) -> str:
    return run.rendered(_renderer(_PRINTOUT), {}).decode(errors="replace")


def _excerpt(run: Run) -> str:
    try:
        lines = _printout(run).splitlines()
    # A printout that fails must not cost the rest of the page.
    except Exception as error:
        return explained(error)
    more = len(lines) - _EXCERPT_LINES
    rest = [f"\n[{more:,} more lines are in the whole printout.]"] if more > 0 else []
    return "\n".join(lines[:_EXCERPT_LINES] + rest)


@results.get("/progress")
def progress(key: str) -> dict[str, Any]:
    """How far a run has come. The answer waits a moment, and comes at once when it ends."""
    run = _run(key)
    return {"finished": run.finished.wait(0.3), "activity": run.activity, "share": run.share}


@results.post("/stop")
def stop(key: str) -> ResponseReturnValue:
    """Give up a run."""
    _run(key).stop()
    return redirect(url_for(".show", key=key), 303)


@results.get("/printout")
def printout(key: str) -> str:
    """The whole printout, alone on a page."""
    run, _ = _finished(key)
    return render_template("printout.html", run=run, text=_printout(run), menu=run.call.entry.menu)


@results.get("/chart")
def chart(key: str) -> Response:
    """One chart as a picture."""
    run, _ = _finished(key)
    renderer = _picture_format() or abort(404, "No format for pictures is installed.")
    picture = run.chart(renderer, request.args.get("name", ""))
    headers = {"Content-Security-Policy": FILE_POLICY}
    return Response(picture, mimetype=renderer.media_type, headers=headers)


@results.get("/download")
def download(key: str) -> ResponseReturnValue:
    """The result in a `format`, or the `table` or `chart` named. Warnings are shown first."""
    run, result = _finished(key)
    renderer = _renderer(request.args.get("format", ""))
    names = attrs.fields_dict(renderer.options).keys() & _DOWNLOAD_OPTIONS
    options = {name: value for name, value in request.args.items() if name in names and value}
    with collected_warnings() as warnings:
        content = run.rendered(renderer, options)
    extension = next(iter(renderer.extensions), f".{renderer.name}")
    parts = (value for name, value in options.items() if name in attrs.fields_dict(RenderOptions))
    name = plain_name("-".join([result.method, *parts]) + extension)
    if warnings and "warned" not in request.args:
        address = f"{request.full_path}&warned"
        return render_template(
            "download.html", run=run, name=name, warnings=warnings, address=address
        )
    return _attachment(content, name, renderer.media_type)


@results.get("/input/<int:position>")
def input_file(key: str, position: int) -> Response:
    """A file that the command line names."""
    files = _run(key).call.files
    file = files[position] if position < len(files) else abort(404, "There is no such input.")
    return _attachment(file.content, file.name, "application/octet-stream")


def _attachment(content: bytes, name: str, media_type: str) -> Response:
    response = send_file(io.BytesIO(content), media_type, as_attachment=True, download_name=name)
    response.headers["Content-Security-Policy"] = FILE_POLICY
    return response
