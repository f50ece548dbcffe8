"""`link unitab`."""

import attrs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import prodemog_core as prodemog
from prodemog_core import LifeTable, ProdemogError

SAMPLE = "sample:synthetic-two-sexes"
# Italy 1989, as far as Table 4 of the manual prints it.
FEMALES, MALES = [100000, 99226, 99187, 99159], [100000, 99071, 99027, 98994]


def tables(lx, **labels):
    return LifeTable.from_lx(range(4), lx, labels=labels)


def test_survivors_are_weighted_by_the_sex_ratio_whatever_the_order_or_radix():
    given = tables([np.divide(MALES, 100), FEMALES], sex=["male", "female"])
    result = prodemog.link("unitab", given, sex_ratio=1.06)
    assert_allclose(result["life_table"]["lx"], np.add(FEMALES, np.multiply(1.06, MALES)) / 2.06)
    assert result.summary["sex"].tolist() == ["both"]


@given(st.floats(0.5, 2))
def test_e0_is_the_weighted_mean_of_the_sexes(k):
    row = prodemog.link("unitab", SAMPLE, sex_ratio=k).summary.rows()[0]
    assert row["e0"] == pytest.approx((row["e0_female"] + k * row["e0_male"]) / (1 + k), rel=1e-12)


def test_the_sample_follows_its_published_curves():
    sample = prodemog.read(SAMPLE)
    x = sample.ages[1:]
    curves = [99125 * 0.999792 ** (1.105005**x), 98734 * 0.999738 ** (1.103735**x)]
    assert_allclose(sample.lx[:, 1:], curves, rtol=0, atol=0.5)


def test_two_files_are_paired_by_their_other_labels():
    females = tables([FEMALES, MALES, FEMALES], year=[1, 2, 3], sex=["female"] * 3)
    males = tables([MALES, [1, np.nan, 0.9, 0.8]], year=[2, 1], sex=["male"] * 2)
    result = prodemog.link("unitab", females, males)
    assert result.summary["problem"].tolist() == [
        "in the male table the lx at age 1 is missing",
        None,
        "there is no male table",
    ]
    assert_allclose(result["life_table"]["lx"], MALES)
    assert set(result["life_table"]["year"]) == {2}


def test_tables_that_die_out_at_different_ages_are_united():
    given = tables([[100, 50, 10, 0], [100, 40, 0, 0]], sex=["female", "male"])
    table = prodemog.link("unitab", given, sex_ratio=1)["life_table"]
    assert_allclose(table["lx"], [100_000, 45_000, 5_000, 0])
    assert np.isfinite(table["ex"]).all()


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        ({"year": [1, 2]}, "which sex"),
        ({"sex": ["male", "male"]}, "two tables labelled male"),
        ({"sex": ["female", "male"], "year": [1, 2]}, "no female and male table"),
    ],
)
def test_tables_that_cannot_be_paired_are_refused(labels, message):
    with pytest.raises(ProdemogError, match=message):
        prodemog.link("unitab", tables([FEMALES, MALES], **labels))


def test_annual_and_five_year_legacy_files_agree(real_data):
    annual, abridged = (
        prodemog.link("unitab", real_data / f"legacy/{name}ITA.DOC") for name in ("AMF", "QMF")
    )
    ages = abridged["life_table"]["age"]
    assert_allclose(annual["life_table"]["lx"][ages], abridged["life_table"]["lx"])
    assert annual.summary["e0"] == pytest.approx(abridged.summary["e0"], abs=0.02)


def test_the_printout(cli, file_regression):
    file_regression.check(cli(f"link unitab {SAMPLE} --format legacy").out)


@pytest.mark.parametrize("male_open_age", [70, 100])
def test_a_pair_ends_at_its_lower_open_age_whatever_the_others_reach(male_open_age):
    whole = prodemog.read(SAMPLE)

    def cut(country, sex, open_age):
        table = whole.select(sex=sex).at_ages(whole.ages[whole.ages <= open_age])
        return attrs.evolve(table, labels={"country": [country], "sex": [sex]})

    short = [cut("A", "female", 70), cut("A", "male", male_open_age)]
    long = [cut("B", sex, 100) for sex in ("female", "male")]
    result = prodemog.link("unitab", LifeTable.join(short + long))
    expected = prodemog.link("unitab", SAMPLE).data["life_table"].at_ages(short[0].ages)
    for name in ("life_table", "survivors"):
        assert result[name].groups()[0][1]["age"].tolist() == expected.ages.tolist()
    assert_allclose(result["life_table"].groups()[0][1]["Lx"], expected.Lx[0])
