"""Serve dist/ to this machine alone, and open the page: `python -m tools.web.serve [PORT]`."""

from __future__ import annotations

import argparse
import threading
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, ClassVar

from ..build_plugin import ROOT


class Handler(SimpleHTTPRequestHandler):
    # Windows may have another type on record, and a browser runs a module only under this one.
    extensions_map: ClassVar[dict[str, str]] = {".js": "text/javascript"}  # type: ignore[misc]

    def log_message(self, format: str, *args: Any) -> None:
        pass


@contextmanager
def serving(folder: Path, port: int = 0, handler: type[Handler] = Handler) -> Iterator[str]:
    """Gives the folder's address."""
    with ThreadingHTTPServer(("127.0.0.1", port), partial(handler, directory=str(folder))) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Serve the web page, and open it.")
    parser.add_argument("port", nargs="?", type=int, default=8000)
    port = parser.parse_args().port
    try:
        with serving(ROOT / "dist", port) as address, suppress(KeyboardInterrupt):
            print(f"The page is at {address}web/ until you press Ctrl+C.", flush=True)
            webbrowser.open(f"{address}web/")
            threading.Event().wait()
    except OSError as error:
        parser.exit(1, f"Cannot serve on port {port}: {error.strerror}. Try make serve PORT={port + 1}\n")
