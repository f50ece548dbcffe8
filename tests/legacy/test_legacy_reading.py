"""Reading every layout, in the forms that people's files take."""

import re

import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import ProdemogError, ProdemogWarning

pytestmark = [
    pytest.mark.usefixtures("with_flags"),
    pytest.mark.filterwarnings("error::prodemog_core.ProdemogWarning"),
]


def claims(content, name="file.txt"):
    return prodemog.installed(prodemog.Reader)["legacy"].detect(prodemog.Source(name, content))


def test_each_layout_is_detected_and_written_back_as_it_was(layout, files, read, write):
    data = read(files[layout])
    assert data.layout == layout
    assert tuple(write(data)) == files[layout]


def test_every_real_file_is_written_back_byte_for_byte(real_data, cli, tmp_path):
    paths = sorted((real_data / "legacy").glob("*.DOC"))
    assert len(paths) == 14
    for path in paths:
        outcome = cli("convert", path, "-o", tmp_path / path.name)
        assert outcome.status == 0 and "Warning" not in outcome.err
        assert (tmp_path / path.name).read_bytes() == path.read_bytes().rstrip(b"\x1a")


def test_no_other_real_file_is_claimed_whatever_its_name(real_data):
    others = [p for p in real_data.rglob("*.*") if p.parent.name != "legacy"]
    assert len(others) > 20
    assert not [p for p in others for name in (p.name, "X.DOC") if claims(p.read_bytes(), name)]


@pytest.mark.parametrize(
    ("name", "kind", "labels", "first"),
    [
        ("TAFE", "Fertility", {"country": ["Italy", "002"], "year": [1930, 2005]}, 0.02),
        ("TAFEQ", "Fertility", {"country": ["Italy", "002"], "year": [1930, 2005]}, 0.0098),
        ("FE", "Fertility", {"year": [1985, 1990]}, 0.06361 / 5),
        (
            "TF",
            "LifeTable",
            {"country": ["Sweden", "Egypt"], "year": [1782, "0102"], "sex": ["female", "male"]},
            100000,
        ),
        (
            "QMF",
            "LifeTable",
            {"country": ["Italy"] * 2, "year": [1989] * 2, "sex": ["female", "male"]},
            100000,
        ),
        ("POP", "Trend", {"country": ["Italy"] * 3, "sex": ["male", "female", "both"]}, 13.4),
        ("MF", "Population", {"year": [1985] * 2, "sex": ["male", "female"]}, 3009222),
        ("QP", "SurvivalRatios", {"year": [1985, 1990], "sex": ["female"] * 2}, 0.95023),
        ("ST", "Stationary", {"year": [1985, 1990], "sex": ["male"] * 2}, 475591),
        ("QU", "Maternity", {"country": ["Italy"], "year": [1971]}, 0.00412),
        (
            "CENSA",
            "Population",
            {"country": ["Algeria", "997"], "year": [1966, 2001], "sex": ["male", "female"]},
            249000,
        ),
    ],
)
def test_kind_labels_and_units(name, kind, labels, first, files, read):
    data = read(files[name])
    assert type(data).__name__ == kind
    assert {column: data.labels[column].tolist() for column in data.labels.columns} == labels
    assert data.values[0, 0] == pytest.approx(first)


def test_ages_and_the_figures_beside_the_values(files, read):
    ratios, lotka = read(files["QP"]), read(files["QU"])
    assert ratios.ages.tolist() == list(range(0, 100, 5))
    assert ratios.q0.tolist() == [0.1, 0.0955] and ratios.births.tolist() == [0.98901, 0.999]
    assert lotka.years_lived[0, 0] == 4.91071 and lotka.mid_ages[0] == 12.5
    assert read(files["TAFE"]).mid_ages[[0, -1]].tolist() == [14.5, 49.5]
    assert read(files["POP"]).years.tolist() == [1861, 1871, 1881, 1891, 1901]


@pytest.mark.parametrize(("digits", "year"), [("776", 1776), ("000", 2000), ("100", 2100)])
def test_three_digits_give_the_century(digits, year, files, read):
    assert read([f"035{digits}{files['TAFE'][2][6:]}"]).labels["year"].tolist() == [year]


FORMS = {
    "ctrl-z": lambda text: text + "\x1a",
    "no final line end": str.rstrip,
    "trailing spaces": lambda text: text.replace("\n", "   \n"),
    "blank lines": lambda text: text.replace("\n", "\n\n"),
    "title rows": lambda text: "My data\nTyped again\n\n" + text,
    "rule": lambda text: text + "_" * 40 + "\n",
    "decimal commas": lambda text: re.sub(r"(?<=\d)\.(?=\d)", ",", text),
    "no zero before the point": lambda text: text.replace(" 0.", "  ."),
    "one space": lambda text: re.sub(" +", " ", text),
    "wide spaces": lambda text: re.sub(" +", " " * 9, text),
    "a field's width too many": lambda text: re.sub(r"(?m) (?=\S+$)", " " * 7, text),
    "tabs": lambda text: re.sub(" +", "\t", text),
    "indented": lambda text: re.sub("(?m)^", " ", text),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "utf-8": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
}


@pytest.mark.parametrize("form", FORMS)
def test_other_forms_give_the_same_data(form, layout, files, read):
    changed = FORMS[form]("\n".join(files[layout]) + "\n")
    data, plain = read(changed), read(files[layout])
    assert data.layout == layout
    assert np.array_equal(data.values, plain.values)
    assert data.labels.rows() == plain.labels.rows()


@pytest.mark.parametrize("missing", [{0}, {1}, {0, 1}], ids=["title", "header", "both"])
def test_no_record_is_lost_without_title_or_header(missing, layout, files, read):
    lines = [line for n, line in enumerate(files[layout]) if n not in missing]
    if layout in ("POP", "CENSA") and 1 in missing:
        with pytest.raises(ProdemogError, match=r"line \d, columns"):
            read(lines)
    elif layout != "LTAN" or 1 not in missing:
        assert np.array_equal(read(lines).values, read(files[layout]).values)


@pytest.mark.parametrize("mark", [",", "."])
@pytest.mark.parametrize("name", ["MF", "QMF", "TF"])
def test_thousands_separators(name, mark, files, read):
    def grouped(line):
        code, *counts = line.split()
        return "  ".join([code, *(f"{int(count):,}".replace(",", mark) for count in counts)])

    lines = [*files[name][:2], *map(grouped, files[name][2:])]
    assert np.array_equal(read(lines).values, read(files[name]).values)


def test_a_comma_that_could_be_either_needs_the_option(files, read):
    lines = [*files["POP"][:2], "POT035  26,330  28,150  29,790  31,780  33,780"]
    with pytest.raises(ProdemogError, match=r"line 3, columns 7-14: .*--decimal"):
        read(lines)
    assert read(lines, decimal="comma").values[0, 0] == 26.33
    assert read(lines, decimal="point").values[0, 0] == 26330


def test_the_manuals_misprints_do_not_move_a_column(files, read):
    title, header, *records = files["TF"]
    data = read([title, header.replace("      5", "", 1), *records])
    assert data.ages[:4].tolist() == [0, 1, 5, 10]
    assert read([line.replace("95-99", "94-99") for line in files["MF"]]).ages[-1] == 95


def test_a_header_with_other_ages_or_sexes_is_mentioned(files, read):
    title, _, *records = files["TAFEQ"]
    data = read([title, "CODE  17.5 22.5 27.5 32.5 37.5 42.5 47.5 52.5", *records])
    assert data.ages[0] == 10 and "12.5 ... 47.5" in data.notes[0]
    with pytest.warns(ProdemogWarning, match="females come first"):
        read([line.replace("FEMALES     MALES", "MALES FEMALES") for line in files["QMF"]])


def test_ages_may_come_in_any_order_and_a_total_is_no_age(files, read):
    title, header, *records = files["MF"]
    with pytest.warns(ProdemogWarning, match="Line 23 is not data"):
        data = read([title, header, *records[::-1], "Total  10022736  10345885"])
    assert np.array_equal(data.values, read(files["MF"]).values)


def test_zeros_and_full_fields(read):
    data = read(["035930   0.0     0123.45149.83100.00    .5  0.00   0.0"])
    assert data.values[0] * 1000 == pytest.approx([0, 0, 123.45, 149.83, 100, 0.5, 0, 0])


def test_a_record_that_appears_twice_is_kept_twice(files, read, write):
    lines = [*files["TAFEQ"], files["TAFEQ"][2].replace("   9.8", "   1.1")]
    data = read(lines)
    assert data.labels["record"].tolist() == [1, 1, 2]
    assert "Italy 1930" in data.notes[0]
    assert write(data) == lines


@pytest.mark.parametrize(
    ("title", "name", "sex"),
    [
        ("MALE AND FEMALE SET   PROBM", "a.txt", "male"),
        ("Survival, females", "a.txt", "female"),
        ("SURVIVAL", "old/qpmita.doc", "male"),
        ("SURVIVAL", "a.txt", None),
    ],
)
def test_the_sex_of_survival_ratios(title, name, sex, files, read):
    assert read([title, *files["QP"][1:]], name).labels.rows()[0].get("sex") == sex


def test_a_title_and_a_name_that_disagree_on_the_sex(files, read):
    with pytest.warns(ProdemogWarning, match="title says female"):
        read(files["QP"], "QPMCON.DOC")


def test_a_stationary_population_in_the_columns_of_qp(files, read):
    records = [
        line[:10] + "".join(word.rjust(6) for word in line[10:].split()) for line in files["ST"][2:]
    ]
    data = read([*files["QP"][:2], *records])
    assert data.layout == "ST" and np.array_equal(data.values, read(files["ST"]).values)


def test_per_overrides_the_thousand(files, read):
    assert read(files["TAFEQ"], per=10_000).values[0, 0] == pytest.approx(0.00098)


@pytest.mark.parametrize(
    "text",
    [
        "CODAGE,14.5,15.5\n035930,0.1,0.6\n",
        "YEAR\t10-14\t15-19\t20-24\t25-29\t30-34\t35-39\t40-44\t45-49\n1985" + "\t0.05" * 8,
        "code\t10\t15\t20\t25\t30\t35\t40\t45\n001272" + "\t12.5" * 8,
        "age\tmale\tfemale\n0\t100000\t100000\n1\t99000\t99100\n5\t98000\t98500\n",
        "AGE\tFEMALES\tMALES\n0\t5120\t5300\n1\t5100\t5280\n",
        "age,rate\n17.5,0.015429400050362738\n22.5,0.1342445265134624\n",
        "age,count\n10,12345678901234567890\n15,12345678901234567890\n",
        "age\trate\tlow\n17.5\t0.0154\t0.012345\n22.5\t0.1342\t0.123456\n",
        "Age Female Male\n0-4 10 11\n5-9 10 11\n",
        "Somewhere, Period fertility rates\n\nYear    Age    ASFR\n1956    12-    0.00001\n",
        "{\\rtf1\nCODAGE  14.5  15.5\\par\n}",
        "PK\x03\x04\0\0",
        "\0\1\2",
    ],
)
def test_other_formats_are_declined(text):
    assert not claims(text.encode())


def test_an_object_in_memory_is_declined():
    reader = prodemog.installed(prodemog.Reader)["legacy"]
    assert not reader.detect(prodemog.Source("<memory>", value={"age": [15]}))


def test_a_figure_may_start_with_a_sign_and_a_point():
    sample = prodemog.installed(prodemog.Sample)["italy-1960"].path.read_bytes()
    signed = sample.replace(b"035960   0.2", b"035960   +.2")
    assert signed != sample
    assert prodemog.read(signed).values[0, 0] == pytest.approx(0.0002)
