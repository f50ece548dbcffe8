"""What users wait for, against another release in the same run.

Give the Python of an environment that has the other release. Each job runs in a fresh process of
either, in turn, and the least time counts. Without data, the inputs are synthetic.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from schedules import machine

SETUP = """
import sys, time
import numpy as np
import prodemog_core as prodemog

folder, series = sys.argv[1], int(sys.argv[2])
scale = np.linspace(0.7, 1.6, series)[:, None]

def tables(name):
    if folder:
        return prodemog.read(f"{folder}/lifetables/{name}", prodemog.LifeTable)
    x = np.arange(111)
    return prodemog.LifeTable.from_mx(x, scale * (0.02 * 0.2**x + 4e-4 + 3e-5 * 1.093**x))

def schedules(name, width):
    if folder:
        return prodemog.read(f"{folder}/{name}", prodemog.Fertility)
    x = np.arange(15, 50, width)
    return prodemog.Fertility(ages=x, values=0.1 * np.exp(-(np.log(x / 27) / 0.25 / scale) ** 2))

def report(job, times=1):
    began = time.perf_counter()
    for _ in range(times):
        job()
    print((time.perf_counter() - began) / times)
"""
JOBS = {
    "life tables by single year as xlsx": """
result = prodemog.fit("life-table", tables("hmd_sweden_female_1x1.csv"))
report(lambda: prodemog.render("xlsx", result))
""",
    "`assess curves` on five-year schedules": """
rates = schedules("wpp/wpp2019_asfr5.csv", 5)
report(lambda: prodemog.assess("curves", rates))
""",
    "Heligman-Pollard on one table": """
every = tables("hmd_france_1x1.csv")
ones = iter([every.take([row]) for row in np.linspace(0, len(every) - 1, 21).astype(int)])
prodemog.fit("heligman-pollard", next(ones))
report(lambda: prodemog.fit("heligman-pollard", next(ones)), 20)
""",
    "PRODEMOG's seventeen curves on annual schedules": """
rates = schedules("fertility/hfd_asfr1.csv", 1)
from prodemog_curves import CURVES
names = [curve.name for curve in CURVES]
assert len(names) == 17, names
prodemog.fit("beta", rates)
report(lambda: [prodemog.fit(name, rates) for name in names], 5)
""",
}


def seconds(python, job, options):
    command = [python, "-c", SETUP + job, options.data, str(options.series)]
    # From a checkout's folder, Python would import that checkout in place of the release.
    with tempfile.TemporaryDirectory() as elsewhere:
        return float(subprocess.check_output(command, cwd=elsewhere))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", help="the Python of the other release's environment")
    parser.add_argument("--data", default="", type=lambda p: p and str(Path(p).resolve()))
    parser.add_argument("--series", type=int, default=300, help="how many synthetic series")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    pythons = (sys.executable, str(Path(options.other).absolute()))
    print(f"{machine()}\n\n| job | this release | the other | ratio |\n|---|--:|--:|--:|")
    for name, job in JOBS.items():
        runs = [[seconds(python, job, options) for python in pythons] for _ in range(options.runs)]
        ours, theirs = map(min, zip(*runs, strict=True))
        print(
            f"| {name} | {ours:.3g} s | {theirs:.3g} s | {theirs / ours:.1f}× as fast |", flush=True
        )


if __name__ == "__main__":
    main()
