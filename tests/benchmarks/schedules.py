"""The schedules that the benchmarks run on: a file that you name, or synthetic ones."""

import argparse
import os
import platform
from pathlib import Path

import numpy as np

import prodemog_core as prodemog


def arguments(description):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("file", nargs="?", help="fertility rates; synthetic if left out")
    parser.add_argument("--series", type=int, default=2000, help="how many synthetic schedules")
    return parser


def schedules(options):
    if options.file:
        return prodemog.read(options.file, prodemog.Fertility)
    random, count = np.random.default_rng(1960), options.series
    ages = np.arange(12.5, 56)
    # Two humps and some noise, so that none of the seventeen curves fits exactly.
    curve = prodemog.installed(prodemog.Curve)["hadwiger-mixture"]
    values = random.uniform([0.1, 4, 21, 3.5, 28, 1.2], [0.4, 5, 24, 4.5, 32, 4], (count, 6))
    rates = curve.rates(ages[:, None], *values.T).T * random.lognormal(0, 0.03, (count, len(ages)))
    labels = {"code": [f"S{k // 50}" for k in range(count)], "year": 1950 + np.arange(count) % 50}
    return prodemog.Fertility(ages=ages, values=rates.round(5), labels=labels)


def machine():
    details = Path("/proc/cpuinfo")
    names = (
        [line for line in details.read_text().splitlines() if "model name" in line]
        if details.exists()
        else []
    )
    processor = names[0].split(":")[1].strip() if names else platform.machine()
    versions = f"Python {platform.python_version()}, numpy {np.__version__}"
    return f"{processor}, {os.cpu_count()} cores, {versions}"
