"""`methods`, `samples` and `plugins`: what is installed."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import Annotated

import typer

from .._base.errors import ProdemogError
from .._run.read import open_source
from .._run.registry import installed, registry
from .._run.registry import methods as methods_of
from .._spec.declarations import Method, Sample
from .._spec.hooks import VERBS
from .terminal import show

_SUBJECTS = (
    "Life tables", "Mortality laws", "Model life tables", "Comparing mortality",
    "Forecasting mortality", "Fertility curves", "Fertility measures", "Indirect estimation",
    "Census quality and smoothing", "Population projection", "Population dynamics",
    "Marriage, conception and kin",
)  # fmt: skip
_LAST_SUBJECT = "Historical reconstructions"


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """Rows of text in columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "".join(f"{line}\n" for line in lines)


def methods(
    words: Annotated[list[str] | None, typer.Argument(metavar="WORD", hidden=True)] = None,
) -> None:
    """List the methods by subject, or search them: methods WORD."""
    groups: dict[str, list[tuple[str, str]]] = {subject: [] for subject in _SUBJECTS}
    for verb in VERBS:
        for name, m in methods_of(verb).items():
            subject = m.subject or m.menu
            about = (verb, name, subject, m.title, m.summary, m.program, m.description, m.source)
            if all(_plain(word) in _plain(" ".join(about)) for word in words or ()):
                # The titles within a family differ only in the name.
                says = m.title if m.title and f"the {name} " not in m.title.lower() else m.summary
                groups.setdefault(subject, []).append((f"  {verb} {name}", says))
    groups[_LAST_SUBJECT] = groups.pop(_LAST_SUBJECT, [])
    if words and not any(groups.values()):
        raise ProdemogError(f"No method mentions '{' '.join(words)}'. For all: prodemog methods")
    lists = [f"{subject}\n{aligned(rows)}" for subject, rows in groups.items() if rows]
    show(
        "\n".join([*lists, "For a method's options and an example: prodemog VERB METHOD --help\n"])
    )


def _plain(text: str) -> str:
    """Text as a search sees it: each word after a space, without case, accents or hyphens."""
    bare = unicodedata.normalize("NFKD", text.casefold()).encode("ascii", "ignore").decode()
    return " " + " ".join(re.findall(r"\w+", bare))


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
