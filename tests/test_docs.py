"""Every example in the README and the manual is run, each page in a folder of its own.

In a `console` block, a line after "$ " is a command, and the lines below it must appear in its
output, in order; "..." stands for lines left out. A `python` block is executed. A block whose
fence says `title=NAME` is written to that file first.
"""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = sorted([ROOT / "README.md", *(ROOT / "docs").rglob("*.md")])
BLOCK = re.compile(r"^```(\w*)(?: title=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def squeezed(text):
    return " ".join(text.split())


def check_command(cli, command, expected):
    words = shlex.split(command.replace("\\\n", " "), comments=True)
    assert words[0] == "prodemog", f"a console block runs prodemog alone: {command}"
    outcome = cli("", *words[1:])
    refused = any(line.startswith("Error:") for line in expected)
    assert outcome.status == (2 if refused else 0), f"{command}\n{outcome.err}"
    rest = squeezed(outcome.out + outcome.err)
    for line in map(squeezed, expected):
        if line != "...":
            assert line in rest, f"{command}\ndoes not print: {line}\n{outcome.out}{outcome.err}"
            rest = rest[rest.index(line) + len(line) :]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_examples_work_and_the_links_lead_somewhere(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    assert text.startswith("# "), "a page starts with its title"
    names = {}
    for language, title, body in BLOCK.findall(text):
        if title:
            Path(title).parent.mkdir(parents=True, exist_ok=True)
            Path(title).write_text(body, encoding="utf-8")
        elif language == "python":
            exec(body, names)
        elif language == "console":
            for command, output in re.findall(
                r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", body, re.M
            ):
                check_command(cli, command, output.splitlines())
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", BLOCK.sub("", text)):
        assert (page.parent / target).exists(), f"broken link to {target}"
