"""The hooks. Each returns a list of what the plugin offers."""

from collections.abc import Sequence

import pluggy

hookimpl = pluggy.HookimplMarker("prodemog")
hookspec = pluggy.HookspecMarker("prodemog")

VERBS = {
    "fit": "Fit a curve, a law or a table to observations.",
    "link": "Relate one series to another.",
    "project": "Build model tables, and carry a population forward.",
    "assess": "Measure and compare: indicators, rankings, data quality.",
    "render": "Draw data as they are.",
}
HOOKS = (*VERBS, "read", "command")


@hookspec
def fit() -> Sequence[object]:
    """Offer `Method`s that fit observations, and `Curve`s or `SurvivalLaw`s to be fitted."""
    return ()


@hookspec
def link() -> Sequence[object]:
    """Offer `Method`s that relate one series to another."""
    return ()


@hookspec
def project() -> Sequence[object]:
    """Offer `Method`s that build model tables or look ahead."""
    return ()


@hookspec
def assess() -> Sequence[object]:
    """Offer `Method`s that measure or compare."""
    return ()


@hookspec
def render() -> Sequence[object]:
    """Offer output formats (`Renderer`s), and `Method`s that draw data as they are."""
    return ()


@hookspec
def read() -> Sequence[object]:
    """Offer file formats (`Reader`s), and `Sample`s."""
    return ()


@hookspec
def command() -> Sequence[object]:
    """Offer further top-level `Command`s."""
    return ()
