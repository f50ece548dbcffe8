"""Every example in the README and the manual is run, each page in a folder of its own.

In a `console` block, a line after "$ " is a command, and the lines below it must appear in its
output, in order; "..." stands for lines left out. A `python` block is executed. A block whose
fence says `title=NAME` is written to that file first.
"""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from docs import generate

ROOT = Path(__file__).parent.parent
PAGES = sorted([ROOT / "README.md", *(ROOT / "docs").rglob("*.md")])
BLOCK = re.compile(r"^```(\w*)(?: title=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def squeezed(text):
    return " ".join(text.split())


class Shell:
    """Runs a page's commands. Once one has installed a plugin, they run in fresh processes."""

    def __init__(self, cli):
        self.cli, self.environment = cli, None

    def run(self, program, *arguments):
        """The exit status, and all that was printed."""
        if program == "prodemog" and self.environment is None:
            outcome = self.cli("", *arguments)
            return outcome.status, outcome.out + outcome.err
        if program == "pip":
            site = str(Path("site").resolve())
            arguments += ("--target", site, "--no-index", "--no-build-isolation")
            self.environment = os.environ | {"PYTHONPATH": site}
        module = {"prodemog": "prodemog_core", "pip": "pip", "pytest": "pytest"}[program]
        command = [sys.executable, "-m", module, *arguments]
        done = subprocess.run(command, env=self.environment, capture_output=True, errors="replace")
        return done.returncode, done.stdout + done.stderr

    def check(self, command, expected):
        status, output = self.run(*shlex.split(command.replace("\\\n", " "), comments=True))
        refused = any(line.startswith("Error:") for line in expected)
        assert status == (2 if refused else 0), f"{command}\n{output}"
        rest = squeezed(output)
        for line in map(squeezed, expected):
            if line != "...":
                assert line in rest, f"{command}\ndoes not print: {line}\n{output}"
                rest = rest[rest.index(line) + len(line) :]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_examples_work_and_the_links_lead_somewhere(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    assert text.startswith("# "), "a page starts with its title"
    names, shell = {}, Shell(cli)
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
                shell.check(command, output.splitlines())
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", BLOCK.sub("", text)):
        assert (page.parent / target).exists(), f"broken link to {target}"


@pytest.mark.parametrize("name", generate.PAGES)
def test_a_generated_page_is_current(name):
    written = (ROOT / "docs" / name).read_text(encoding="utf-8")
    assert written == generate.page(name), "run: python docs/generate.py"
