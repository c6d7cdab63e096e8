"""HTTP with time-outs and bounded retries. Every failure becomes a one-line SourceError."""

from __future__ import annotations

import io
import os
import re
import time
from collections.abc import Mapping
from functools import cached_property
from typing import IO, TYPE_CHECKING, NamedTuple

from ... import __version__
from ..errors import SourceError
from .progress import Progress

if TYPE_CHECKING:
    import requests

_DEFAULT_TIMEOUT = 20.0
_RETRY_PAUSES = (0.5, 1.5)
_LONGEST_RETRY_AFTER = 10
# A time-out for each read does not stop a server that trickles.
_SLOWEST_BYTES_A_SECOND = 5_000


class Reply(NamedTuple):
    status: int
    headers: dict[str, str]  # with lower-case names


class _FailedAttempt(Exception):
    def __init__(self, reason: str, *, retry: bool = False, retry_after: int = 0) -> None:
        super().__init__(reason)
        self.retry = retry and retry_after <= _LONGEST_RETRY_AFTER
        self.retry_after = retry_after


class Client:
    @cached_property
    def _session(self) -> requests.Session:
        import requests  # slow to import, and not needed when the cache answers

        session = requests.Session()
        contact = re.sub("[^!-~]", "", os.environ.get("NISTPUBID_MAILTO", ""))
        agent = f"sphinx-nistpubid/{__version__}"
        session.headers["User-Agent"] = f"{agent} (mailto:{contact})" if contact else agent
        return session

    def get(self, url: str, limit: int, accept: tuple[int, ...]) -> tuple[Reply, bytes]:
        body = io.BytesIO()
        return self.download(url, body, limit, accept, {}), body.getvalue()

    def download(
        self,
        url: str,
        target: IO[bytes],
        limit: int,
        accept: tuple[int, ...],
        headers: Mapping[str, str],
    ) -> Reply:
        pauses = list(_RETRY_PAUSES)
        while True:
            target.seek(0)
            target.truncate()
            try:
                return self._attempt(url, target, limit, accept, headers)
            except _FailedAttempt as failure:
                if not (failure.retry and pauses):
                    raise SourceError(f"cannot fetch {without_password(url)}: {failure}") from None
                time.sleep(max(pauses.pop(0), failure.retry_after))

    def _attempt(
        self,
        url: str,
        target: IO[bytes],
        limit: int,
        accept: tuple[int, ...],
        headers: Mapping[str, str],
    ) -> Reply:
        import requests
        import urllib3

        timeout = _timeout()
        try:
            with self._session.get(url, headers=headers, timeout=timeout, stream=True) as response:
                reply = Reply(response.status_code, dict(response.headers.lower_items()))
                if reply.status not in accept:
                    raise _refusal(reply)
                _copy_body(response, target, limit, timeout)
                return reply
        except (requests.Timeout, urllib3.exceptions.ReadTimeoutError):
            raise _FailedAttempt(f"timed out after {timeout:g} s (see NISTPUBID_TIMEOUT)") from None
        except requests.exceptions.SSLError:
            raise _FailedAttempt("the secure connection could not be verified") from None
        except requests.ConnectionError:
            raise _FailedAttempt("the server cannot be reached", retry=True) from None
        except urllib3.exceptions.ProtocolError:
            raise _FailedAttempt("the download was cut short", retry=True) from None
        except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
            raise _FailedAttempt(" ".join(str(error).split())) from None


def without_password(url: str) -> str:
    return re.sub(r"(?<=://)[^/@]*@", "", url)


def _timeout() -> float:
    setting = os.environ.get("NISTPUBID_TIMEOUT")
    if not setting:
        return _DEFAULT_TIMEOUT
    if not re.fullmatch(r"\d{1,6}(\.\d+)?", setting) or not float(setting):
        raise SourceError(f"NISTPUBID_TIMEOUT must be a number of seconds, not {setting!r}")
    return float(setting)


def _refusal(reply: Reply) -> _FailedAttempt:
    reason = f"the server answered {reply.status}"
    if reply.status == 429:
        reason += " (too many requests); try again later"
    retry_after = reply.headers.get("retry-after", "")
    return _FailedAttempt(
        reason,
        retry=reply.status == 429 or reply.status >= 500,
        retry_after=int(retry_after) if re.fullmatch("[0-9]{1,9}", retry_after) else 0,
    )


def _copy_body(response: requests.Response, target: IO[bytes], limit: int, timeout: float) -> None:
    length = response.headers.get("Content-Length", "")
    expected = int(length) if re.fullmatch("[0-9]{1,18}", length) else 0
    started = time.monotonic()
    with Progress("Downloading", expected) as progress:
        while expected <= limit and (data := response.raw.read1(1 << 16, decode_content=True)):
            target.write(data)
            progress.show(response.raw.tell())
            if target.tell() > limit:
                break
            if time.monotonic() - started > timeout + target.tell() / _SLOWEST_BYTES_A_SECOND:
                raise _FailedAttempt("timed out, as the server sends too slowly")
    if max(expected, target.tell()) > limit:
        raise _FailedAttempt(f"it is larger than {limit / 10**9:g} GB")
