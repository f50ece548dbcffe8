"""The library as a notebook's user meets it."""

import doctest
import inspect
import pickle
import re
import subprocess
import sys

import attrs
import numpy as np
import pytest

import prodemog

FUNCTIONS = [name for name in prodemog.__all__ if inspect.isfunction(getattr(prodemog, name))]
CURVES, LAWS = prodemog.installed(prodemog.Curve), prodemog.installed(prodemog.SurvivalLaw)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_gives_its_parameters_and_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    function = getattr(prodemog, name)
    for parameter in inspect.signature(function).parameters:
        assert re.search(rf"`{parameter}\b", function.__doc__), f"{parameter} is not explained"
    names = {**vars(prodemog), "prodemog": prodemog, "np": np, "attrs": attrs}
    example = doctest.DocTestParser().get_doctest(function.__doc__, names, name, None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed


def test_python_m_prodemog_is_the_command():
    done = subprocess.run([sys.executable, "-m", "prodemog", "--version"], capture_output=True)
    assert done.stdout.decode().split() == ["prodemog", prodemog.__version__]


def assert_evaluates_to(result, table, /, **which):
    ages = np.unique(result[table]["age"])
    found = result.evaluate(ages, **which)
    assert found.columns == (*result.summary.labels, "age", "theoretical")
    np.testing.assert_allclose(found["theoretical"], result[table]["theoretical"], rtol=1e-12)


@pytest.mark.parametrize("name", CURVES)
def test_a_curve_evaluates_to_its_theoretical_rates(name):
    limits = {"lower": 9, "upper": 52}
    moved = {key: age for key, age in limits.items() if getattr(CURVES[name], key)} | {"shift": 2}
    for sample, options in (
        ("italy-1960", {}),
        ("italy-1960", moved),
        ("italy-1960", {"legacy_arithmetic": True}),
        ("italy-five-year", {"group_means": True, "year": "1945,1960"}),
    ):
        assert_evaluates_to(prodemog.fit(name, f"sample:{sample}", **options), "rates")


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("shift", [None, -2])
def test_a_law_evaluates_to_its_theoretical_figures(name, shift):
    (example,) = prodemog.methods("fit")[name].example.inputs
    for tables in (example, prodemog.fit("ltan", "sample:italy-males-1950-53")):
        data = tables if isinstance(tables, str) else tables.data["life_table"]
        result = prodemog.fit(name, data, shift=shift)
        assert_evaluates_to(result, "survivors" if LAWS[name].gives == "survivors" else "hazards")
        assert_evaluates_to(result, "survivors", table="survivors")
        assert_evaluates_to(result, "hazards", table="hazards")


def test_evaluating_between_the_ages_and_what_cannot_be_evaluated():
    from scipy.stats import beta

    result = prodemog.fit("beta", "sample:italy-1960")
    a, b, c = (result.summary[name][0] for name in "ABC")
    assert result.evaluate(27.3)["theoretical"] == pytest.approx(c * beta.pdf(27.3, a, b, 10, 45))
    assert_evaluates_to(prodemog.fit("petr", "sample:italy-females"), "survivors")
    for other in (
        pickle.loads(pickle.dumps(result)),
        prodemog.assess("ferpa", "sample:italy-1960"),
    ):
        with pytest.raises(prodemog.ProdemogError, match="Only a curve or a law"):
            other.evaluate([20])


def test_a_figure_is_matplotlibs():
    from matplotlib.figure import Figure

    result = prodemog.fit("life-table", "sample:italy-males-1950-53")
    assert isinstance(result.figure(), Figure) and len(result.figure().axes) == 3
    drawn = result.figure("survivors").axes[0].get_lines()[0].get_ydata()
    np.testing.assert_array_equal(drawn, result["life_table"]["lx"])
    with pytest.raises(prodemog.ProdemogError, match="no chart 'survivor'"):
        result.figure("survivor")


def test_a_notebook_and_print_show_warnings_and_labels_as_text():
    rates = prodemog.Fertility(ages=[20, 25], values=[0.1, 0.2], labels={"place": ["<b>"]})
    result = prodemog.assess("ferpa", rates)
    assert "Warning: The rates cover ages 20 to 29" in str(result)
    assert "Warning: The rates cover" in result._repr_html_()
    for shown in (result, result["rates"], rates):
        assert "<td>&lt;b&gt;</td>" in shown._repr_html_()


@pytest.mark.parametrize(
    ("call", "keyword", "flag"),
    [
        ({"lower": 60}, "`lower` (60) must be below `upper` (55)", "--lower (60) must be below"),
        ({"method": "legacy-search", "total": "free"}, '`total="free"` goes', "--total free goes"),
    ],
)
def test_errors_name_keywords_in_python_and_flags_on_the_command_line(call, keyword, flag, cli):
    with pytest.raises(prodemog.ProdemogError, match=re.escape(keyword)):
        prodemog.fit("beta", "sample:italy-1960", **call)
    words = " ".join(f"--{name} {value}" for name, value in call.items())
    assert flag in cli(f"fit beta sample:italy-1960 {words}").err
