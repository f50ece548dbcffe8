"""All that the workbench remembers: the user's files, and the runs."""

import itertools
import threading

import attrs

from prodemog_core import ProdemogError

from ._call import Call
from ._draft import Draft
from ._runs import Run
from ._shelf import Shelf
from ._sources import Given, Kinds, Output, samples, samples_of

MOST_FILES, MOST_FILE_BYTES = 50, 256 * 2**20
MOST_RUNS, MOST_RUN_BYTES = 50, 512 * 2**20
MOST_AT_ONCE = 4


class Bench:
    """Files and runs, in memory and within bounds."""

    def __init__(self) -> None:
        self.files = Shelf[Given](MOST_FILES, MOST_FILE_BYTES, lambda file: len(file.content))
        self.runs = Shelf[Run](MOST_RUNS, MOST_RUN_BYTES, lambda run: run.size)
        self._numbers = itertools.count(1)
        self._pastes = itertools.count(1)
        self._workers = threading.BoundedSemaphore(MOST_AT_ONCE)

    def keep(self, file: Given) -> Given:
        """Hold a file that the user brought. Pasted cells get a number, and keep it."""
        known = self.files.get(file.reference)
        if file.origin == "paste" and known:
            file = attrs.evolve(file, name=known.name, label=known.label)
        elif file.origin == "paste":
            number = next(self._pastes)
            name = "pasted.txt" if number == 1 else f"pasted-{number}.txt"
            file = attrs.evolve(file, name=name, label=f"Pasted cells {number}: {file.label}")
        self.files.put(file.reference, file)
        return file

    def start(self, call: Call, draft: Draft) -> Run:
        """Begin a run in the background."""
        if not self._workers.acquire(blocking=False):
            raise ProdemogError(
                f"{MOST_AT_ONCE} computations are under way. Wait for one to end, or stop one."
            )
        run = Run(next(self._numbers), call, draft)
        self.runs.put(run.key, run)
        threading.Thread(target=self._work, args=[run], daemon=True).start()
        return run

    def _work(self, run: Run) -> None:
        try:
            run.work()
            self.runs.put(run.key, run)
        finally:
            self._workers.release()

    def latest_runs(self) -> list[Run]:
        """The runs that have not failed, the newest first."""
        return sorted((r for r in self.runs.items() if not r.error), key=lambda run: -run.number)

    def outputs(self, kinds: Kinds) -> list[Output]:
        """The results' tables that hold one of these kinds, the newest first."""
        outputs = (output for run in self.latest_runs() for output in run.outputs.values())
        return [output for output in outputs if isinstance(output.data, kinds)]

    def find(self, reference: str) -> Given | None:
        """What a form's reference stands for, if it is at hand."""
        origin, _, rest = reference.partition(":")
        if origin == "result":
            key, _, table = rest.partition(":")
            run = self.runs.get(key)
            return run.outputs[table].file if run and table in run.outputs else None
        return samples().get(reference) or self.files.get(reference)

    def offers(self, kinds: Kinds) -> dict[str, dict[str, str]]:
        """Under their headings, the references and labels of all that holds one of these kinds."""
        return {
            "Your files": {f.reference: f.label for f in self.files.items() if f.suits(kinds)},
            "Your results": {output.reference: output.label for output in self.outputs(kinds)},
            "Samples": {sample.reference: sample.label for sample in samples_of(kinds)},
        }
