"""What several laws share."""

from prodemog_core import Array, Parameter

Guess = tuple[Array | float, ...]

# An abridged table has too few groups for some laws, and no national table follows them closely.
COUNTS = "sample:synthetic-death-counts"


def level(name: str) -> Parameter:
    """The factor of an exponential hazard."""
    return Parameter(name, 0, meaning="Senescent hazard at age 0", unit="per year")


def ageing(name: str) -> Parameter:
    """The exponent of an exponential hazard."""
    return Parameter(name, 0, meaning="Rate of ageing", unit="per year")


def background(name: str) -> Parameter:
    """Makeham's constant, which may be negative."""
    return Parameter(
        name, typical=1e-3, meaning="Hazard that does not depend on age", unit="per year"
    )
