"""What people tell a census of their children, their relatives and their marriages."""

from typing import Self

import attrs

from prodemog_core import Field, ProdemogError, Tabulation


class ChildSurvival(Tabulation):
    """Children ever born, and dead or surviving, by the mother's age: as means, or as totals."""

    kind = "children ever born and surviving"
    by_names = ("age of mother", "mother's age", "age of woman")

    parity = Field(
        "Children ever born",
        "children",
        names=(
            *("born", "ever_born", "children_ever_born", "ceb", "mceb", "mean_parity"),
            "hijos_nacidos_vivos",
        ),
    )
    dead = Field(
        "Children who have died",
        "children",
        names=(
            "died",
            "children_dead",
            "dead_children",
            "cd",
            "ced",
            "mean_children_dead",
            "hijos_fallecidos",
        ),
        required=False,
    )
    surviving = Field(
        "Children who are alive",
        "children",
        names=(
            *("alive", "living", "children_surviving", "surviving_children", "cs", "mcs"),
            *("children_alive", "children_living", "mean_children_surviving"),
            "hijos_sobrevivientes",
        ),
        required=False,
    )
    share_dead = Field(
        "Share of the children ever born who have died",
        "proportion",
        names=("proportion_dead", "prop_dead"),
        required=False,
    )
    count = Field(
        "Women, married or not",
        "women",
        names=("women", "n_women", "number_of_women", "no_of_women", "all_women", "mujeres"),
        required=False,
    )
    mean_age = Field("Mean age of mothers at birth", "years", required=False)


class RelativeSurvival(Tabulation):
    """Respondents whose parent, spouse or grandparent is alive or dead, by their own age."""

    kind = "reports of relatives alive and dead"
    by_names = ("age of respondent", "respondent's age")

    alive = Field(
        "Respondents whose relative is alive, as a number or a proportion",
        names=("surviving", "living", "proportion_alive", "proportion_surviving"),
        required=False,
    )
    dead = Field(
        "Respondents whose relative is dead, as a number or a proportion",
        names=("died", "orphaned"),
        required=False,
    )
    mother_alive = Field("Respondents whose mother is alive", required=False)
    mother_dead = Field("Respondents whose mother is dead", required=False)
    father_alive = Field("Respondents whose father is alive", required=False)
    father_dead = Field("Respondents whose father is dead", required=False)
    count = Field("Respondents who know", "people", names=("respondents",), required=False)
    mean_age = Field("Mean age of parents at birth", "years", required=False)

    def by_parent(self) -> Self:
        """Columns such as `father_alive` as series of their own, told apart by a label `parent`."""
        own = {
            parent: {
                state: self.columns[f"{parent}_{state}"]
                for state in ("alive", "dead")
                if f"{parent}_{state}" in self.columns
            }
            for parent in ("mother", "father")
        }
        own = {parent: columns for parent, columns in own.items() if columns}
        if not own:
            return self
        if len(set(map(tuple, own.values()))) > 1 or self.columns.keys() & {"alive", "dead"}:
            raise ProdemogError(
                f"{self.source} must have the same columns for each parent, such as "
                "'mother_alive' and 'father_alive', and no plain 'alive' or 'dead' beside them."
            )
        # One column of mean ages cannot serve two parents.
        kept = ("count", "mean_age") if len(own) == 1 else ("count",)
        common = {name: self.columns[name] for name in kept if name in self.columns}
        parts = []
        for parent, columns in own.items():
            labels = self.labels.beside(parent=parent).as_labels()
            parts.append(attrs.evolve(self, columns=columns | common, labels=labels))
        return self.join(parts)


class NeverMarried(Tabulation):
    """People who have never married, by age: as proportions, or as numbers beside `count`."""

    kind = "people never married"

    single = Field("People never married, as a number or a proportion", names=("never_married",))
    count = Field("People, married or not", "people", names=("women", "men"), required=False)
