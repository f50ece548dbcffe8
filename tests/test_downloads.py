"""Real downloads, unedited, give figures that agree with their own TFR, E0 or total.

The expected figures are taken from each file here, without the product's readers.
"""

import csv
import json
from collections import defaultdict

import numpy as np
import pytest

import prodemog_core as prodemog

HFD = ["hfd_DEUTEasfrRR.txt", "hfd_asfrRR_pooled.excerpt.txt"]
HMD = ["hmd_FRATNP_fltper_1x1.excerpt.txt", "hmd_SWE_bltper_5x5.txt", "hmd_USA_fltper_5x1.txt"]
HMD_POPULATION = "hmd_USA_Population5.txt"
EUROSTAT = "eurostat_demo_frate.excerpt.tsv"
ISTAT_TABLE = "istat_tavola_mortalita_Italia_2014_Femmine.csv"
ISTAT_WIDE, ISTAT_LONG = "istat_demo_popolazione_2024.csv", "istat_esploradati_popolazione_2025.csv"
SSA = "ssa_PerLifeTables_F_Hist_TR2020.excerpt.csv"


@pytest.fixture
def formats(real_data):
    return real_data / "formats"


@pytest.fixture
def tables(cli, formats):
    def run(command, name, *more):
        outcome = cli(command, formats / name, "--format", "json", *more)
        assert outcome.status == 0, outcome.err
        return json.loads(outcome.out)["tables"]

    return run


def cells(path, separator=None, skip=0):
    lines = path.read_text(encoding="utf-8-sig").splitlines()[skip:]
    return [line.split(separator) for line in lines if line.strip()]


def both_sides(row):
    return row["left_total"] + row["right_total"]


def test_every_download_is_covered_here(formats):
    covered = [*HFD, *HMD, HMD_POPULATION, EUROSTAT, ISTAT_TABLE, ISTAT_WIDE, ISTAT_LONG, SSA]
    assert sorted(path.name for path in formats.iterdir()) == sorted(covered)


@pytest.mark.parametrize("name", HFD)
def test_hfd_gives_the_sum_of_its_rates(name, formats, tables):
    own = defaultdict(float)
    for *code, year, _, rate in cells(formats / name, skip=3):
        own[code[0] if code else "East Germany", int(year)] += float(rate)
    summary = tables("assess ferpa", name)["summary"]
    assert {(row["country"], row["year"]): row["tfr"] for row in summary} == pytest.approx(own)


@pytest.mark.parametrize(
    ("groups", "count", "within"), [("single", 173, 0.002), ("five-year", 199, 0.014)]
)
def test_eurostat_gives_its_own_tfr(groups, count, within, formats, tables):
    header, *rows = cells(formats / EUROSTAT, "\t")
    own = {
        (row[0].split(",")[-1], int(year)): float(cell.split()[0])
        for row in rows
        for year, cell in zip(header[1:], row[1:], strict=True)
        if ",TOTAL," in row[0] and ":" not in cell
    }
    summary = tables("assess ferpa", EUROSTAT, "--age-groups", groups)["summary"]
    found = {(row["geo"], row["year"]): row["tfr"] for row in summary if row["tfr"] is not None}
    assert len(found) == count
    assert found == pytest.approx({key: own[key] for key in found}, abs=within)


@pytest.mark.parametrize(
    ("name", "separator", "skip", "age", "ex"),
    [*((name, None, 3, 1, 9) for name in HMD), (ISTAT_TABLE, ";", 2, 0, 6), (SSA, ",", 5, 1, 7)],
)
def test_life_tables_give_their_own_e0(name, separator, skip, age, ex, formats, tables):
    rows = cells(formats / name, separator, skip)
    own = [float(row[ex].replace(",", ".")) for row in rows if row[age] == "0"]
    summary = tables("fit life-table", name)["summary"]
    assert [row["e0"] for row in summary] == pytest.approx(own, abs=0.01)


def test_hmd_population_gives_its_own_total(formats, tables):
    own = defaultdict(float)
    for year, _, *_, total in cells(formats / HMD_POPULATION, skip=3):
        own[year] += float(total)
    for year in ("1933", "1959-", "1959+"):
        summary = tables("render pyramid", HMD_POPULATION, "--year", year)["summary"]
        assert list(map(both_sides, summary)) == pytest.approx([own[year]], abs=0.5)


@pytest.mark.parametrize("name", [ISTAT_WIDE, ISTAT_LONG])
def test_istat_population_gives_its_own_total(name, formats, tables):
    rows = list(csv.reader((formats / name).read_text(encoding="utf-8-sig").splitlines()[1:]))
    if name == ISTAT_WIDE:
        own = [float(rows[-1][column]) for column in (8, 16, 17)]
    else:
        own = [float(row[13]) for row in rows if row[8] == "TOTAL"]
    summary = tables("assess censa", name)["summary"]
    assert [row["sex"] for row in summary] == ["male", "female", "both"]
    assert [row["total"] for row in summary] == own
    assert list(map(both_sides, tables("render pyramid", name)["summary"])) == own[2:]


@pytest.mark.parametrize(
    ("name", "kind", "shape"),
    [
        ("census/single_year_ages", prodemog.Population, (7, 101)),
        ("fertility/hfd_asfr1", prodemog.Fertility, (2255, 44)),
        ("textbook/austria_1992_male_life_table", prodemog.LifeTable, (1, 19)),
        ("textbook/egypt_lotka", prodemog.Maternity, (1, 7)),
        ("textbook/sweden_1993_female_projection", prodemog.Maternity, (1, 18)),
        ("textbook/usa_1991_female_stable", prodemog.Maternity, (1, 18)),
        ("wpp/wpp2019_asfr5", prodemog.Fertility, (6060, 7)),
        ("wpp/wpp2019_indicators", prodemog.SexRatios, (6060, 1)),
        ("wpp/wpp2019_published_period_indicators", prodemog.SexRatios, (6060, 1)),
        ("wpp/wpp2019_mx_abridged", prodemog.LifeTable, (12120, 22)),
        ("wpp/wpp2019_population5", prodemog.Population, (12524, 21)),
    ],
)
def test_tidy_files_read_whole(name, kind, shape, real_data):
    data = prodemog.read(real_data / f"{name}.csv")
    assert (type(data), data.values.shape) == (kind, shape)
    assert not data.missing().any()


@pytest.mark.parametrize(
    "name",
    [
        "hmd_all_both_5x5",
        "hmd_france_1x1",
        "hmd_sweden_female_1x1",
        "istat_italy_2014_1x1",
        "us_ssa_1x1",
    ],
)
def test_tidy_life_tables_give_their_own_survivors_and_e0(name, real_data):
    path = real_data / "lifetables" / f"{name}.csv"
    rows = list(csv.DictReader(path.read_text().splitlines()))
    data = prodemog.read(path)
    lx, ex = (
        np.array([row[c] for row in rows], float).reshape(len(data), -1) for c in ("lx", "ex")
    )
    assert np.abs(data.lx - lx).max() < 10
    assert np.abs(data.e0 - ex[:, 0]).max() < 0.01
