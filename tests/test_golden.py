"""`verify` proves what it says: no tolerance is idle, and broken mathematics makes it fail."""

import importlib
import re
from collections import Counter
from decimal import Decimal
from pathlib import Path

import attrs
import pytest

import prodemog_core as prodemog

FIDELITY = Path(__file__).parent.parent / "docs" / "fidelity.md"


@pytest.fixture(scope="module")
def verified():
    cases = prodemog.installed(prodemog.GoldenCase).values()
    return prodemog.verify(*(case.name for case in cases if case.collection == "PRODEMOG"))


def target(row):
    return Decimal(row["pinned"] or row["right"] or row["printed"])


def units_off(row):
    return abs(Decimal(row["computed"]) - target(row)).scaleb(-target(row).as_tuple().exponent)


def test_every_figure_holds(verified):
    assert [row for row in verified["figures"] if not row["holds"]] == []


def test_no_figure_is_allowed_more_than_it_needs(verified):
    for row in verified["figures"]:
        needed = (units_off(row) + Decimal("0.5")).scaleb(target(row).as_tuple().exponent)
        assert Decimal(row["allowed"]) == needed, row


def test_the_labels_mean_what_they_say(verified):
    for row in verified["figures"]:
        misses = Decimal(row["computed"]) != Decimal(row["printed"])
        assert row["to_the_digit"] is not misses, row
        if row["label"] in ("erratum", "differs"):
            assert misses and row["reason"], row
        elif units_off(row) > 1:
            assert row["reason"], row
        if row["case"].startswith(("forq", "models")):
            assert row["label"] != "reproduced", "it comes from calibrated coefficients"


def test_the_report_lists_cases_and_counts_by_label(verified, cli):
    brief, figures = cli("verify"), verified["figures"]
    assert brief.status == 0 and "0.00522" not in brief.out
    for label, count in Counter(figures["label"].tolist()).items():
        assert re.search(rf"^ *{count} {label} ", brief.out, re.MULTILINE)
    assert f"{figures['to_the_digit'].sum()} of {len(figures)} figures match" in brief.out
    assert "0.00522" in cli("verify --figures").out


def scaled(function):
    """The function, wrong by a thousandth."""

    def wrong(*arguments, **keywords):
        found = function(*arguments, **keywords)
        return tuple(1.001 * each for each in found) if isinstance(found, tuple) else 1.001 * found

    return wrong


def off_in(field):
    def spoil(function):
        def wrong(*arguments, **keywords):
            found = function(*arguments, **keywords)
            return attrs.evolve(found, **{field: 1.001 * getattr(found, field)})

        return wrong

    return spoil


def crashing(function):
    return lambda *arguments, **keywords: 1 / 0


def transform(name, field="of"):
    def spoil(transforms):
        own = transforms[name]
        return transforms | {name: attrs.evolve(own, **{field: scaled(getattr(own, field))})}

    return spoil


LOGIT, PARCO = "prodemog_logit._link.TRANSFORMS", "prodemog_parco._link_method.TRANSFORMS"
BREAKS = [
    ("beta-italy-1960", "prodemog_core.least_squares", crashing),
    ("beta-italy-1960", "prodemog_core.least_squares", off_in("values")),
    ("beta-italy-1960", "prodemog_curves._legacy_search._WIDE", lambda grid: grid * 1.001),
    ("beta-italy-1960", "prodemog_curves._legacy_search._FINE", lambda grid: grid * 1.001),
    ("beta-italy-1960", "prodemog_curves._formulas._beta_shapes", scaled),
    ("beta-italy-1932", "prodemog_curves._arithmetic.legacy_gamma", scaled),
    ("togo-1961", "prodemog_curves._estimation.moment_values", scaled),
    ("transforms-italy-1960", PARCO, transform("force")),
    ("transforms-italy-1960", PARCO, transform("double-log")),
    ("transforms-italy-1960", PARCO, transform("logit")),
    ("parco-italy-1930-1945", "prodemog_core.fit_lines", off_in("slope")),
    ("parco-italy-1930-1945", "prodemog_parco._project_method.schedules", scaled),
    ("truncated-italy", "prodemog_parco._completion._double_log", scaled),
    ("truncated-italy", "prodemog_parco._completion._recent_level", scaled),
    ("logit-italy-males-1950-53", LOGIT, transform("logit")),
    ("logit-italy-males-1950-53", LOGIT, transform("force")),
    ("logit-italy-females", LOGIT, transform("resistance")),
    ("logit-italy-females", "prodemog_core.fit_lines", off_in("slope")),
    ("logit-italy-females", "prodemog_parafuso.linked_parameters", scaled),
    ("logit-italy-females", "prodemog_parafuso._method.linked_parameters", scaled),
    ("petr-italy-1970-72", "prodemog_parafuso._fixed_points.fixed_points", scaled),
    ("petr-italy-1970-72", "prodemog_parafuso._fixed_points.observed_peak", scaled),
    ("forq-females-1975", "prodemog_models._relations.resistances", scaled),
    ("forq-females-1985", "prodemog_models._relations.resistances", scaled),
    ("forq-females-1985", "prodemog_parafuso._table._years_lived", scaled),
    ("models-table-18", "prodemog_models._relations.LAST_LINEAR_Q0", lambda q0: 2 * q0),
    ("surface-italy-1914", "prodemog_surface._project_method.shape_from", scaled),
]


@pytest.mark.parametrize(("case", "name", "spoil"), BREAKS)
def test_broken_mathematics_fails(case, name, spoil, cli, monkeypatch):
    module, _, attribute = name.rpartition(".")
    monkeypatch.setattr(name, spoil(getattr(importlib.import_module(module), attribute)))
    outcome = cli("verify", case)
    assert outcome.status == 1 and "FAILS" in outcome.out
    # The stand-in must have computed wrong figures, not broken down for a reason of its own.
    assert ("Error: " in outcome.out) == (spoil is crashing)


def test_each_of_prodemogs_cases_is_broken_once(verified):
    assert {case for case, *_ in BREAKS} == set(verified.summary["case"].tolist())


def test_fidelity_names_the_programs_that_are_not_exercised():
    text = FIDELITY.read_text("utf-8").split("## What `verify` does not exercise")[1].split("##")[0]
    exercised = {"CURVES", "PARCO", "LOGIT", "PETR", "PARAFUSO", "MODELS", "FORQ"}
    methods = (each for verb in prodemog.VERBS for each in prodemog.methods(verb).values())
    programs = {name for each in methods for name in each.program.split(", ") if name}
    assert [name for name in programs - exercised if name not in text] == []
