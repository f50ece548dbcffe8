import attrs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import prodemog_core as prodemog
from prodemog_core import Fertility, ProdemogError

pytestmark = pytest.mark.usefixtures("with_flags")

ITALY = "sample:italy-1930-1965"
TRANSFORMS = ("force", "double-log", "logit")
EDGES = np.arange(10.0, 56)


def link(rates=ITALY, **options):
    return prodemog.link("parco", rates, **options)


def two_years(rates, ages=EDGES[:-1]):
    return Fertility(ages=ages, values=rates, labels={"year": [2000, 2001]})


def test_the_line_is_the_manuals_regression_on_the_force():
    sums = np.pad(prodemog.read(ITALY).values.cumsum(axis=1), ((0, 0), (1, 0)))
    y = -np.log(2 * np.diff(sums) / (sums[:, 1:] + sums[:, :-1]))
    expected, row = stats.linregress(y[0], y[7]), link(base=1930).summary.rows()[7]
    assert [row[name] for name in ("A", "B", "rr", "A_error", "B_error")] == pytest.approx(
        [
            expected.intercept,
            expected.slope,
            expected.rvalue**2,
            expected.intercept_stderr,
            expected.stderr,
        ]
    )


@pytest.mark.parametrize("transform", TRANSFORMS)
def test_the_base_links_to_itself_and_comes_back_whole(transform):
    rates = np.array([0, 0, 0.001, 0, 0.02, 0.1, 0.2, 0.1, 0, 0.01, 0.001, 0])
    result = link(two_years([rates, rates / 2], np.arange(12, 24)), base=2000, transform=transform)
    assert result.summary["A"] == pytest.approx(0, abs=1e-12)
    assert result.summary["B"] == pytest.approx(1)
    assert result["rates"]["theoretical"] == pytest.approx(result["rates"]["observed"], abs=1e-12)
    assert "2 of 2 series, at ages 12.5, 13.5, 15.5, 20.5, 23.5." in result.notes[0]


@given(st.sampled_from(TRANSFORMS), st.floats(-0.3, 0.3), st.floats(0.8, 1.25), st.floats(0.5, 4))
def test_the_way_back_gives_a_schedule_with_the_link_and_total_asked_for(transform, a, b, tfr):
    options = {"base": 1950, "transform": transform}
    made = prodemog.project("parco", ITALY, parameters={"A": a, "B": b}, tfr=tfr, **options)
    assert made.data["rates"].tfr == pytest.approx(tfr)
    points = link(made.data["rates"], base_file=ITALY, **options)["transformed"]
    # The force at the first age with births is always 2/h, whatever the link.
    points = points.take(np.flatnonzero(np.isfinite(points["observed"]))[1:])
    assert points["observed"] == pytest.approx(a + b * points["base"], abs=1e-6)


def test_a_linked_gompertz_curve_has_the_parameters_of_the_corrected_eq_36():
    def gompertz(beta, gamma):
        return np.diff(beta ** (gamma ** (np.arange(5.0, 150) - 24)))

    base = Fertility(ages=np.arange(5, 149), values=gompertz(0.3, 0.82))
    made = prodemog.project("parco", base, parameters="A=0.2,B=1.1", transform="double-log")
    beta = np.exp(-np.exp(0.2) * (-np.log(0.3)) ** 1.1)
    assert made["rates"]["rate"] == pytest.approx(gompertz(beta, 0.82**1.1), abs=1e-9)


CUMULATED = {
    "gompertz": (lambda x, a, b: a ** (b ** (x - 24)), (0.3, 0.82), (0.2, 0.78)),
    "weibull": (lambda x, a, b: np.exp(-a * (55 - x) ** b), (4e-8, 5.0), (2e-7, 4.6)),
    "logistic": (lambda x, a, b: 1 / (1 + np.exp(-a * x - b)), (0.3, -8.5), (0.35, -9.4)),
    "log-logistic": (lambda x, a, b: 1 / (1 + (x / a) ** -b), (28, 8), (26.5, 9)),
}


@pytest.mark.parametrize(
    ("curve", "transform"),
    [
        *((curve, scale) for curve in ("gompertz", "weibull") for scale in TRANSFORMS[:2]),
        *((curve, "logit") for curve in ("logistic", "log-logistic")),
    ],
)
def test_a_link_from_parameters_is_the_line_between_the_exact_curves(curve, transform):
    formula, *parameters = CUMULATED[curve]
    x = np.arange(10.5, 55 if curve == "weibull" else 90)
    sums = np.array([formula(x, *each) for each in parameters])
    rates = np.array([formula(x + 1e-5, *p) - formula(x - 1e-5, *p) for p in parameters]) / 2e-5
    middle = (x > 20) & (x < 40)
    f, r = rates[:, middle], sums[:, middle]
    y = {"force": r / f, "double-log": -np.log(r), "logit": 1 / r - 1}[transform]
    expected = stats.linregress(*np.log(y))
    row = link(two_years(rates, x), base=2000, transform=transform, curve=curve).summary.rows()[1]
    assert (row["A"], row["B"]) == pytest.approx((expected.intercept, expected.slope), abs=1e-3)


def test_a_base_may_be_another_countrys_with_other_ages():
    italy = prodemog.read(ITALY)
    elsewhere = Fertility(
        ages=np.arange(10, 56),
        values=np.pad(italy.values[:2], ((0, 0), (2, 6))),
        labels={"country": ["A", "B"], "year": [1990, 1990]},
    )
    across = link(base_file=elsewhere, base="country=B,year=1990")
    assert across.summary["B"] == pytest.approx(link(base=1935).summary["B"])
    assert all("only an example" in warning for warning in across.warnings)


def test_a_schedule_that_is_cut_off_is_sent_to_the_other_method():
    italy = prodemog.read(ITALY)
    short = attrs.evolve(italy, ages=italy.ages[:22], values=italy.values[:, :22])
    assert "link truncated" in link(short, base_file=ITALY, base=1930).warnings[0]
    assert "the base cover ages 12.5 to 33.5" in link(base_file=short, base=1930).warnings[0]


def test_series_that_cannot_be_linked_say_why():
    values = [[0.1, 0.2, 0.1, 0.05], [0, 0, 0, 0], [0, 0.1, 0.1, 0]]
    result = link(Fertility(ages=[15, 25, 35, 45], values=values), base="series=1")
    assert result.summary["problem"].tolist() == [
        None,
        "there are no births",
        "fewer than three ages can be compared with the base",
    ]
    assert len(result.data["rates"]) == 1


def test_the_new_schedule_can_be_dated():
    made = prodemog.project("parco", ITALY, year=1960, to_year=1980)
    assert made.data["rates"].labels.rows() == [{"country": "Italy", "year": 1980}]


@pytest.mark.parametrize(
    ("verb", "options", "message"),
    [
        ("link", {}, "Name the base"),
        ("link", {"base": 1930, "base_file": "sample:italy-five-year"}, "fit progr"),
        ("link", {"base": 1930, "curve": "logistic"}, "--transform logit"),
        ("project", {}, "must be one series"),
        ("project", {"base": 1930, "parameters": "B=0"}, "above 0"),
        ("project", {"base": 1930, "parameters": "C=2"}, "no parameter 'C'"),
        ("project", {"base": 1930, "tfr": 25}, "over one birth"),
    ],
)
def test_refusals(verb, options, message):
    with pytest.raises(ProdemogError, match=message):
        prodemog.run(verb, "parco", ITALY, **options)


@pytest.mark.parametrize("transform", TRANSFORMS)
def test_every_hfd_schedule_links_to_one_base(real_data, transform):
    path = real_data / "fertility" / "hfd_asfr1.csv"
    result = link(path, base="country=ITA,year=1960", transform=transform)
    assert not result.summary["problem"].any()
    assert np.median(result.summary["rr"]) > 0.95
    assert result.data["rates"].tfr == pytest.approx(result.summary["tfr"])


def test_the_printout(cli, file_regression):
    printout = cli(f"link parco {ITALY} --base 1930 --format legacy").out
    file_regression.check(printout, encoding="utf-8")


def test_the_chart_of_b_against_a_has_the_statistics_of_b():
    result = prodemog.link("parco", "sample:italy-five-year", base=1930)
    # B is 1, 1.037935 and 1.184213.
    assert result.charts[0].caption == (
        "B: minimum 1.0000, maximum 1.1842, mean 1.0740, standard deviation 0.0794."
    )


def test_one_schedule_with_births_before_the_base_starts_is_warned_of_in_any_batch():
    base = prodemog.Fertility(ages=np.arange(15, 50, 5), values=np.full(7, 0.1))
    values = np.full((50, 8), 0.1)
    values[1:, 0] = 0
    rates = prodemog.Fertility(ages=np.arange(10, 50, 5), values=values)
    assert "the base cover ages 17.5" in prodemog.link("parco", rates, base_file=base).warnings[0]
