"""`methods`, `samples` and `plugins`: what is installed."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated

import typer

from .._run.read import open_source
from .._run.registry import installed, registry
from .._run.registry import methods as methods_of
from .._spec.declarations import Method, Sample
from .._spec.hooks import VERBS
from .terminal import show


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """Rows of text in columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "".join(f"{line}\n" for line in lines)


def methods() -> None:
    """List every installed method."""
    rows = [
        (f"{verb} {name}", method.summary)
        for verb in VERBS
        for name, method in methods_of(verb).items()
    ]
    show(aligned(rows) + "\nFor a method's options and an example: prodemog VERB METHOD --help\n")


def samples(
    name: Annotated[str | None, typer.Argument(metavar="NAME", hidden=True)] = None,
) -> None:
    """List the sample data, or print the one named."""
    if name is not None:
        show(open_source(f"sample:{name.removeprefix('sample:')}").content)
    else:
        show(aligned([(f"sample:{k}", v.summary) for k, v in sorted(installed(Sample).items())]))


def plugins() -> None:
    """List the installed plugins and what each offers."""
    loaded = registry()
    rows = []
    for name, plugin in loaded.plugins.items():
        offers = Counter(
            f"{offer.hook} method" if isinstance(offer.item, Method) else _kind(offer.item)
            for offer in loaded.offers
            if offer.plugin == name
        )
        counted = (f"{kind} ({count})" if count > 1 else kind for kind, count in offers.items())
        rows.append((name, plugin.distribution, ", ".join(counted) or "nothing"))
    show(aligned(rows))


def _kind(item: object) -> str:
    if isinstance(item, type):
        return "data type"
    core = next(
        kind
        for kind in type(item).__mro__
        if kind is object or kind.__module__.startswith("prodemog_core")
    )
    return (type(item) if core is object else core).__name__
