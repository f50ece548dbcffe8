"""`prodemog methods`: the installed methods by subject, and a search in them."""

import re
import unicodedata
from typing import Annotated

import typer

import prodemog_core as prodemog
from prodemog_core import VERBS, ProdemogError

from ._verify_report import aligned

_SUBJECTS = (
    "Life tables", "Mortality laws", "Model life tables", "Comparing mortality",
    "Forecasting mortality", "Fertility curves", "Fertility measures", "Indirect estimation",
    "Census quality and smoothing", "Population projection", "Population dynamics",
    "Marriage, conception and kin",
)  # fmt: skip
_LAST_SUBJECT = "Historical reconstructions"


def methods(
    words: Annotated[list[str] | None, typer.Argument(metavar="WORD", hidden=True)] = None,
) -> None:
    """List the methods by subject, or search them: methods WORD."""
    groups: dict[str, list[tuple[str, str]]] = {subject: [] for subject in _SUBJECTS}
    for verb in VERBS:
        for name, m in prodemog.methods(verb).items():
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
    last = "For a method's options and an example: prodemog VERB METHOD --help"
    typer.echo("\n".join([*lists, last]))


def _plain(text: str) -> str:
    """Text as a search sees it: each word after a space, without case, accents or hyphens."""
    bare = unicodedata.normalize("NFKD", text.casefold()).encode("ascii", "ignore").decode()
    return " " + " ".join(re.findall(r"\w+", bare))
