"""What people tell a census of their children, their relatives and their marriages."""

from prodemog_core import Field, Tabulation


class ChildSurvival(Tabulation):
    """Children ever born, and dead or surviving, by the mother's age: as means, or as totals."""

    kind = "children ever born and surviving"
    by_names = ("age of mother", "mother's age", "age of woman")

    parity = Field(
        "Children ever born",
        "children",
        names=("born", "ever_born", "children_ever_born", "ceb", "mceb", "mean_parity"),
    )
    dead = Field(
        "Children who have died",
        "children",
        names=("died", "children_dead", "dead_children", "cd", "ced"),
        required=False,
    )
    surviving = Field(
        "Children who are alive",
        "children",
        names=("alive", "living", "children_surviving", "surviving_children", "cs", "mcs"),
        required=False,
    )
    count = Field("Women, married or not", "women", names=("women", "n_women"), required=False)
    mean_age = Field("Mean age of mothers at birth", "years", required=False)


class RelativeSurvival(Tabulation):
    """Respondents whose parent, spouse or grandparent is alive or dead, by their own age."""

    kind = "reports of relatives alive and dead"
    by_names = ("age of respondent", "respondent's age")

    alive = Field(
        "Respondents whose relative is alive, as a number or a proportion",
        names=("surviving", "living"),
        required=False,
    )
    dead = Field(
        "Respondents whose relative is dead, as a number or a proportion",
        names=("died", "orphaned"),
        required=False,
    )
    count = Field("Respondents who know", "people", names=("respondents",), required=False)
    mean_age = Field("Mean age of parents at birth", "years", required=False)


class NeverMarried(Tabulation):
    """People who have never married, by age: as proportions, or as numbers beside `count`."""

    kind = "people never married"

    single = Field("People never married, as a number or a proportion", names=("never_married",))
    count = Field("People, married or not", "people", names=("women", "men"), required=False)
