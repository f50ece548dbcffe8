"""Every output prompt of the manual's sections 5 to 8, and what an old user types."""

import csv
import io
import re

import numpy as np
import pytest

import prodemog_core as prodemog

PROGR, LTPA = "fit progr sample:italy-five-year", "fit ltpa sample:italy-females"
CENSA = "assess censa sample:synthetic-census"
FORQ = "project forq --start-year 1975 --q0 0.150:0.010 --xm 62:37 --periods 20"
P = "P(1)=0.89566,P(2)=5.45972,P(3)=-0.00007111,P(4)=0.068816,P(5)=-26.6997"
PARAFUSO = f"project parafuso --parameters {P}"


def rows_of(cli, command, table):
    return list(csv.DictReader(io.StringIO(cli(f"{command} --table {table} --format csv").out)))


@pytest.mark.parametrize(
    ("command", "table", "more"),
    [
        (PROGR, "five_year", ""),
        (PROGR, "summary", ""),
        ("assess ferpa sample:italy-1930-1965", "summary", ""),
        ("link parco sample:italy-1930-1965 --base 1940", "summary", ""),
        (LTPA, "summary", ""),
        (CENSA, "ages", "--layout listing"),
        (CENSA, "five_year", ""),
        (CENSA, "cumulated", ""),
        (PARAFUSO, "summary", ""),
        (PARAFUSO, "life_table", "--layout listing"),
    ],
)
def test_a_listing_has_the_tables_figures(command, table, more, cli, tmp_path):
    path, rows = tmp_path / "OUT.DOC", rows_of(cli, command, table)
    assert cli(f"{command} --table {table} {more} -o", path).status == 0
    _, header, *records = path.read_bytes().decode("cp1252").removesuffix("\r\n").split("\r\n")
    columns = [name for name in rows[0] if any(row[name] for row in rows)]
    assert len(header.split()) == len(columns)
    for record, row in zip(records, rows, strict=True):
        for cell, name in zip(re.split(" {2,}", record.strip()), columns, strict=True):
            if re.fullmatch(r"-?\d+\.\d+(e-?\d+)?", row[name]):
                largest = max(abs(float(each[name] or 0)) for each in rows)
                assert float(cell) == pytest.approx(float(row[name]), abs=2e-5 * largest + 1e-8)
            else:
                assert cell == {"true": "yes", "false": "no", "": "-"}.get(row[name], row[name])


@pytest.mark.filterwarnings("ignore::prodemog_core.ProdemogWarning")
@pytest.mark.parametrize(
    ("command", "table", "layout", "column", "within"),
    [
        (PROGR, "rates", "TAFE", "rate", 6e-5),
        (LTPA, "abridged", "LSWE", "lx", 0.5),
        (LTPA, "life_table", "LTAN", "lx", 0.5),
        ("fit ltan sample:italy-females", "life_table", "LTAN", "lx", 0.5),
        (CENSA, "ages", "CENSA", "corrected", 0.5),
        (FORQ, "survival", "QP", "ratio", 5e-6),
        (FORQ, "stationary", "ST", "Lx", 0.5),
    ],
)
def test_a_data_file_has_the_tables_figures(command, table, layout, column, within, cli, tmp_path):
    path = tmp_path / "OUT.DOC"
    assert cli(f"{command} --table {table} -o", path).status == 0
    data = prodemog.read(path)
    assert data.layout == layout
    rows = rows_of(cli, command, table)
    expected = np.reshape([float(row[column]) for row in rows], (len(data), -1))
    ages = np.floor([float(row["age"]) for row in rows[: expected.shape[1]]])
    # TAFE and CENSA gather the ages beyond their own in their outer groups.
    inner = data.ages[1:-1] if layout in ("TAFE", "CENSA") else ages
    written = data.values[:, np.isin(data.ages, inner)]
    np.testing.assert_allclose(written, expected[:, np.isin(ages, inner)], atol=within, rtol=0)
    np.testing.assert_allclose(data.values.sum(1), expected.sum(1), atol=within * len(ages), rtol=0)


def test_parafusos_results_file_is_its_printout(cli, tmp_path):
    cli(f"{PARAFUSO} -o", tmp_path / "OUT.DOC")
    e0 = float(rows_of(cli, PARAFUSO, "summary")[0]["e0"])
    assert f"E(0)  = {e0:.2f}" in (tmp_path / "OUT.DOC").read_text("utf-8")


@pytest.mark.parametrize("code", ["035", "35", "Italy"])
def test_a_country_is_selected_by_its_code(code, cli):
    assert "Italy 1960" in cli("assess ferpa sample:italy-1960 --country", code).out


def test_a_period_is_selected_as_it_is_spoken(tmp_path):
    survivors = "".join(f"{100000 - 5000 * k:7}" for k in range(19))
    codes = ("F0013638", "F0014649", "F0011947", "F0019902", "F0010002", "F0011930")
    (tmp_path / "TVSF.DOC").write_text("".join(f"{c}{survivors}\n" for c in codes))
    tables = prodemog.read(tmp_path / "TVSF.DOC")
    for typed, found in {
        "1946-49": [4649],
        "4649": [4649],
        "1936-1938": [3638],
        "1899-1902": [9902],
        "1900-02": ["0002"],
        "1946-1949": [1947],
        "1919-1930": [1930],
        "1930-47": [1947, 1930],
    }.items():
        assert tables.select(country="001", year=typed).labels["year"].tolist() == found, typed


def test_the_inverse_gaussian_takes_the_manuals_n_and_m(cli):
    ours, manuals = (
        cli("fit inverse-gaussian --format csv --parameters", names).out
        for names in ("A=322.4291,B=30.0847,C=7.2994", "N=322.4291,M=30.0847,C=7.2994")
    )
    assert "322.4291,30.0847" in ours and ours == manuals
    assert "twice" in cli("fit inverse-gaussian --parameters A=1,N=2,M=30,C=2").err


def test_logpo_stops_at_its_iteration_limit():
    full, early = (
        prodemog.fit("logpo", "sample:usa-1800-1910", tolerance=limit).summary
        for limit in (None, 1000)
    )
    assert early["sse"][0] > full["sse"][0]
    assert "tolerance stopped" in early["remark"][0]
