"""Real files from offices, databases and courses, each with the command its owner would type."""

import json
from pathlib import Path

import pytest

import prodemog_core as prodemog

FOLDER = Path(__file__).parents[2] / "shared" / "downloads"
LISTED = FOLDER / "cases.json"
CASES = json.loads(LISTED.read_text("utf-8")) if LISTED.exists() else []
# The figures that the list leaves open, from each file's own cells.
WORKED_OUT = {
    "undyb_t10_2019.xlsx": 5
    * (2.7098 + 23.3006 + 73.1566 + 93.6155 + 53.746 + 11.3005 + 0.3304)
    / 1e3,
    "insee_fe_t68.xlsx": 74.721,
    "r_LT.rda": 84.07,
}
# These are read, but have no answer to their command: too few ages, or a trend that never bends.
READ_ONLY = {
    "eurostat_demo_pjan_custom.xlsx": ("year=2020", 62287),
    "oecd_POP_HIST.xlsx": ("year=2020", 309909),
    "eurostat_demo_pjan_totals_1_Data.csv": ("country=Georgia", 4469250),
}
REFUSED = {"wpp2024_percentASFR55.txt": "--shares-of-tfr", "stata_brassrlm1.dta": "--column lx=ls"}


@pytest.fixture(autouse=True)
def in_the_folder(real_data, monkeypatch):
    monkeypatch.chdir(FOLDER)


def marked(case):
    heavy = not case["file"].endswith((".csv", ".txt", ".tsv"))
    return pytest.param(case, id=case["file"], marks=[pytest.mark.slow] * heavy)


@pytest.mark.parametrize("case", list(map(marked, CASES)))
def test_the_command_as_typed(case, cli):
    name = case["file"]
    if name in READ_ONLY:
        where, first = READ_ONLY[name]
        assert prodemog.read(name, where=where).values[0, 0] == first
        return
    outcome = cli(
        "", *(name if word == "{}" else word for word in case["command"]), "--format=json"
    )
    if name in REFUSED:
        assert outcome.status == 2 and REFUSED[name] in outcome.err
        return
    assert outcome.status == 0, outcome.err
    found = [row[case["column"]] for row in json.loads(outcome.out)["tables"][case["table"]]]
    expected = WORKED_OUT.get(name, case["expected"])
    assert pytest.approx(expected, abs=case["tolerance"] or 0.01) in found


@pytest.mark.parametrize(
    ("name", "measure", "expected"),
    [
        ("flag_m.tsv", "tfr", 1.505),
        ("reach.tsv", "tfr", 1.505),
        ("sdmx_both.csv", "tfr", 1.505),
        ("wpp_asfr.xlsx", "tfr", 1.856),
        ("hld.csv", "e0", 40.25),
        ("mlt85.tsv", "e0", 76.44),
        ("mlt85_95.tsv", "e0", 76.44),
        ("sdmx_labels.csv", "lengths", 101),
    ],
)
def test_the_made_up_layouts(name, measure, expected):
    assert getattr(prodemog.read(f"made_up/{name}"), measure)[-1] == pytest.approx(
        expected, abs=0.01
    )


def test_norway_is_projected_from_its_three_files():
    files = "hmd_NOR_Population.txt", "hfd_NORasfrRR.txt", "hmd_NOR_Mx_1x1.txt"
    result = prodemog.project("population", *files, year=2020, periods=1)
    first, second = result.summary["total"]
    assert first == pytest.approx(5_367_580, abs=1000)
    # Births exceeded deaths by 10,000 to 15,000 a year.
    assert 40_000 < second - first < 90_000
