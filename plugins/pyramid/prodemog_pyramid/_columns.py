"""What the columns of the results mean, beyond the shared ones."""

from prodemog_core import Meaning

COLUMNS = {
    "summary.left": Meaning("Who stands on the left"),
    "summary.right": Meaning("Who stands on the right"),
    "left_total": Meaning("Population on the left", "people"),
    "right_total": Meaning("Population on the right", "people"),
    "dissimilarity": Meaning("Index of dissimilarity between the two age distributions", "percent"),
    "left": Meaning("Share of this age on the left", "percent"),
    "right": Meaning("Share of this age on the right", "percent"),
    "left_count": Meaning("Population of this age on the left", "people"),
    "right_count": Meaning("Population of this age on the right", "people"),
    "left_per_year": Meaning("The left bar: the share, or the people, in one year of this age"),
    "right_per_year": Meaning("The right bar: the share, or the people, in one year of this age"),
}
