"""The menus, and each method's form."""

from typing import Any

from flask import Blueprint, abort, current_app, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from prodemog_core import ProdemogError

from ._bench import Bench
from ._checking import WHOLE_FORM, Checked
from ._draft import opening
from ._fields import form_of
from ._menus import Entry, entries, groups, in_tasks, menus
from ._passing import opening_with
from ._posted import posted

pages = Blueprint("pages", __name__)

# Most runs end within this many seconds, and are then shown with no page of progress between.
_PATIENCE = 1.0


def bench() -> Bench:
    """The running application's memory."""
    found: Bench = current_app.extensions["bench"]
    return found


def form_context(checked: Checked) -> dict[str, Any]:
    """What the template of any page with a form needs."""
    entry = checked.draft.entry
    return {
        "entry": entry,
        "menu": entry.menu,
        "form": form_of(checked, bench()),
        "errors": checked.errors,
        "form_error": checked.errors.get(WHOLE_FORM),
    }


@pages.app_context_processor
def results_so_far() -> dict[str, Any]:
    """Every page links to the latest results, once there are some."""
    return {"runs": bench().latest_runs()}


@pages.get("/")
def home() -> str:
    """A place for a file, the four menus, the other methods by task, and the latest results."""
    return render_template("home.html", tasks=in_tasks([g for g in groups() if not g.programs]))


@pages.get("/methods")
def search() -> str:
    """The methods that have all the words of `q`, by task."""
    query = request.args.get("q", "")
    found = [g for g in groups() if all(word in g.words for word in query.lower().split())]
    return render_template("methods.html", tasks=in_tasks(found), query=query)


@pages.get("/menu/<slug>")
def menu(slug: str) -> str:
    """One menu's methods."""
    found = next((menu for menu in menus() if menu.slug == slug), None)
    return render_template("menu.html", menu=found or abort(404, "There is no such menu."))


def entry_named(verb: str, name: str) -> Entry:
    """An installed method, or else the page that says that there is none."""
    return entries().get((verb, name)) or abort(404, "No such method is installed.")


@pages.get("/method/<verb>/<name>")
def form(verb: str, name: str) -> str:
    """A form on its defaults; `use` passes a result's table on to the `input` named."""
    entry = entry_named(verb, name)
    wanted = next((e for e in entry.method.inputs if e.name == request.args.get("input")), None)
    if wanted is None:
        draft = opening(entry)
    else:
        file = bench().find(request.args.get("use", ""))
        file = file or abort(404, "What was to be passed on is not in memory. Compute it again.")
        draft = opening_with(entry, {wanted: [file]}, bench())
    context = form_context(Checked(draft, bench(), complete=False))
    return render_template("method.html", is_passed_on=bool(wanted), **context)


@pages.post("/method/<verb>/<name>")
def submit(verb: str, name: str) -> ResponseReturnValue:
    """Compute, or only bring the form up to date with the data that were chosen."""
    computes = "refresh" not in request.form and "add" not in request.form
    checked = Checked(posted(entry_named(verb, name), bench()), bench(), complete=computes)
    if computes:
        return computed(checked)
    return render_template("method.html", **form_context(checked))


def computed(checked: Checked) -> ResponseReturnValue:
    """Start the run of a complete form, or show the form again with its messages."""
    if not checked.errors:
        try:
            run = bench().start(checked.call(), checked.draft)
        except ProdemogError as error:
            checked.blame(str(error))
        else:
            run.finished.wait(_PATIENCE)
            return redirect(url_for("results.show", key=run.key), 303)
    return render_template("method.html", **form_context(checked)), 422
