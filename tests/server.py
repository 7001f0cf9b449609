"""A server of models, which the tests start on loopback."""

import hashlib
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.formats.models.test_models import HEAD, ROWS

MODEL = f"modelname Fetched\n{HEAD}{ROWS}".encode()
HASH = hashlib.sha256(MODEL).hexdigest()
CRUMB, CRUMBS = b"0123456789", 40_000  # as many chunks of 64 kB would pass 2 GiB


@contextmanager
def serving():
    """Its address, and the paths that were asked for."""
    asked, release = [], threading.Event()

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"

        def do_GET(self):
            asked.append(self.path)
            stalls, crumbs = self.path == "/stalls.gfc", self.path == "/crumbs.gfc"
            self.send_response(404 if self.path == "/moved.gfc" else 200)
            self.send_header("Connection", "close")
            if crumbs:
                self.send_header("Transfer-Encoding", "chunked")
                body = b"a\r\n%s\r\n" % CRUMB * CRUMBS + b"0\r\n\r\n"
            else:
                self.send_header("Content-Length", str(10**6 if stalls else len(MODEL)))
                body = bytes(500_000) if stalls else MODEL
            self.end_headers()
            self.wfile.write(body)
            if stalls:
                release.wait(100)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=(0.02,), daemon=True).start()
        yield f"http://127.0.0.1:{running.server_port}", asked
        release.set()
        running.shutdown()
