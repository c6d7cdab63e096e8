"""Runs a real HTTP server on loopback, with replies that a test sets."""

import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


def reply(body=b"", status=200, length=None, **headers):
    """Make a route. A `length` greater than the body's gives a download that is cut short."""
    body = body.encode() if isinstance(body, str) else body

    def respond(handler):
        is_unchanged = "ETag" in headers and handler.headers["If-None-Match"] == headers["ETag"]
        handler.send_response(304 if is_unchanged else status)
        for name, value in headers.items():
            handler.send_header(name.replace("_", "-"), value)
        content = b"" if is_unchanged else body
        handler.send_header("Content-Length", str(length or len(content)))
        handler.end_headers()
        if handler.command != "HEAD":
            handler.wfile.write(content)

    return respond


class Server:
    def __init__(self):
        self.routes = {}
        self.requests = []
        self.closing = threading.Event()
        server = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                server.requests.append(self)
                with suppress(ConnectionError):  # The client may have given up.
                    server.routes.get(self.path, reply("Resource not found.", 404))(self)

            do_HEAD = do_GET

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    @property
    def paths(self):
        return [request.path for request in self.requests]

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self._server.shutdown()
        self._server.server_close()
