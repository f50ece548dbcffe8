"""The contract of a survival law."""

import itertools

import numpy as np

from prodemog_core import Array, LifeTable, SurvivalLaw, fit

_SINGLE_YEARS = np.arange(111.0)
_ABRIDGED = np.array([0.0, 1.0, *range(5, 111, 5)])
# High, middling and low mortality: the adult hazard's level and slope, and q0.
_TRAITS = np.array([[6e-4, 0.07, 0.15], [1e-4, 0.085, 0.04], [1e-5, 0.105, 0.005]])


def _guessed(law: SurvivalLaw) -> Array:
    return np.asarray(law.starts(*_TRAITS.T)[0])


def _own(law: SurvivalLaw, ages: Array) -> Array:
    return ages[(ages >= law.from_age) & (ages <= law.to_age)]


def _clean_tables(law: SurvivalLaw, ages: Array, truth: Array) -> LifeTable:
    """Tables that follow the law over its own ages, and fall to it in one step from birth."""
    own = _own(law, ages)
    if law.gives == "survivors":
        lx = law.at(own[:, None], *truth.T).T
    else:
        lost = law.mean_hazards(own, *truth.T).T * np.diff(own)
        lx = LifeTable.radix * np.exp(-np.pad(lost.cumsum(axis=1), ((0, 0), (1, 0))))
    if own[0] > 0:
        own, lx = np.append(0.0, own), np.pad(lx, ((0, 0), (1, 0)), constant_values=LifeTable.radix)
    return LifeTable.from_lx(own, lx)


class SurvivalLawContract:
    """What every survival law must do. The fixture `law` gives the `SurvivalLaw`."""

    def test_every_guess_lies_within_the_bounds(self, law: SurvivalLaw) -> None:
        for parameter, values in zip(law.parameters, law.starts(*_TRAITS.T).T, strict=True):
            inside = (values > parameter.lower) & (values < parameter.upper)
            assert inside.all(), f"the guess of {parameter.name} is outside its bounds"

    def test_the_guess_gives_a_life_table(self, law: SurvivalLaw) -> None:
        hazards = law.mean_hazards(_own(law, _SINGLE_YEARS), *_guessed(law).T)
        assert np.isfinite(hazards).all(), "the law is not a number at some age"
        assert (hazards > 0).all(), "survivors do not fall at some age"
        if law.gives == "survivors":
            first = law.at(law.from_age, *_guessed(law).T)
            assert ((first > 100) & (first <= LifeTable.radix)).all(), (
                "survivors are out of 100000 born"
            )

    def test_groups_agree_with_single_years(self, law: SurvivalLaw) -> None:
        ages = _own(law, _ABRIDGED)
        yearly = law.mean_hazards(np.arange(ages[0], ages[-1] + 1), *_guessed(law).T)
        expected = [
            yearly[int(start - ages[0]) : int(end - ages[0])].mean(axis=0)
            for start, end in itertools.pairwise(ages)
        ]
        np.testing.assert_allclose(
            law.mean_hazards(ages, *_guessed(law).T),
            expected,
            rtol=1e-4,
            err_msg="the hazard is too rough to be integrated over five years",
        )

    def test_known_parameters_are_recovered(self, law: SurvivalLaw) -> None:
        truth = _guessed(law)
        for ages in (_SINGLE_YEARS, _ABRIDGED):
            result = fit(law, _clean_tables(law, ages, truth))
            assert result.summary["converged"].all(), result.summary["remark"]
            found = result["parameters"]["estimate"].reshape(truth.shape)
            np.testing.assert_allclose(found, truth, rtol=1e-4)

    def test_known_rates_are_recovered_from_counts(self, law: SurvivalLaw) -> None:
        ages = _own(law, _SINGLE_YEARS)
        rates = law.mean_hazards(ages, *_guessed(law).T).T
        deaths = 1e4 * np.column_stack([rates, rates[:, -1]])
        result = fit(law, LifeTable.from_deaths(ages, deaths, np.full_like(deaths, 1e4)))
        np.testing.assert_allclose(result["deaths"]["expected"], 1e4 * rates.ravel(), rtol=1e-4)
