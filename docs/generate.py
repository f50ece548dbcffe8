"""Write the pages that come from the declarations and the golden cases. A test checks them."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import prodemog_core as prodemog
from prodemog_core import Method, Option

NOTICE = "<!-- Written by docs/generate.py. Edit the declarations or the cases, not this page. -->"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    for row in (headings, ["---"] * len(headings), *rows):
        yield (
            "| "
            + " | ".join(
                cell.replace("|", r"\|").replace("] [", r"\] \[").replace("][", r"\]\[")
                for cell in row
            )
            + " |"
        )
    yield ""


def options_table(options: Sequence[Option]) -> Iterator[str]:
    def default(option: Option) -> str:
        if option.required:
            return "required"
        return (
            option.text(option.default)
            if option.default not in (None, ()) and option.default is not False
            else ""
        )

    rows = [(f"`{f'{o.flag} {o.form}'.strip()}`", o.help, default(o), o.range) for o in options]
    yield from table(("option", "meaning", "default", "range"), rows) if rows else ()


def method_section(verb: str, alike: list[Method]) -> Iterator[str]:
    """One method, or all those that a family makes from the same options."""
    first = alike[0]
    if len(alike) == 1:
        yield from (f"### {verb} {first.name}", "", first.summary, "")
        yield from (first.description, "", f"Source: {first.source}", "")
    else:
        yield from (f"### {verb} {first.name}, and {len(alike) - 1} more with the same options", "")
        rows = [
            (f"`{m.name}`", m.summary, " ".join(m.description.split()), m.source) for m in alike
        ]
        yield from table(("name", "what it is", "formula", "source"), rows)
    yield from ("```console", f"$ {prodemog.command_line(verb, first, first.example)}", "```", "")
    inputs = [
        (
            f"`{each.flag}`"
            if each.flag_only or len([e for e in first.inputs if not e.flag_only]) > 1
            else "INPUT",
            each.help,
            " or ".join(kind.kind for kind in each.kinds),
            "yes" if each.required else "no",
        )
        for each in first.inputs
    ]
    yield from table(("input", "meaning", "holds", "required"), inputs) if inputs else ()
    yield from options_table(first.declared_options)


def reference() -> Iterator[str]:
    yield from ("# Reference", "", NOTICE, "")
    yield "In Python, `prodemog.VERB(METHOD, INPUT..., option=value)` takes the same options, with"
    yield from ("underscores for hyphens.", "", "## Selecting and reading", "")
    yield from ("Every method that takes a file has these options.", "")
    for options in prodemog.shared_options(prodemog.methods("fit")["beta"]).values():
        yield from options_table(options)
    yield from (
        "## Output",
        "",
        "`--format NAME` chooses a format, and so does the extension in `-o PATH`.",
    )
    yield from (
        "`--table`, `--chart` and `--layout` choose [a part of the result](formats/output.md).",
        "",
    )
    formats = sorted(prodemog.installed(prodemog.Renderer).items())
    yield from table(
        ("format", "extensions", "gives"),
        [(f"`{n}`", " ".join(r.extensions), r.summary) for n, r in formats],
    )
    for verb, meaning in prodemog.VERBS.items():
        yield from (f"## {verb}", "", meaning, "")
        families: dict[object, list[Method]] = {}
        for method in prodemog.methods(verb).values():
            key = method.options if method.declared_options else method
            families.setdefault((key, getattr(method.run, "func", method.run)), []).append(method)
        for alike in families.values():
            yield from method_section(verb, alike)
    yield from ("## Samples", "")
    samples = sorted(prodemog.installed(prodemog.Sample).items())
    yield from table(("sample", "holds"), [(f"`sample:{name}`", s.summary) for name, s in samples])


def published_figures() -> Iterator[str]:
    result = prodemog.verify()
    yield from ("# Published figures", "", NOTICE, "")
    yield "`prodemog verify` recomputes these cases, and `--figures` shows each beside the print."
    yield from ("[Fidelity](fidelity.md) defines the labels.", "")
    for key, cases in result.summary.groups(["collection"]):
        yield from (f"## {key['collection']}", "")
        rows = [(f"`{case['case']}`", case["source"], case["labels"]) for case in cases]
        yield from table(("case", "source", "figures"), rows)
        total, digits = (cases[name].sum() for name in ("figures", "to_the_digit"))
        yield from (f"Of these {total} figures, {digits} match to the printed digit.", "")
    yield from ("## Errata", "")
    yield from misses(result["figures"], "erratum", "right")
    yield from ("## Figures that differ", "")
    yield from misses(result["figures"], "differs", "pinned")


def misses(checks: prodemog.Table, label: str, ours: str) -> Iterator[str]:
    """A row for the figures of a case that have one label for one reason."""
    rows = []
    for key, same in checks.take(checks["label"] == label).groups(["case", "reason"]):
        figures = same.rows()
        shown, rest = (
            (figures[:1], f", and {len(figures) - 1} more") if len(figures) > 4 else (figures, "")
        )
        name, printed, right = (
            "; ".join(row[name] for row in shown) for name in ("figure", "printed", ours)
        )
        rows.append((f"`{key['case']}`", name + rest, printed, right, key["reason"]))
    yield from table(("case", "figure", "printed", "ours", "why"), rows)


PAGES = {"reference.md": reference, "published-figures.md": published_figures}


def page(name: str) -> str:
    return "\n".join(PAGES[name]()).rstrip() + "\n"


if __name__ == "__main__":
    for name in PAGES:
        Path(__file__).with_name(name).write_text(page(name), encoding="utf-8")
