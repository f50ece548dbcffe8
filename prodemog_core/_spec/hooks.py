"""The hooks. Each returns a list of what the plugin offers: see docs/plugins.md."""

from types import SimpleNamespace

import pluggy

hookimpl = pluggy.HookimplMarker("prodemog")

VERBS = {
    "fit": "Fit a curve, a law or a table to observations.",
    "link": "Relate one series to another.",
    "project": "Build model tables, and carry a population forward.",
    "assess": "Measure and compare: indicators, rankings, data quality.",
    "render": "Draw data as they are.",
}
HOOKS = (*VERBS, "read", "verify", "command")
# No hook takes an argument, so one specification serves for all.
_SPECIFICATION = pluggy.HookspecMarker("prodemog")(lambda: ())
SPECIFICATIONS = SimpleNamespace(**dict.fromkeys(HOOKS, _SPECIFICATION))
