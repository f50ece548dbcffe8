"""Telling series apart by some of their labels."""

import numpy as np
from numpy.typing import NDArray

from prodemog_core import Data, Table


def labels_without(data: Data, *roles: str) -> Table:
    """The labels of `data`, less those in these `roles`, whatever the file calls them."""
    return data.labels.without(*(data.label_name(role) or role for role in roles))


def rows_alike(labels: Table) -> list[NDArray[np.int_]]:
    """The positions of the rows that share each distinct set of `labels`."""
    return [rows["_row"] for _, rows in labels.beside(_row=np.arange(len(labels))).groups()]
