"""Large, hostile and damaged files end in data or a clear refusal, promptly."""

import gzip
import random
import runpy
import sys
import warnings
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import prodemog_core as prodemog
from prodemog_core._run import read as core
from prodemog_readers._cells import body, objects, text

pytestmark = pytest.mark.usefixtures("with_flags")

MEASURING = Path(__file__).with_name("measure_limits.py")
SEEDS = [
    b"country,year,age,rate\nITA,1960,15-19,20\nITA,1960,20-24,120\n"
    b"ITA,1960,25-29,150\nFRA,1960,15-19,9",
    b"Utopia, Death rates (period 5x1)\tLast modified\n\nYear Age Female Male\n1960 0 .02 .03\n"
    b"1960 1-4 .002 .003\n1960 5+ .1 .",
    b"Title\n,Males,,Females,\nAge,lx,qx,lx,qx\n"
    b'0,1000,0.1,1000,"0,05"\n1,900,0.5,950,0.2\n2,450,1,760,1',
    b"freq,sex,age,geo\\TIME_PERIOD\t2019\t2020\n"
    b"A,F,Y_LT1,IT\t5 p\t:\nA,F,Y1,IT\t4\t3\nA,F,Y_OPEN,IT\t9\t8",
    b"Age;Pop\nMales\n0-4;5\n5-9;6\n10+;9\nTotal;20\nFemales\n0-4;4\n5-9;7\n10+;9",
    b"age,deaths,population,mx\n0,9,1000,.009\n1-4,2,4000,.0005\n5-9,3,0,\n10+,70,900,.08",
    b"age,births,women\n15-17,6,900\n18-19,20,500\n20-24,60,1000\n25+,90,1000",
    b"Year,Age,Cohort,AgeInt,Year1,AgeDef,ASFR\n"
    b"1990,15,1975,5,1990,ARDY,.1\n1990,20,1970,5,1990,ARDY,.2",
]
BITS = [
    *b', ; \t " - + . 0 1e999 -1 999 nan Total Age Year Male 100+ <1'.split(b" "),
    *b"0-4 1960 % # \\ : \xff \0".split(b" "),
    *(b"\n", b"\n\n", b" ", b"", b"9" * 30),
]
KINDS = [(), prodemog.Fertility, prodemog.LifeTable, prodemog.Population, prodemog.Trend]


def damaged(chance):
    content = chance.choice(SEEDS)
    for _ in range(chance.randint(1, 4)):
        lines, at = content.split(b"\n"), chance.randrange(len(content) + 1)
        if chance.random() < 0.3:
            lines.insert(
                chance.randrange(len(lines)), lines.pop() if at % 2 else chance.choice(lines)
            )
            content = b"\n".join(lines[chance.randrange(2) :]) or b"x"
        else:
            content = (
                content[:at] + chance.choice(BITS) + content[at + chance.choice([0, 1, 2, 9]) :]
            )
    return content


@pytest.mark.parametrize("seeds", [range(150), pytest.param(range(6000), marks=pytest.mark.slow)])
def test_damaged_tables_give_data_or_a_sentence(seeds):
    crashes = {}
    for seed in seeds:
        chance = random.Random(seed)
        content, kind = damaged(chance), chance.choice(KINDS)
        try:
            with warnings.catch_warnings(action="error"):
                assert len(prodemog.read(content, kind).table())
        except prodemog.ProdemogError as error:
            assert str(error).endswith("."), content
        except Exception as error:
            crashes.setdefault(repr(error)[:60], (seed, content, kind))
    assert not crashes


def test_a_sheet_that_reaches_far_is_refused_before_it_is_loaded(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD6000"] = 1
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(prodemog.ProdemogError, match="row 6,000 and column 16,384, over the limit"):
        prodemog.read(tmp_path / "far.xlsx")


@pytest.mark.parametrize("below", ["<row/>" * 5998 + "<row>", '<row r="6000">'], ids=["bare", "r"])
def test_so_is_one_whose_cells_do_not_say_where_they_are(below, tmp_path):
    cell = '<c t="n"><v>1</v></c>'
    rows = ["<row>", cell * 16_384, "</row>", below, cell, "</row>"]
    runpy.run_path(str(MEASURING))["workbook"](tmp_path / "far.xlsx", rows)
    with pytest.raises(prodemog.ProdemogError, match="row 6,000 and column 16,384, over the limit"):
        prodemog.read(tmp_path / "far.xlsx")


def test_a_row_repeated_without_end_is_refused_at_once():
    packed = gzip.compress(b"age,rate\n") + gzip.compress(b"15,0.12\n" * 2**17) * 1000
    with pytest.raises(prodemog.ProdemogError, match="repeated over and over"):
        prodemog.read(packed)


def test_a_large_text_keeps_only_the_rows_selected(monkeypatch):
    monkeypatch.setattr(core, "LARGE_BYTES", 0)
    monkeypatch.setattr(text, "_SIEVED_FROM", 0)
    monkeypatch.setattr(text, "_CHUNK", 3000)
    monkeypatch.setattr(text, "MAX_ROWS", 100)
    places = [(392, "Japan"), *((n, f'"Place {n}, Rep."') for n in range(1000, 1050))]
    rows = [
        f"{code},{name},{year},{age},{code + age}"
        for code, name in places
        for year in (1950, 2020)
        for age in range(20)
    ]
    content = "\n".join(["LocID,Location,Time,Age,PopTotal", *rows]).encode()
    for wanted, first in (("JPN", 392), ("Place 1049, Rep.", 1049)):
        data = prodemog.read(content, where={"country": wanted, "year": 2020})
        assert data.values.tolist() == [list(range(first, first + 20))]
    with pytest.raises(prodemog.ProdemogError, match="has country Japna; it has: 'Japan'"):
        prodemog.read(content, where="country=Japna")
    with pytest.raises(prodemog.ProdemogError, match="over the limit of 100 rows"):
        prodemog.read(content)


def test_running_out_of_memory_is_a_sentence(monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(text, "scan", exhausted)
    with pytest.raises(prodemog.ProdemogError, match=r"not enough memory.*Select part of it"):
        prodemog.read(b"age,rate\n15,.1\n16,.2")


@pytest.mark.parametrize("typed", [False, True])
def test_figures_that_are_packed_in_batches_all_come_back(typed, monkeypatch):
    monkeypatch.setattr(text, "_CHUNK", 3000)
    monkeypatch.setattr(body, "CELLS_AT_ONCE", 0)
    monkeypatch.setattr(objects, "CELLS_AT_ONCE", 500)
    chance = np.random.default_rng(1)
    # Figures that never recur, that often do, and that grow longer; then some that are no ASCII.
    recurring = chance.integers(600, size=1500)
    counts = np.column_stack([chance.random(1500), recurring, np.arange(1500) ** 3])
    rows = [[f"P{n}", *row] for n, row in enumerate(counts.tolist())]
    counts[1400, 1], counts[1400, 2] = np.nan, 1000
    rows[1400][2:] = "…", "1\u202f000"
    rows.insert(0, ["place", "0-4", "5-9", "10+"])
    content = "\n".join(";".join(map(str, row)) for row in rows).encode()
    data = prodemog.read(rows if typed else content, prodemog.Population)
    np.testing.assert_array_equal(data.values, counts)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the memory is measured as Linux reports it")
@pytest.mark.parametrize(
    ("case", "outcome", "unpacked"),
    [
        ("all-countries", "<Population: 27633 series", 100_000_000),
        ("largest-sheet-read", "series of 101 values>", 255 * 2**20),
        ("large-sheet", "over the limit of 256 MiB", None),
        ("far-corner", "over the limit of 20,000,000 cells", None),
        ("repeated-row", "repeated over and over", None),
    ],
)
def test_large_files_under_a_cap_of_2_gb(case, outcome, unpacked, tmp_path):
    found, _, peak = runpy.run_path(str(MEASURING))["measure"](tmp_path, case)
    assert outcome in found
    assert unpacked is None or peak < 4 * unpacked
