"""Synthetic files, typed from the manual's columns without the help of the layouts under test."""

import numpy as np
import pytest

import prodemog_core as prodemog

ABRIDGED = [0, 1, *range(5, 110, 5)]


def row(code, width, figures, decimals=0):
    return code + "".join(f"{figure:{width}.{decimals}f}" for figure in figures)


def listed(corner, width, headings):
    return corner + "".join(str(heading).rjust(width) for heading in headings)


def groups(first, last):
    return [f"{age}-{age + 4}" for age in range(first, last + 1, 5)]


def hump(ages, top):
    return top * np.exp(-(((np.asarray(ages) - 28) / 9) ** 2))


def alive(ages, modal):
    ages = np.asarray(ages)
    return 1e5 * np.exp(-0.04 * (ages > 0) - (ages / modal) ** 6)


def rates(corner, ages):
    records = [row(code, 6, hump(ages, top), 1) for code, top in (("035930", 190), ("002005", 90))]
    return ["RATES (PER 1000)", listed(corner, 6, ages), *records]


def life_tables(ages):
    records = [row(code, 7, alive(ages, m)) for code, m in (("F0411782", 76), ("M0010102", 72))]
    return ["LIFE TABLES – TWO PLACES", listed("COD/AGES", 7, ages), *records]


def two_sexes(ages):
    records = [row(f"{age:03d}", 10, (alive(age, 82), alive(age, 76))) for age in ages]
    return ["LIFE-TABLE - MALES AND FEMALES - ITALY 1989.", "AGE   FEMALES     MALES", *records]


def census(title, code, first):
    counts = np.round(first * 0.96 ** np.arange(76))
    lines = [row("", 8, counts[start : start + 9]) for start in range(0, 76, 9)]
    return [title, code, *lines[:-1], f"{lines[-1]}  (PARTIAL TOTAL = {counts.sum():.0f})."]


def lotka(ages, decimals, width, years):
    return [
        "ITALY 1971 – AGE SPECIFIC FERTILITY RATES AND STATIONARY POPULATION",
        " AGE FERT.RATES" + " STAT.POP.".rjust(width),
        *(
            row(row(str(age), 10, [hump(age, 0.08)], decimals), width, [years * (1 - age / 700)], 5)
            for age in ages
        ),
    ]


def by_year(title, headings, width, figures):
    records = [
        row(f"{year}{q0:6.1f}", width, figures * share)
        for year, q0, share in ((1985, 100, 0.99), (1990, 95.5, 1))
    ]
    return [title, listed("YEAR    QO", width, headings), *records]


FILES = {
    "TAFE": rates("CODAGE", np.arange(14.5, 50)),
    "TAFEQ": rates("CODE  ", np.arange(12.5, 50, 5)),
    "FE": [
        "FEMALE FIVE YEAR PERIOD FERTILITY RATES – SOMEWHERE",
        listed("YEAR", 10, groups(10, 45)),
        row("1985", 10, hump(range(12, 50, 5), 1.5), 5),
        row("1990", 10, hump(range(12, 50, 5), 1.4), 5),
    ],
    "TF": life_tables(ABRIDGED[:19]),
    "LSWE": life_tables(ABRIDGED),
    "LTAN": life_tables(range(106)),
    "AMF": two_sexes(range(61)),
    "QMF": two_sexes(ABRIDGED),
    "POP": [
        "ITALY – POPULATION  (Divided by 1,000,000)  Males and females.",
        "CODTIM    1861    1871    1881    1891    1901",
        "POM035   13.40   14.32   15.13   16.06   16.99",
        "POF035   12.93   13.83   14.66   15.72   16.79",
        "POT035   26.33   28.15   29.79   31.78   33.78",
    ],
    "MF": [
        "MALE AND FEMALE  POPULATION – SOMEWHERE  1985",
        "  AGE    M 1985    F 1985",
        *(
            row(group.rjust(5), 10, (3009222 * 0.7**k, 2900915 * 0.72**k))
            for k, group in enumerate(groups(0, 95))
        ),
    ],
    "QP": by_year(
        "FORECAST  SURVIVING FIVE PERIOD CLASSES PROBABILITIES –FEMALE – SOMEWHERE    PROBF",
        ["0;0-4", *groups(0, 95)],
        6,
        alive(range(0, 105, 5), 82) * 0.999,
    ),
    "ST": by_year(
        "STATIONARY POPULATION - MALE",
        [*groups(0, 95), "100+"],
        7,
        alive(range(2, 105, 5), 82) * 5,
    ),
    "AN": lotka(np.arange(14.5, 50), 4, 10, 1),
    "QU": lotka(np.arange(12.5, 50, 5), 5, 13, 5),
    "CENSA": [
        *census("Algeria - 4/1996 - MALES (GENERAL TOTAL= 6073000)    1", "M01466", 249_000),
        *census("Vastland - 2001 - FEMALES (GENERAL TOTAL= 400000000)    2", "F99701", 16_000_000),
    ],
}


@pytest.fixture(scope="session")
def files():
    """The lines of a valid file in each layout. Copy them before changing any."""
    return {name: tuple(lines) for name, lines in FILES.items()}


@pytest.fixture(scope="session", params=list(FILES))
def layout(request):
    return request.param


@pytest.fixture(scope="session")
def read():
    """Read lines, text or bytes as a file whose name gives no hint."""

    def read(content, name="file.txt", **options):
        if not isinstance(content, str | bytes):
            content = "".join(line + "\r\n" for line in content)
        content = content if isinstance(content, bytes) else content.encode("cp1252")
        return prodemog.read(prodemog.Source(name, content), **options)

    return read


@pytest.fixture(scope="session")
def write():
    """The lines of the file that data are written as."""

    def write(data, layout=None):
        content = prodemog.render("legacy", prodemog.convert(data), layout=layout)
        assert content.endswith(b"\r\n")
        return content.decode("cp1252").split("\r\n")[:-1]

    return write
