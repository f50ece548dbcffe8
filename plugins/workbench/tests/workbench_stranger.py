"""A stranger's plugin, which the tests install beside the built-in ones."""

import os
import time
from pathlib import Path

import attrs

import prodemog_core as prodemog
from prodemog_core import Fertility, Input, Method, Result, Table, option


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class Tallies(prodemog.Data):
    """Data that no reader knows."""

    kind = "tallies"


@attrs.frozen
class TallyOptions:
    times: int = option(2, help="A factor.", low=1, high=9)
    rounded: bool = option(True, help="Round the tally.")
    caption: str = option("", help="A caption.")
    notes_from: str | None = option(None, help="A file of notes.", metavar="FILE")
    other: str | None = option(None, help="A number in place of the other rates.")


def tally(rates, other, options):
    if options.times == 7:
        raise KeyError("seven")
    if options.times == 9:
        raise MemoryError
    total = rates.tfr * options.times
    total = total.round() if options.rounded else total
    return Result(
        title=options.caption,
        tables={"summary": rates.labels.beside(tally=total)},
        data={"summary": Tallies(values=total[:, None], labels=rates.labels)},
        notes=[Path(options.notes_from).read_text()] if options.notes_from else [],
    )


def recount(tallies, options):
    return Result(tables={"summary": tallies.labels.beside(recount=tallies.values[:, 0])})


def wait(options):
    """Report progress until the test opens the gate."""
    for _ in prodemog.progress(range(3000), "Waiting at the gate"):
        if Path(os.environ["WORKBENCH_GATE"]).exists():
            break
        time.sleep(0.01)
    return Result(title="Through the gate", tables={"summary": Table({"waited": [True]})})


@attrs.frozen
class CoverOptions(prodemog.RenderOptions):
    cover: str | None = option(None, help="A file to put first.", metavar="FILE")


def covered(result, options):
    return Path(options.cover).read_text() if options.cover else "No cover"


@prodemog.hookimpl
def render():
    return [prodemog.Renderer(name="covered", summary="", render=covered, options=CoverOptions)]


@prodemog.hookimpl
def assess():
    rates = Input("rates", Fertility, "Rates.")
    other = Input("other", Fertility, "Other rates.", required=False, flag_only=True)
    return [
        Method(
            name="tally",
            summary="A <b>multiple</b> of the TFR.",
            run=tally,
            inputs=[rates, other],
            options=TallyOptions,
        ),
        Method(
            name="recount",
            summary="Tallies again.",
            run=recount,
            inputs=[Input("tallies", Tallies, "Tallies.")],
        ),
        Method(name="wait", summary="Long work.", run=wait, menu="No such menu"),
    ]
