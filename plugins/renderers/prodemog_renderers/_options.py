"""The options of the formats that draw."""

import re

import attrs

import prodemog_core as prodemog
from prodemog_core import ProdemogError, option

_SIZE = re.compile(r"(\d+(?:\.\d+)?)\s*[x×:]\s*(\d+(?:\.\d+)?)\s*(in|cm|mm|)")
_PER_INCH = {"": 1, "in": 1, "cm": 2.54, "mm": 25.4}
_LEAST_INCHES, _MOST_INCHES = 1.5, 60


@attrs.frozen
class PictureOptions(prodemog.RenderOptions):
    """How charts are drawn."""

    title: str | None = option(None, help="A title for the chart; '' for none.", metavar="TEXT")
    size: str | None = option(
        None, help="The picture's width and height: 7x4.5 in inches, or 17x11cm.", metavar="WxH"
    )
    dpi: int = option(130, help="Dots per inch of a picture.", low=30, high=1200)
    highlight: tuple[str, ...] = option(
        (), help="Countries, years or other series to pick out in a chart.", metavar="NAME,.."
    )

    def __attrs_post_init__(self) -> None:
        self.inches()

    def inches(self) -> tuple[float, float] | None:
        """The width and height that were asked for."""
        if self.size is None:
            return None
        found = _SIZE.fullmatch(self.size.strip().lower())
        if not found:
            raise ProdemogError(
                f"--size takes a width and a height, as 7x4.5 or 17x11cm, not '{self.size}'."
            )
        width, height = (float(side) / _PER_INCH[found[3]] for side in found.group(1, 2))
        if min(width, height) < _LEAST_INCHES or max(width, height) > _MOST_INCHES:
            raise ProdemogError(
                f"Each side of --size must be {_LEAST_INCHES} to {_MOST_INCHES} inches, and "
                f"{self.size} is not. It is in inches, or ends in cm or mm; --dpi sets the pixels."
            )
        return width, height


def picture_options(options: prodemog.RenderOptions) -> PictureOptions:
    """The options as given, or with the defaults where a caller knows only `RenderOptions`."""
    if isinstance(options, PictureOptions):
        return options
    return PictureOptions(**attrs.asdict(options))
