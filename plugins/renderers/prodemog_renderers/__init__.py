"""Output formats that serve any result."""

import functools

import prodemog_core as prodemog

from ._catalogue import methods
from ._completion import completion
from ._csv import as_csv
from ._headlines import over_time
from ._options import PictureOptions, picture_options
from ._text import as_text


def _as_json(result: prodemog.Result, options: prodemog.RenderOptions) -> str:
    return result.to_json(options.table)


def _as_picture(format: str, result: prodemog.Result, options: prodemog.RenderOptions) -> bytes:
    from ._charts import picture

    return picture(result, format, picture_options(options))


def _as_figure(result: prodemog.Result, options: prodemog.RenderOptions) -> object:
    from ._charts import figure

    return figure(result, picture_options(options))


def _as_xlsx(result: prodemog.Result, options: prodemog.RenderOptions) -> bytes:
    from ._xlsx import as_xlsx

    return as_xlsx(result, options)


def _as_html(result: prodemog.Result, options: prodemog.RenderOptions) -> str:
    from ._html import as_html

    return as_html(result, options)


_PICTURES = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf"}


@prodemog.hookimpl
def command() -> list[object]:
    return [prodemog.Command("methods", methods), prodemog.Command("completion", completion)]


@prodemog.hookimpl
def assess() -> list[object]:
    return [prodemog.Check("over-time", charts=over_time)]


@prodemog.hookimpl
def render() -> list[object]:
    return [
        prodemog.Renderer(
            name="text",
            summary="Tables to read, shortened where they are long.",
            render=as_text,
            extensions=(".txt",),
            shows_notes=True,
        ),
        prodemog.Renderer(
            name="csv",
            summary="One table, unrounded.",
            render=as_csv,
            extensions=(".csv",),
            media_type="text/csv",
        ),
        prodemog.Renderer(
            name="json",
            summary="Every table, with the options, notes and provenance.",
            render=_as_json,
            extensions=(".json",),
            media_type="application/json",
            shows_notes=True,
        ),
        prodemog.Renderer(
            name="xlsx",
            summary="A workbook with a sheet for each table, and the notes and provenance.",
            render=_as_xlsx,
            extensions=(".xlsx",),
            media_type="application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            shows_notes=True,
        ),
        prodemog.Renderer(
            name="html",
            summary="A report in one file, with charts, tables, notes and provenance.",
            render=_as_html,
            extensions=(".html", ".htm"),
            media_type="text/html",
            options=PictureOptions,
            shows_notes=True,
        ),
        *(
            prodemog.Renderer(
                name=format,
                summary=f"The charts, as {format.upper()}.",
                render=functools.partial(_as_picture, format),
                extensions=(f".{format}",),
                media_type=media_type,
                needs_chart=True,
                figure=_as_figure,
                options=PictureOptions,
            )
            for format, media_type in _PICTURES.items()
        ),
    ]
