"""`samples` and `plugins`: what is installed."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated

import typer

from .._run.read import open_source
from .._run.registry import Offer, installed, registry
from .._spec.declarations import Method, Sample
from .terminal import show


def _show_aligned(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    show("".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows))


def samples(
    name: Annotated[str | None, typer.Argument(metavar="NAME", hidden=True)] = None,
) -> None:
    """List the sample data, or print the one named."""
    if name is not None:
        show(open_source(f"sample:{name.removeprefix('sample:')}").content)
    else:
        _show_aligned([(f"sample:{k}", v.summary) for k, v in sorted(installed(Sample).items())])


def plugins() -> None:
    """List the installed plugins and what each offers."""
    rows = []
    for name, plugin in registry().plugins.items():
        offers = Counter(_kind(offer) for offer in registry().offers if offer.plugin == name)
        counted = (f"{kind} ({count})" if count > 1 else kind for kind, count in offers.items())
        rows.append((name, plugin.distribution, ", ".join(counted) or "nothing"))
    _show_aligned(rows)


def _kind(offer: Offer) -> str:
    if isinstance(offer.item, Method | type):
        return f"{offer.hook} method" if isinstance(offer.item, Method) else "data type"
    ours = (each for each in type(offer.item).__mro__ if "prodemog_core" in each.__module__)
    return next(ours, type(offer.item)).__name__
