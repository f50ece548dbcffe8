"""Whole commands: start-up, a file from reading to writing, and growth with the file's size.

Times are the best of several runs. Peak memory is measured as Linux reports it.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from schedules import arguments, machine, schedules

PRODEMOG = Path(sys.executable).with_name("prodemog")
MINIMAL_SCRIPT = """
import sys
import numpy as np, pandas as pd
from scipy.optimize import curve_fit
from scipy.special import gammaln

def gamma(x, a, b, c):
    return c * np.exp(b * np.log(a) + (b - 1) * np.log(x) - a * x - gammaln(b))

rows = []
for labels, series in pd.read_csv(sys.argv[1]).groupby(["code", "year"]):
    x, y = series["age"].to_numpy() + 0.5, series["asfr"].to_numpy()
    mean = x @ y / y.sum()
    variance = (x - mean) ** 2 @ y / y.sum()
    start = (mean / variance, mean**2 / variance, y.sum())
    rows.append((*labels, *curve_fit(gamma, x, y, start)[0]))
pd.DataFrame(rows).to_csv(sys.stdout)
"""


def measured(command, runs):
    """The least seconds, and the peak memory in MB."""
    times = []
    for _ in range(runs):
        began = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status
        assert status == 0, f"{command} failed"
        times.append(time.perf_counter() - began)
    return min(times), usage.ru_maxrss * 1024 / 1e6


def write(rates, copies, path):
    """The schedules as long CSV, repeated under new names."""
    lines = [
        f"{rates.name(row).rpartition(' ')[0]},{year},{age:g},{rate:.5f}\n"
        for row, year in enumerate(rates.label("year"))
        for age, rate in zip(rates.ages, rates.values[row], strict=True)
    ]
    with path.open("w") as file:
        file.write("code,year,age,asfr\n")
        for copy in range(copies):
            file.writelines(f"{copy or ''}{line}" for line in lines)
    return path


def main():
    parser = arguments(__doc__)
    parser.add_argument(
        "--sizes", type=int, nargs="*", default=[10, 100], help="multiples of the file"
    )
    options = parser.parse_args()
    rates = schedules(options)
    print(f"{len(rates):,} schedules; {machine()}\n")
    print("| what | prodemog | compared with | ratio |\n|---|--:|--:|--:|")
    numpy, _ = measured([sys.executable, "-c", "import numpy"], 15)
    start, _ = measured([PRODEMOG, "--help"], 15)
    ratio = f"{start / numpy:.1f}× as long"
    show("`--help`, against importing numpy", f"{start:.3f} s", f"{numpy:.3f} s", ratio)
    with tempfile.TemporaryDirectory() as folder:
        path = write(rates, 1, Path(folder, "rates.csv"))
        command = [PRODEMOG, "fit", "gamma", path, "--format", "csv", "--table", "summary"]
        script, _ = measured([sys.executable, "-c", MINIMAL_SCRIPT, path], 5)
        seconds, memory = measured(command, 5)
        what, ratio = (
            "`fit gamma`, against pandas and `curve_fit`",
            f"{script / seconds:.1f}× as fast",
        )
        show(what, f"{seconds:.2f} s", f"{script:.2f} s", ratio)
        for copies in options.sizes:
            write(rates, copies, path)
            longer, more = measured(command, 1)
            show(
                f"{copies} times the file, against once",
                f"{longer:.2f} s, {more:,.0f} MB",
                f"{seconds:.2f} s, {memory:.0f} MB",
                f"{longer / seconds:.1f}× the time, {more / memory:.1f}× the memory",
            )


def show(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
