"""The data files of Stata, SPSS and R, through the libraries of the `statistics` extra."""

import io
import re
import tempfile
import warnings
from pathlib import Path
from typing import Any

import prodemog_core as prodemog

_MARKS = {
    "Stata": rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01\x00",
    "SPSS": rb"\$FL[23]",
    "R": rb"RD[XAB][23]\n|X\n\x00\x00\x00[\x02\x03]",
}


def program_of(start: bytes) -> str | None:
    """The statistics program whose file starts so."""
    return next((name for name, mark in _MARKS.items() if re.match(mark, start)), None)


def frames_of(content: bytes) -> dict[str, Any]:
    """The file's tables by name, as pandas frames."""
    program = program_of(content)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Of classes and encodings that bear on no figure.
            frames = _frames(content, program)
    except ImportError:
        raise prodemog.ProdemogError(
            f"This is a data file of {program}. To read it: pip install 'prodemog[statistics]'."
        ) from None
    except MemoryError:
        raise
    except Exception:  # Each library has errors of its own.
        raise prodemog.ProdemogError(
            f"This data file of {program} is damaged, or holds more than tables. Save it as CSV."
        ) from None
    if not frames:
        raise prodemog.ProdemogError("This file of R holds no data frame or matrix.")
    return frames


def _frames(content: bytes, program: str | None) -> dict[str, Any]:
    import pandas  # type: ignore[import-untyped]

    if program == "Stata":
        return {"": pandas.read_stata(io.BytesIO(content))}
    if program == "SPSS":
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder) / "data.sav").write_bytes(content)
            return {"": pandas.read_spss(path)}
    import rdata

    named = content.startswith(b"RD")
    parsed = rdata.parser.parse_data(content, extension=".rda" if named else ".rds")
    objects = rdata.conversion.convert(parsed)
    found = {}
    for name, each in objects.items() if isinstance(objects, dict) else [("", objects)]:
        if hasattr(each, "to_pandas") and each.ndim <= 2:
            found[str(name)] = each.to_pandas()
        elif isinstance(each, pandas.DataFrame):
            starts_at_one = str(each.index[:1].tolist()) in ("[1]", "['1']")
            numbered = starts_at_one or each.index.dtype.kind == "i"
            found[str(name)] = each.reset_index(drop=True) if numbered else each
    return found
