"""Serves NIST's feed, Crossref's records and the library's list on loopback, from NIST's data."""

import gzip
import json
from functools import cache
from urllib.parse import quote

from .server import reply

# Crossref's own limit would make a test slow.
_NO_RATE_LIMIT = {"x_rate_limit_limit": "999999", "x_rate_limit_interval": "1s"}


def route_of(doi):
    return "/works/" + quote(doi, safe="")


def work_reply(work):
    body = {"status": "ok", "message-type": "work", "message": work}
    return reply(json.dumps(body), **_NO_RATE_LIMIT)


@cache
def crossref_works(corpus):
    """Map each DOI, in lower case, to the work that Crossref has for it."""
    with gzip.open(corpus / "crossref" / "works.jsonl.gz") as lines:
        return {work["DOI"].lower(): work for work in map(json.loads, lines)}


class Routes(dict):
    """The routes of a server. Any path that has no route is taken for a question to Crossref."""

    def __init__(self, works):
        super().__init__()
        self._works = {route_of(doi).lower(): work for doi, work in works.items()}

    def get(self, path, _=None):
        if path in self:
            return self[path]
        if work := self._works.get(path.lower()):
            return work_reply(work)
        return reply("Resource not found.", 404, **_NO_RATE_LIMIT)


def serve(server, feed, library, works):
    """Serve the three sources. Return the environment variables that lead to them."""
    server.routes = Routes(works)
    server.routes["/csrc"] = reply(feed, ETag='"1"')
    server.routes["/library"] = reply(library, ETag='"1"')
    return {
        "NISTPUBID_CSRC_URL": f"{server.url}/csrc",
        "NISTPUBID_CROSSREF_URL": server.url,
        "NISTPUBID_LIBRARY_URL": f"{server.url}/library",
    }


def serve_corpus(server, corpus):
    """Serve NIST's real data as `serve` does."""
    files = (corpus / "pubs-export.zip", corpus / "allrecords-MODS.xml.gz")
    return serve(server, *(file.read_bytes() for file in files), crossref_works(corpus))
