"""Perrin and Sheps' renewal process. Time is in whole months, and exposure starts in month 0."""

import attrs
import numpy as np

from prodemog_core import Array


@attrs.frozen(eq=False)
class Process:
    """The `chances` of abortion, stillbirth and live birth, and the months that each `lasts`.

    Those run from conception to renewed exposure. A birth comes `gestation` months into its own.
    """

    fecundability: float
    chances: Array
    lasts: Array
    gestation: int

    def intervals(self) -> dict[str, float]:
        """The means and variances of the waits between events."""
        wait = (1 - self.fecundability) / self.fecundability
        wait_variance, live = wait / self.fecundability, self.chances[-1]
        # Before a birth come a geometric number of losses, each with its own wait.
        losses, cycles = self.chances[:-1] / live, wait + self.lasts[:-1]
        lost, lost_squared = losses @ cycles, losses @ (cycles**2 + wait_variance)
        lasts = self.chances @ self.lasts
        return {
            "wait": wait,
            "first_interval": self.gestation + wait + lost,
            "birth_interval": self.lasts[-1] + wait + lost,
            "birth_interval_variance": wait_variance + lost_squared + lost**2,
            "pregnancy_interval": wait + lasts,
            "pregnancy_interval_variance": wait_variance + self.chances @ (self.lasts - lasts) ** 2,
        }

    def events(self, months: int) -> tuple[Array, Array]:
        """The expected conceptions and births in each of the months 0 ... `months`."""
        conceptions, exposed = np.zeros(months + 1), 1.0
        for month in range(months + 1):
            began = month - self.lasts.astype(int)
            exposed += self.chances[began >= 0] @ conceptions[began[began >= 0]]
            conceptions[month] = self.fecundability * exposed
            exposed -= conceptions[month]
        births = np.pad(self.chances[-1] * conceptions, (self.gestation, 0))[: months + 1]
        return conceptions, births


def asymptotic_count(months: int, first: float, interval: float, variance: float) -> float:
    """The paper's approximation to the events within a long span."""
    return (months - first) / interval + 0.5 + variance / (2 * interval**2)
