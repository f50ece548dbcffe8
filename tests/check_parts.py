"""Run by a fresh environment's Python, with the folder of wheels: the parts install one by one."""

import re
import subprocess
import sys
from pathlib import Path

WHEELS = Path(sys.argv[1])
LOTKA = ("prodemog", "assess", "lotka", "sample:synthetic-maternity")


def run(*words, status=0):
    done = subprocess.run([sys.executable, "-m", *words], capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def install(*names):
    run("pip", "install", "-q", *(str(next(WHEELS.glob(f"{name}-*.whl"))) for name in names))


def listed():
    verbs = "fit|link|project|assess|render"
    return re.findall(rf"^ *((?:{verbs}) [\w-]+) ", run("prodemog", "methods").stdout, re.MULTILINE)


install("prodemog_core", "prodemog_readers", "prodemog_renderers", "prodemog_lotka")
solved = run(*LOTKA)
assert "nrr" in solved.stdout and not solved.stderr, solved
assert listed() == ["assess lotka"]
Path("rates.csv").write_text(run("prodemog", "samples", "synthetic-maternity").stdout)

run("pip", "uninstall", "-qy", "prodemog-lotka")
assert listed() == []
run(*LOTKA, status=2)
assert "17.5" in run("prodemog", "convert", "rates.csv", "--format", "csv").stdout

install("prodemog", "prodemog_lotka")
doubled = run(*LOTKA)
assert doubled.stdout == solved.stdout
advice = re.search("pip uninstall (.*)", doubled.stderr)[1].split()
run("pip", "uninstall", "-qy", *advice)
install("prodemog")
assert not run(*LOTKA).stderr
print("The parts work alone, and beside the bundle they warn with advice that works.")
