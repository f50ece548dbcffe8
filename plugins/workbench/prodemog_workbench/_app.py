"""The Flask application: its pages, guards and error pages put together."""

from flask import Flask, render_template
from werkzeug.exceptions import HTTPException

from prodemog_core import ProdemogError, naming_flags

from . import _pages, _result_pages, _start
from ._bench import Bench
from ._guards import MAX_UPLOAD_BYTES, TOO_LARGE, guard
from ._menus import menus
from ._runs import explained
from ._wording import breakable, in_words, with_code


def create_app(port: int) -> Flask:
    """The workbench, for a server on this loopback port."""
    app = Flask(__name__)
    # The pages show each run's command line, and put an error beside the field of its flag.
    app.wsgi_app = naming_flags()(app.wsgi_app)  # type: ignore[method-assign]
    guard(app, port)
    app.extensions["bench"] = Bench()
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.filters.update(in_words=in_words, breakable=breakable, with_code=with_code)
    app.jinja_env.globals.update(menus=menus(), most_bytes=MAX_UPLOAD_BYTES, too_large=TOO_LARGE)
    app.register_blueprint(_pages.pages)
    app.register_blueprint(_result_pages.results)
    app.register_blueprint(_start.start)
    app.register_error_handler(Exception, _error_page)
    return app


def _error_page(error: Exception) -> tuple[str, int]:
    if isinstance(error, HTTPException):
        status = error.code or 500
        message = TOO_LARGE if status == 413 else error.description
        heading = {404: "Nothing is here", 413: "That is too large"}.get(status, error.name)
    else:
        status = 422 if isinstance(error, ProdemogError) else 500
        heading, message = "That could not be done", explained(error)
    return render_template("error.html", heading=heading, message=message), status
