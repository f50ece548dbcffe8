"""Listening on loopback, and serving until interrupted."""

import logging
import os
import socket
import threading
import webbrowser
from collections.abc import Sequence

from waitress.server import create_server

from prodemog_core import ProdemogError

from ._app import create_app
from ._guards import LOOPBACK, MAX_UPLOAD_BYTES
from ._warnings import divert_warnings


def listen(ports: Sequence[int]) -> socket.socket:
    """A loopback socket on the first of these ports that is free."""
    for port in ports:
        try:
            return socket.create_server((LOOPBACK, port))
        except OSError as error:
            cause = os.strerror(error.errno) if error.errno else str(error)
    raise ProdemogError(
        f"Cannot listen on port {port}: {cause.lower()}. Name another with --port, or leave it out."
    )


def run(listener: socket.socket, open_browser: bool) -> None:
    """Serve the workbench on a socket until Ctrl-C."""
    port = listener.getsockname()[1]
    # A page that asks for several charts at once queues them, which is no cause for a warning.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    divert_warnings()
    server = create_server(
        create_app(port),
        sockets=[listener],
        threads=8,
        ident="prodemog",
        # Up to here the application refuses with a page that explains; above, nothing is received.
        max_request_body_size=4 * MAX_UPLOAD_BYTES,
    )
    address = f"http://{LOOPBACK}:{port}/"
    print(f"The workbench is at {address}\nPress Ctrl-C to stop it.", flush=True)
    if open_browser:
        # A browser that runs in the terminal returns only when it is closed.
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    server.run()
