import numpy as np
import pytest
from scipy import integrate

import prodemog_core as prodemog
from prodemog_core import ProdemogError

AGES = np.array([0, 1, *range(5, 105, 5)])
FINE = np.arange(0, 130, 0.01) + 0.005
HAZARDS = {
    "infection": 0.05 * np.exp(-FINE) + 0.0005,
    "injury": np.full(len(FINE), 0.001),
    "other": 0.00005 * np.exp(0.09 * FINE),
}


def alive(*causes):
    return np.exp(-integrate.cumulative_trapezoid(sum(HAZARDS[c] for c in causes), FINE, initial=0))


def by_cause():
    lived = 1000 * alive(*HAZARDS)
    deaths = {name: np.add.reduceat(lived * h, 100 * AGES) for name, h in HAZARDS.items()}
    exposure, total = np.add.reduceat(lived, 100 * AGES), sum(deaths.values())
    named = {name: deaths[name] for name in ("infection", "injury")}
    return {"age": AGES, "exposure": exposure, "deaths": total, **named}


@pytest.mark.parametrize("no_graduation", [False, True])
def test_gains_agree_with_the_continuous_model(no_graduation):
    summary = prodemog.fit("decrements", by_cause(), no_graduation=no_graduation).summary
    for row in summary:
        others = [name for name in HAZARDS if name != row["cause"]]
        gain = 0.01 * (alive(*others) - alive(*HAZARDS)).sum()
        chance = 0.01 * alive(*HAZARDS) @ HAZARDS[row["cause"]]
        print(no_graduation, row["cause"], gain, row["gain"] - gain, row["probability"] - chance)
        assert row["gain"] == pytest.approx(gain, abs=0.02)
        assert row["probability"] == pytest.approx(chance, abs=3e-4)


def test_a_whole_life_table_may_stand_beside_the_deaths():
    counts = by_cause()
    table = prodemog.fit("life-table", {n: counts[n] for n in ("age", "deaths", "exposure")})
    columns = {name: table["life_table"][name] for name in table["life_table"].columns}
    expected = prodemog.fit("decrements", counts).summary["e0_deleted"]
    for kept in (
        {n: v for n, v in columns.items() if n != "Lx"},
        {n: columns[n] for n in ("age", "mx")},
    ):
        result = prodemog.fit(
            "decrements", kept | {n: v for n, v in counts.items() if n != "exposure"}
        )
        assert result.summary["e0"] == pytest.approx(table.summary["e0"][0])
        assert result.summary["e0_deleted"] == pytest.approx(expected)


def test_sexes_with_their_own_open_ages_and_a_bad_series():
    full = by_cause()
    short = {name: np.append(each[:18], each[18:].sum()) for name, each in full.items()}
    labels = ["0", "1-4", *(f"{age}-{age + 4}" for age in AGES[2:])]
    full["age"], short["age"] = [*labels[:-1], "100+"], [*labels[:18], "85+"]
    parts = {"female": full, "male": short, "both": full | {"injury": 2 * full["deaths"]}}
    columns = {name: np.concatenate([part[name] for part in parts.values()]) for name in full}
    columns["sex"] = np.repeat(list(parts), [len(part["age"]) for part in parts.values()])
    result = prodemog.fit("decrements", columns, causes="injury")
    rows = {row["sex"]: row for row in result.summary}
    assert rows["both"]["problem"] == "'injury' exceeds all deaths at age 0"
    for sex in ("female", "male"):
        alone = prodemog.fit("decrements", parts[sex] | {"sex": [sex] * len(parts[sex]["age"])})
        for name in ("gain", "probability"):
            assert rows[sex][name] == pytest.approx(alone.summary[name][1])
    assert result["causes"]["dx"].sum() == pytest.approx(
        1e5 * np.nansum(result.summary["probability"])
    )


def test_a_cause_without_deaths_gains_nothing_unless_ax_is_graduated():
    data = prodemog.read("sample:usa-1991-neoplasms", "deaths-by-cause").table()
    columns = {name: data[name] for name in data.columns} | {"neoplasms": np.zeros(19)}
    graduated = prodemog.fit("decrements", columns)
    print(graduated.summary["gain"])
    assert "--no-graduation" in graduated.warnings[0]
    plain = prodemog.fit("decrements", columns, no_graduation=True)
    assert plain.summary["gain"] == pytest.approx(0, abs=1e-9) and not plain.warnings


@pytest.mark.parametrize(
    ("change", "options", "words"),
    [
        ({}, {"causes": "injuries"}, "no column 'injuries'.*infection, injury"),
        ({"injury": by_cause()["deaths"]}, {}, "together exceed all deaths"),
        ({"injury": by_cause()["deaths"]}, {"causes": "injury"}, "nobody in the open group"),
    ],
)
def test_impossible_causes_are_refused(change, options, words):
    with pytest.raises(ProdemogError, match=words):
        prodemog.fit("decrements", by_cause() | change, **options)


def users():
    """Constant monthly hazards: 0.01 of pregnancy, 0.03 of removal and 0.05 of being lost."""
    entering = 10_000 * np.exp(-0.09 * np.arange(24))
    months = entering * -np.expm1(-0.09) / 0.09
    leaving = {"pregnancy": 0.01 * months, "removal": 0.03 * months, "censored": 0.05 * months}
    return {"month": np.arange(24) + 1, "entering": entering, **leaving}, months


def test_continuation_has_the_closed_form_of_constant_hazards():
    columns, months = users()
    exposed = {n: columns[n] for n in ("month", "pregnancy", "removal")} | {"exposure": months}
    for given in (columns, exposed, columns | {"total": 0.04 * months}):
        summary, hazards = (
            prodemog.fit("continuation", given, at=18).summary,
            np.array([0.01, 0.03]),
        )
        assert summary["continuation"] == pytest.approx(np.exp(-0.72), abs=3e-4)
        assert summary["net"] == pytest.approx(hazards / 0.04 * -np.expm1(-0.72), abs=3e-4)
        assert summary["gross"] == pytest.approx(-np.expm1(-18 * hazards), abs=3e-4)


def test_a_clinic_that_is_followed_for_less_long_keeps_its_months():
    columns = {name: np.append(each, each[:9]) for name, each in users()[0].items()}
    result = prodemog.fit("continuation", {"clinic": ["A"] * 24 + ["B"] * 9} | columns)
    assert result.summary["problem"][2] == "users are followed for 9 months only; give --at 9"
    assert len(result["months"]) == 2 * 33


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"removal": [5, 9000, *[5] * 22]}, "more users leave than enter in month 2"),
        ({"month": np.arange(24)}, "a row for each month"),
        ({"removal": [*[5] * 3, None, *[5] * 20]}, "missing in month 4"),
        ({"stopped": 0.04 * users()[1]}, "'stopped' is the sum of the other reasons"),
    ],
)
def test_impossible_closures_are_refused(change, words):
    with pytest.raises(ProdemogError, match=words):
        prodemog.fit("continuation", users()[0] | change)


def test_a_full_life_table_beside_the_deaths_is_read_by_its_lx(tmp_path):
    tables = prodemog.read("sample:italy-males-1950-53")
    table, file = tables.table(), tmp_path / "full.csv"
    columns = {
        name: table[name] for name in ("age", "Lx", "lx", "dx", "qx", "mx", "ax", "Tx", "ex")
    }
    columns |= {"deaths": table["dx"], "cancer": table["dx"] / 4}
    rows = (",".join(map(str, row)) for row in zip(*columns.values(), strict=True))
    file.write_text("\n".join([",".join(columns), *rows]))
    (row,) = prodemog.fit("decrements", file).summary
    assert (row["cause"], row["probability"]) == ("cancer", pytest.approx(0.25))
    assert row["e0"] == pytest.approx(tables.e0[0])


def test_a_last_group_that_may_be_closed_is_warned_of():
    counts = {"deaths": [9, 20, 90], "cancer": [1, 5, 20], "exposure": [9000, 4000, 1000]}
    for last, warned in (("70-74", True), ("70+", False)):
        result = prodemog.fit("decrements", {"age": ["0-39", "40-69", last], **counts})
        assert any("taken as open" in each for each in result.warnings) == warned


def test_each_sex_takes_its_own_column_of_a_cause():
    counts = by_cause()
    wide = {"age": AGES}
    for sex, cause in (("male", "injury"), ("female", "infection")):
        named = {"pop": "exposure", "deaths": "deaths", "cause": cause}
        wide |= {f"{name}_{sex}": counts[own] for name, own in named.items()}
    summary = prodemog.fit("decrements", wide).summary
    expected = prodemog.fit("decrements", counts, causes="injury,infection").summary
    assert summary["probability"] == pytest.approx(expected["probability"], rel=1e-3)


def test_rates_alone_serve_and_shares_are_doubted():
    counts = by_cause()
    rates = {"age": AGES} | {n: counts[n] / counts["exposure"] for n in ("deaths", "injury")}
    expected = prodemog.fit("decrements", counts, causes="injury").summary["gain"]
    assert prodemog.fit("decrements", rates).summary["gain"] == pytest.approx(expected)
    shares = counts | {"deaths": counts["deaths"].round(), "injury": np.full(len(AGES), 0.1)}
    assert "shares or rates" in prodemog.fit("decrements", shares, causes="injury").warnings[0]


def test_a_district_with_an_impossible_rate_or_without_its_oldest_is_named():
    columns = {name: np.tile(each, 3)[:-6] for name, each in by_cause().items()}
    columns["district"] = np.repeat(list("ABC"), len(AGES))[:-6]
    columns["exposure"][len(AGES) + 2] = 1
    result = prodemog.fit("decrements", columns, causes="injury")
    assert "per person-year at age 5" in result.summary["problem"][1]
    assert "In C, the last group is taken as open, 70+" in result.warnings[0]


def test_all_who_do_not_enter_the_next_month_have_left():
    columns = users()[0]
    expected = prodemog.fit("continuation", columns).summary["gross"]
    uncensored = {name: each for name, each in columns.items() if name != "censored"}
    assert prodemog.fit("continuation", uncensored).summary["gross"] == pytest.approx(expected)
    alone = prodemog.fit("continuation", columns, reasons="pregnancy").summary["gross"]
    assert alone == pytest.approx(-np.expm1(-0.12), abs=2e-4)


def test_those_who_go_on_are_no_reason_for_stopping():
    columns, months = users()
    exposed = {n: columns[n] for n in ("month", "pregnancy")} | {"exposure": months}
    with pytest.raises(ProdemogError, match="'continuing' holds most"):
        prodemog.fit("continuation", exposed | {"continuing": 0.95 * months})
    usual = {"Lost to follow-up": columns["censored"], "All closures": columns["pregnancy"]}
    assert prodemog.fit("continuation", exposed | usual).summary["reason"].tolist() == ["pregnancy"]
