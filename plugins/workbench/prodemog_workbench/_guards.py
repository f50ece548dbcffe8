"""What keeps other sites, open in the same browser, away from the workbench."""

from flask import Flask, Response, abort, request

LOOPBACK = "127.0.0.1"
MAX_UPLOAD_BYTES = 64 * 2**20
TOO_LARGE = (
    f"The workbench takes up to {MAX_UPLOAD_BYTES // 2**20} MiB at a time. "
    "Give a larger file to the command line."
)

_PAGE_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
# A chart styles itself inline. Like any file made from users' data, it may run and load nothing.
FILE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"
_HEADERS = {
    "Content-Security-Policy": _PAGE_POLICY,
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    # With "no-referrer", browsers would send "Origin: null" with the workbench's own forms.
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Cache-Control": "private, no-cache",
}


def guard(app: Flask, port: int) -> None:
    """Make an application answer its own pages alone, and cap what it receives."""
    names = (LOOPBACK, "localhost")
    hosts = {f"{name}:{port}" for name in names} | set(names if port == 80 else ())
    app.config.update(MAX_CONTENT_LENGTH=MAX_UPLOAD_BYTES, MAX_FORM_MEMORY_SIZE=MAX_UPLOAD_BYTES)

    @app.before_request
    def refuse_strangers() -> None:
        # A site can point a name of its own at this computer, but the Host header then shows it.
        host = request.headers.get("Host", "").lower()
        if host not in hosts:
            abort(_refusal(f"The workbench answers at http://{LOOPBACK}:{port}/ alone."))
        if request.headers.get("Origin", f"http://{host}") != f"http://{host}" or _is_foreign():
            abort(_refusal("The workbench takes no requests from other sites."))

    @app.after_request
    def add_headers(response: Response) -> Response:
        for name, value in _HEADERS.items():
            response.headers.setdefault(name, value)
        return response


def _is_foreign() -> bool:
    """Whether another site made the request. A link that the user follows is let through."""
    if request.headers.get("Sec-Fetch-Site", "none") in ("none", "same-origin"):
        return False
    return request.method != "GET" or request.headers.get("Sec-Fetch-Dest") != "document"


def _refusal(reason: str) -> Response:
    return Response(f"{reason}\n", 403, mimetype="text/plain")
