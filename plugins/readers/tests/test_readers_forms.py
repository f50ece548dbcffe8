"""A sample of every data type, in every form that people keep a table in."""

import gzip
import io
import random
import zipfile

import attrs
import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import prodemog_core as prodemog

LABELS = {"country": ["Côte d'Ivoire", "Korea, Republic of"], "year": [1960, 1975]}
FIVES = np.arange(0, 50, 5)
RATES = np.array([[0.0213, 0.125, 0.1507, 0.1, 0.0524, 0.018, 0.0015]]) * [[1], [0.5]]
COUNTS = np.array([[250400, 231075, 208930, 190001, 98760, 54321, 12000, 4503, 980, 57]]) * [
    [1],
    [2],
]
SURVIVORS = [100000, 96500, 95210, 94870, 94500, 93020, 90415, 80000, 41234, 905]
SAMPLES = {
    "fertility": prodemog.Fertility(ages=FIVES[3:], values=RATES, labels=LABELS),
    "maternity": prodemog.Maternity(
        ages=FIVES[3:],
        values=RATES,
        years_lived=[np.linspace(4.83, 4.41, 7).round(4)] * 2,
        labels=LABELS,
    ),
    "parities": prodemog.Parities(ages=FIVES[3:], values=5 * RATES.cumsum(1), labels=LABELS),
    "life_table": prodemog.LifeTable.from_lx(
        [0, 1, *FIVES[1:-1]], [SURVIVORS, [100000, *np.subtract(SURVIVORS[1:], 11)]], labels=LABELS
    ),
    "population": prodemog.Population(ages=FIVES, values=COUNTS, labels=LABELS),
    "migration": prodemog.Migration(ages=FIVES, values=COUNTS - 54000, labels=LABELS),
    "ratios": prodemog.SurvivalRatios(
        ages=FIVES,
        values=[np.linspace(0.9875, 0.4, 10).round(5)] * 2,
        births=[0.91, 0.9525],
        q0=[0.1, 0.05],
        labels=LABELS,
    ),
    "stationary": prodemog.Stationary(ages=FIVES, values=COUNTS, q0=[0.1, 0.05], labels=LABELS),
    "trend": prodemog.Trend(
        years=[1861, 1871, 1881, 1901, 1911, 1921, 1931, 1936, 1951, 1961],
        values=COUNTS[:, ::-1],
        labels={"country": LABELS["country"]},
    ),
    "sex_ratios": prodemog.SexRatios(values=[[1.05], [1.0625]], labels=LABELS),
}
TRANSLATIONS = {
    "Paese Anno Età": "Tasso di fecondità|Parità media|Sopravviventi|Popolazione|Saldo migratorio",
    "Pays Année Âge": "Taux de fécondité|Parité moyenne|Survivants|Effectif|Solde migratoire",
    "País Año Edad": "Tasa de fecundidad|Paridez media|Supervivientes|Población|Migración neta",
}


def rows_of(data):
    table = data.table()
    return [list(table.columns), *(list(row.values()) for row in table.rows())]


def written(cell, decimal=".", thousands=""):
    if isinstance(cell, bool | str) or cell is None:
        return "" if cell is None else str(cell)
    if isinstance(cell, int):
        return str(cell)
    text = f"{int(cell):,}" if cell % 1 == 0 else f"{cell:,}"
    return text.translate(str.maketrans({",": thousands, ".": decimal}))


def text(rows, separator=",", end="\n", quote=False, **style):
    def cell(value):
        value = written(value, **style)
        return f'"{value}"' if quote or separator in value else value

    return "".join(separator.join(map(cell, row)) + end for row in rows)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def zipped(content):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("table.csv", content)
    return file.getvalue()


def shuffled(rows):
    return [rows[0], *random.Random(1).sample(rows[1:], len(rows) - 1)]


def columns(rows):
    return {name: list(cells) for name, *cells in zip(*rows, strict=True)}


FORMS = {
    "csv": lambda rows: text(rows).encode(),
    "tsv": lambda rows: text(rows, "\t").encode(),
    "bars": lambda rows: text(rows, "|").encode(),
    "spaces": lambda rows: text(rows, " ").encode(),
    "aligned": lambda rows: text(rows, "    ").encode(),
    "padded": lambda rows: text(rows, " ; ").encode(),
    "quoted": lambda rows: text(rows, quote=True).encode(),
    "bom": lambda rows: text(rows).encode("utf-8-sig"),
    "utf-16": lambda rows: text(rows, "\t", "\r\n").encode("utf-16"),
    "cp1252": lambda rows: text(rows, ";", "\r\n", decimal=",").encode("cp1252"),
    "old mac": lambda rows: text(rows, end="\r").encode(),
    "no last line end": lambda rows: text(rows).rstrip().encode(),
    "trailing separator": lambda rows: text(rows, end=",\n").encode(),
    "blank lines": lambda rows: text(rows, end="\n\n").encode(),
    "empty rows": lambda rows: text([rows[0], *[[""] * len(rows[0])] * 2, *rows[1:]]).encode(),
    "titles": lambda rows: f"Table 4, by age\n\n{text(rows)}\nSource: a survey, 1981\n".encode(),
    "comments": lambda rows: f"# made up\n{text(rows)}# the end\n".encode(),
    "header twice": lambda rows: text([*rows[:2], rows[0], *rows[2:]]).encode(),
    "upper case": lambda rows: text([[name.upper() for name in rows[0]], *rows[1:]]).encode(),
    "title case": lambda rows: text([[name.title() for name in rows[0]], *rows[1:]]).encode(),
    "lower case": lambda rows: text([[name.lower() for name in rows[0]], *rows[1:]]).encode(),
    "thousands, comma": lambda rows: text(rows, thousands=",").encode(),
    "thousands, point": lambda rows: text(rows, ";", decimal=",", thousands=".").encode(),
    "thousands, space": lambda rows: text(rows, ";", decimal=",", thousands="\u202f").encode(),
    "any order": lambda rows: text(shuffled(rows)).encode(),
    "columns reversed": lambda rows: text([row[::-1] for row in rows]).encode(),
    "pandas index": lambda rows: text(
        [[n - 1 if n else "", *r] for n, r in enumerate(rows)]
    ).encode(),
    "gz": lambda rows: gzip.compress(text(rows).encode()),
    "zip": lambda rows: zipped(text(rows)),
    "xlsx": lambda rows: workbook(Data=rows),
    "xlsx, set in": lambda rows: workbook(
        Notes=[["About this file"]], Data=[["Table 1"], [], *([None, *row] for row in rows)]
    ),
    "xlsx of text": lambda rows: workbook(Data=[[written(c, ",") for c in row] for row in rows]),
    "dict": columns,
    "row dicts": lambda rows: [dict(zip(rows[0], row, strict=True)) for row in rows[1:]],
    "lists": lambda rows: rows,
    "pandas": lambda rows: pytest.importorskip("pandas").DataFrame(columns(rows)),
    "pandas, indexed": lambda rows: FORMS["pandas"](rows).set_index(rows[0][:2]),
    "polars": lambda rows: pytest.importorskip("polars").DataFrame(columns(rows)),
}


def assert_same(data, sample):
    assert type(data) is type(sample)
    assert set(data.labels.columns) == set(sample.labels.columns)
    found, expected = data.take(np.argsort(data.labels["country"])).table(), sample.table()
    for name in expected.columns:
        if expected[name].dtype.kind == "f":
            np.testing.assert_allclose(found[name], expected[name], rtol=1e-9, err_msg=name)
        else:
            assert found[name].tolist() == expected[name].tolist()


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", SAMPLES)
def test_every_type_reads_in_every_form(kind, form):
    assert_same(prodemog.read(FORMS[form](rows_of(SAMPLES[kind]))), SAMPLES[kind])


@pytest.mark.parametrize("form", ["csv", "cp1252", "xlsx", "dict", "lists", "pandas", "polars"])
@pytest.mark.parametrize("across", ["ages", "years"])
@pytest.mark.parametrize("kind", ["fertility", "parities", "life_table", "population", "migration"])
def test_wide_tables(kind, across, form):
    sample = SAMPLES[kind]
    ages, values = sample.age_column.tolist(), sample.values.tolist()
    if across == "ages":
        named = zip(*LABELS.values(), values, strict=True)
        rows = [["country", "year", *map(str, ages)], *([c, y, *v] for c, y, v in named)]
    else:
        sample = attrs.evolve(sample, labels=LABELS | {"country": ["Togo"] * 2})
        named = zip(ages, *values, strict=True)
        rows = [["country", "age", "1960", "1975"], *(["Togo", *row] for row in named)]
    assert_same(prodemog.read(FORMS[form](rows), type(sample)), sample)
    assert_same(prodemog.read(FORMS[form](rows)), sample)


@pytest.mark.parametrize("form", ["csv", "xlsx", "pandas"])
def test_a_trend_with_years_across(form):
    trend = SAMPLES["trend"]
    named = zip(LABELS["country"], trend.values.tolist(), strict=True)
    rows = [["Country", *trend.years.astype(int).tolist()], *([c, *v] for c, v in named)]
    assert_same(prodemog.read(FORMS[form](rows)), trend)


@pytest.mark.parametrize("labels", TRANSLATIONS)
def test_names_in_other_languages(labels):
    kinds = ["fertility", "parities", "life_table", "population", "migration"]
    for kind, name in zip(kinds, TRANSLATIONS[labels].split("|"), strict=True):
        rows = [[*labels.split(), name], *(row[:4] for row in rows_of(SAMPLES[kind])[1:])]
        data = prodemog.read(FORMS["cp1252"](rows))
        assert_same(data, SAMPLES[kind])
        assert not any("No name says" in note for note in data.notes)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("kind", SAMPLES)
def test_what_convert_writes_reads_back(kind, suffix, cli, tmp_path):
    sample = SAMPLES[kind]
    odd = {"country": ["-1+1", "=A1"], "level": ["007", "high"]}
    sample = attrs.evolve(sample, labels=odd)
    (tmp_path / "in.csv").write_text(text(rows_of(sample)))
    assert cli("convert", tmp_path / "in.csv", "-o", tmp_path / f"out.{suffix}").status == 0
    assert_same(prodemog.read(tmp_path / f"out.{suffix}"), sample)


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_table_reads_as_it_is(kind):
    assert_same(prodemog.read(SAMPLES[kind].table()), SAMPLES[kind])


PIECES = [
    *b',;\t "\n\r-+.0159eE#\\\0\xff:',
    b"",
    b"1e999",
    b"Total",
    b"85+",
    b"0-4",
    b"age",
    b"\n\n",
]


@settings(max_examples=300)
@given(
    st.sampled_from(list(SAMPLES)),
    st.sampled_from(["csv", "tsv", "spaces", "cp1252", "quoted", "titles", "utf-16", "gz", "xlsx"]),
    st.lists(
        st.tuples(st.floats(0, 1), st.integers(0, 30), st.sampled_from(PIECES)),
        min_size=1,
        max_size=4,
    ),
)
def test_no_mutation_raises_anything_but_our_error(kind, form, edits):
    content = FORMS[form](rows_of(SAMPLES[kind]))
    for share, size, piece in edits:
        start = int(share * len(content))
        piece = piece if isinstance(piece, bytes) else bytes([piece])
        content = content[:start] + piece + content[start + size :]
    try:
        data = prodemog.read(content)
    except prodemog.ProdemogError as error:
        assert str(error).endswith((".", "?"))
    else:
        assert len(data.table())
