"""PRODEMOG's data files, country codes and printouts."""

import prodemog_core as prodemog


def _render(result: prodemog.Result, options: prodemog.RenderOptions) -> str | bytes:
    from .printouts import printout

    return printout(result)


@prodemog.hookimpl
def render() -> list[object]:
    return [
        prodemog.Renderer(
            name="legacy",
            summary="PRODEMOG's printout, or with --table a PRODEMOG data file.",
            render=_render,
            extensions=(".doc",),
        )
    ]
