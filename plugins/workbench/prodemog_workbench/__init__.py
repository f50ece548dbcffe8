"""A workbench in the browser: every installed method as a form, under PRODEMOG's four menus."""

import prodemog_core as prodemog

from ._command import serve


@prodemog.hookimpl
def command() -> list[object]:
    return [prodemog.Command("serve", serve)]
