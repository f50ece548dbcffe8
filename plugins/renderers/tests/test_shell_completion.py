import os
import shutil
import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("prodemog fi", ["fit"]),
        ("prodemog render py", ["pyramid"]),
        ("prodemog render pyramid --perc", ["--percent-of"]),
        ("prodemog render pyramid --percent-of ", ["side", "both"]),
        ("prodemog fit beta --high", ["--highlight"]),
        ("prodemog fit beta --format x", ["xlsx"]),
        ("prodemog fit beta sample:synthetic-ages", ["sample:synthetic-ages"]),
        ("prodemog fit beta ", []),
    ],
)
def test_the_words_that_can_follow(line, offered, cli):
    assert cli("completion --line", line).out.split() == offered


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_bash_completes_after_a_colon(cli):
    script = f"""{cli("completion bash").out}
    prodemog() {{ "$PYTHON" -m prodemog_core "$@"; }}
    COMP_WORDBREAKS=' :' COMP_LINE='prodemog render pyramid sample:synthetic-ag'
    COMP_POINT=${{#COMP_LINE}}; _prodemog; echo "${{COMPREPLY[@]}}"
    """
    environment = os.environ | {"PYTHON": sys.executable}
    done = subprocess.run(["bash", "-c", script], env=environment, capture_output=True, text=True)
    assert "synthetic-ages" in done.stdout.split()
