import json

import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Fertility, ProdemogError

pytestmark = pytest.mark.usefixtures("with_flags")

AGES = np.arange(10, 60)


def shifting(years, quantum, r, **labels):
    """Cohorts with the same quantum, whose schedule moves by r years a year."""
    z = (AGES + 0.5 - 30 - r * (np.array(years)[:, None] - 2000)) / 3
    values = quantum * (1 - r) * np.exp(-(z**2) / 2) / (3 * np.sqrt(2 * np.pi))
    return Fertility(ages=AGES, values=values, labels={**labels, "year": years})


def tempo(*parts, **options):
    return prodemog.assess("tempo", *parts, **options)


def test_the_published_figures_for_east_germany(real_data):
    folder = real_data.parent / "population"
    case = json.loads((folder / "known_answers" / "schedules.json").read_text())["cases"][0]
    result = tempo(folder / "data" / "east_germany_asfr_by_order.csv")
    assert result.summary["tfr_adjusted"][1:-1] == pytest.approx(
        case["expected"]["adjusted"], abs=0.002
    )
    assert result["orders"]["tfr_adjusted"].reshape(16, 5)[1:-1] == pytest.approx(
        np.array(case["expected"]["adjusted_by_order"]), abs=0.002
    )


@pytest.mark.parametrize("step", [1, 5])
def test_the_quantum_comes_back_from_a_steady_shift(step):
    years = [2000 + step * k for k in (2, 0, 1, 3)]
    orders = [shifting(years, 0.9, 0.2, order=1), shifting(years, 0.6, -0.1, order=2)]
    result = tempo(*orders, shifting(years, 1.5, 0.1, order="total"))
    assert result.summary["tfr"] == pytest.approx([0.72 + 0.66] * 4)
    assert result.summary["tfr_adjusted"] == pytest.approx([1.5, np.nan, 1.5, np.nan], nan_ok=True)
    assert not result.warnings


def test_a_selected_year_keeps_its_neighbours():
    whole = tempo("sample:synthetic-postponement").summary
    assert whole["tfr_adjusted"][1:-1] == pytest.approx(1.85, abs=0.04)
    assert tempo("sample:synthetic-postponement", year=2007).summary.rows() == whole.rows()[7:8]


def test_doubts_are_voiced():
    years = [2000, 2001, 2002]
    result = tempo(shifting(years, 2, 0.6))
    assert "not by birth order" in result.warnings[0]
    assert "unsure" in result.summary["remark"][1]
    values = [np.roll(shifting([2000], 2, 0).values[0], 2 * k) for k in range(3)]
    row = tempo(Fertility(ages=AGES, values=values, labels={"year": years})).summary.rows()[1]
    assert (row["tfr_adjusted"], row["remark"][-13:]) == (None, "no adjustment")
    gap = tempo(shifting([*years, 2010, 2011], 2, 0.1)).summary
    assert np.isfinite(gap["tfr_adjusted"]).tolist() == [False, True, False, False, False]
    short = tempo(shifting([*years, 2003], 1, 0.1, order=1), shifting(years, 1, 0.1, order=2))
    assert short.summary["problem"][3] == "there are no rates for order 2"


def test_cohorts_are_the_diagonals():
    years, ages = np.arange(1950, 2000), np.arange(15, 50)
    values = (years[:, None] - ages - 1900) / 1000
    result = prodemog.link("cohorts", Fertility(ages=ages, values=values, labels={"year": years}))
    summary, rates = result.summary, result["rates"]
    known = np.isfinite(rates["rate"])
    assert known.sum() == values.size
    assert rates["rate"][known] == pytest.approx((rates["cohort"][known] - 1900) / 1000)
    complete = summary.take(np.isfinite(summary["tfr"]))
    assert complete["cohort"].tolist() == list(range(1935, 1951))
    assert complete["tfr"] == pytest.approx(35 * (complete["cohort"] - 1900) / 1000)


@pytest.mark.parametrize(
    ("years", "born"), [([2000, 2005], 1983), (["2000-2005", "2005-2010"], 1985)]
)
def test_five_year_cohorts_are_named_by_their_middle(years, born):
    periods = Fertility(ages=[15, 20], values=[[0.01, 0.2], [0.3, 0.04]], labels={"year": years})
    cohorts = prodemog.link("cohorts", periods).data["rates"]
    assert cohorts.select(year=born).values.tolist() == [[0.01, 0.04]]


@pytest.mark.parametrize(
    ("verb", "method", "source", "words"),
    [
        ("assess", "tempo", "sample:italy-1960", "three years or more"),
        ("assess", "tempo", Fertility(ages=[15, 20], values=[0.1, 0.1]), "has no years"),
        ("link", "cohorts", "sample:italy-1930-1965", "rates of every year"),
        (
            "link",
            "cohorts",
            Fertility(ages=[15, 20], values=[0.1, 0.1], labels={"cohort": [1950]}),
            "is by cohort",
        ),
    ],
)
def test_refusals(verb, method, source, words):
    with pytest.raises(ProdemogError, match=words):
        prodemog.run(verb, method, source)


def test_years_with_a_total_alone_stand_beside_years_by_order():
    years = list(range(2000, 2008))
    orders = [shifting(years[3:], quantum, 0.1, order=k) for k, quantum in ((1, 0.9), (2, 0.6))]
    result = tempo(shifting(years, 1.5, 0.1, order="total"), *orders)
    assert not any(result.summary["problem"])
    assert result.summary["tfr_adjusted"][[1, 2, 4, 5, 6]] == pytest.approx(1.5)
    assert "its total is adjusted" in result.summary["remark"][1]
    assert result.warnings[0].startswith("Some years' rates are not by birth order")


def test_overlapping_orders_are_noticed_beside_their_total():
    quanta = {"total": 1.5, "1": 0.9, "2": 0.4, "2+": 0.6}
    result = tempo(*(shifting([2000, 2001, 2002], q, 0.1, order=k) for k, q in quanta.items()))
    assert "a TFR of 1.710 against 1.350" in result.warnings[0]
