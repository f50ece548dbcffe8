"""A run: one call, worked off in the background, and what can be made of its result."""

import contextlib
import os
import secrets
import threading
import traceback
from collections.abc import Mapping

import prodemog_core as prodemog
from prodemog_core import ProdemogError, Result

from ._call import Call
from ._draft import Draft
from ._sources import Output, as_bytes
from ._warnings import collected_warnings

# matplotlib's styles are global, and any format but these may hold a chart.
_DRAWING = threading.Lock()
_WITHOUT_CHARTS = ("text/plain", "text/csv", "application/json")


class _Stopped(BaseException):
    """Not an Exception, so that no method takes it for the failure of one series."""


def explained(error: Exception) -> str:
    """An error as a sentence for the page."""
    if isinstance(error, ProdemogError):
        return str(error)
    if isinstance(error, MemoryError):
        return "There is not enough memory for this. Select fewer series, or split the file."
    if os.environ.get("PRODEMOG_DEBUG"):
        traceback.print_exception(error)
    return (
        f"{type(error).__name__}: {error}. This is a fault in prodemog or a plugin. Start the "
        "workbench with PRODEMOG_DEBUG=1 for the details to report."
    )


class Run:
    """A call with the form it came from. Once `finished`, it has a `result` or an `error`."""

    def __init__(self, number: int, call: Call, draft: Draft) -> None:
        # Not the number: a page left open from an earlier start must not find another result.
        self.key = secrets.token_hex(8)
        self.number, self.call, self.draft = number, call, draft
        self.finished = threading.Event()
        self.activity = "Computing"
        self.share: float | None = None
        self.result: Result | None = None
        self.error = self.title = ""
        self.warnings: list[str] = []
        self.size = sum(len(file.content) for file in call.files)
        self.outputs: dict[str, Output] = {}
        self._charts: dict[str, bytes] = {}

    @prodemog.naming_flags()
    def work(self) -> None:
        """Compute the result and build its tables, reporting progress."""
        try:
            with prodemog.watching(self._report), collected_warnings() as warnings:
                result = self.call.run()
                for name in prodemog.progress(list(result.tables), "Building the tables"):
                    self.size += sum(result[name][column].nbytes for column in result[name].columns)
                self.outputs = self._outputs(result)
                self._report("Finishing", 1)
            series = prodemog.describe(result.summary.shared_labels())
            self.title = f"{result.title}: {series}" if series else result.title
            self.warnings = list(dict.fromkeys([*warnings, *result.warnings]))
            self.result = result
        except _Stopped:
            pass
        except Exception as error:
            self.error = explained(error)
        finally:
            self.finished.set()

    def _outputs(self, result: Result) -> dict[str, Output]:
        outputs = {}
        for table in result.data:
            # A table can be fit to read and not to compute with: negative rates, for one.
            with contextlib.suppress(ProdemogError):
                data = result.data[table]
                series = prodemog.describe(data.labels.shared_labels())
                name = f"{result.method} {table} {series}".strip()
                outputs[table] = Output(f"result:{self.key}:{table}", self.number, name, data)
        return outputs

    def _report(self, activity: str, share: float) -> None:
        if self.finished.is_set():
            raise _Stopped
        self.activity, self.share = activity, share

    def stop(self) -> None:
        """Give up. The work ends when it next reports its progress."""
        if not self.finished.is_set():
            self.error = "The computation was stopped."
            self.finished.set()

    def rendered(self, renderer: prodemog.Renderer, options: Mapping[str, str]) -> bytes:
        """The result in a format, byte for byte as the command line writes it."""
        assert self.result is not None
        with contextlib.nullcontext() if renderer.media_type in _WITHOUT_CHARTS else _DRAWING:
            return as_bytes(prodemog.render(renderer.name, self.result, **options))

    def chart(self, renderer: prodemog.Renderer, name: str) -> bytes:
        """One chart for the page, drawn once."""
        if name not in self._charts:
            self._charts[name] = self.rendered(renderer, {"chart": name})
            self.size += len(self._charts[name])
        return self._charts[name]
