"""Makes HTTP requests with time-outs and a few retries. Each failure is a one-line SourceError."""

from __future__ import annotations

import io
import os
import re
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cached_property, partial
from queue import Empty, SimpleQueue
from typing import IO, TYPE_CHECKING, NamedTuple

from ... import __version__
from ..errors import SourceError
from .progress import Progress

if TYPE_CHECKING:
    import requests

_DEFAULT_TIMEOUT = 20.0
_RETRY_PAUSES = (0.5, 1.5)
_THROTTLED_PAUSES = (1, 2, 4, 8, 15, 30)  # We wait these seconds after each 429.
_LONGEST_WAIT = 60  # All retries of one request may wait this many seconds in total.
_SLOWEST_BYTES_A_SECOND = 5_000


class Reply(NamedTuple):
    status: int
    headers: dict[str, str]  # The names are in lower case.


class _FailedAttempt(Exception):
    def __init__(self, reason: str, *, retry: bool = False, reply: Reply | None = None) -> None:
        super().__init__(reason)
        self.retry = retry
        self.is_throttled = reply is not None and reply.status == 429
        after = reply.headers.get("retry-after", "") if reply else ""
        self.retry_after = int(after) if re.fullmatch("[0-9]{1,9}", after) else 0


class Client:
    """Fetches URLs for all the sources of one run."""

    def __init__(self, on_wait: Callable[[str], None]) -> None:
        self._on_wait = on_wait
        self.times_throttled = 0  # This counts the requests that got a 429.

    @cached_property
    def _session(self) -> requests.Session:
        import requests  # This import is slow, and is not needed when the cache answers.

        session = requests.Session()
        contact = re.sub("[^!-~]", "", os.environ.get("NISTPUBID_MAILTO", ""))
        agent = f"sphinx-nistpubid/{__version__}"
        session.headers["User-Agent"] = f"{agent} (mailto:{contact})" if contact else agent
        return session

    def get(self, url: str, limit: int, accept: tuple[int, ...]) -> tuple[Reply, bytes]:
        """Return the reply and its body. The arguments are as for `download`."""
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
        """Write the body of the reply to `target`, and retry after a failure that may pass.

        A body of more than `limit` bytes is a failure, and so is a status that is not in `accept`.
        """
        pauses, throttled_pauses = list(_RETRY_PAUSES), list(_THROTTLED_PAUSES)
        name, waited, has_told = without_password(url), 0.0, False
        while True:
            target.seek(0)
            target.truncate()
            try:
                return _Attempt(self._session, url, headers, accept, target, limit).run()
            except _FailedAttempt as failure:
                left = throttled_pauses if failure.is_throttled else pauses
                pause = max(left.pop(0), failure.retry_after) if failure.retry and left else None
                if pause is None or waited + pause > _LONGEST_WAIT:
                    raise SourceError(f"cannot fetch {name}: {failure}") from None
                if failure.is_throttled and not has_told:
                    self._on_wait(f"{name} asks for fewer requests; waiting for up to a minute")
                    self.times_throttled += 1
                    has_told = True
            time.sleep(pause)
            waited += pause


class _Attempt:
    """Runs one request in a thread, which we abandon if it stalls.

    The time-out of `requests` applies to each read, so it cannot stop a server that sends its reply
    very slowly.
    """

    def __init__(
        self,
        session: requests.Session,
        url: str,
        headers: Mapping[str, str],
        accept: tuple[int, ...],
        target: IO[bytes],
        limit: int,
    ) -> None:
        self._timeout = _timeout()
        self._get = partial(session.get, url, headers=headers, timeout=self._timeout, stream=True)
        self._accept, self._target, self._limit = accept, target, limit
        self._deadline = time.monotonic() + self._timeout
        self._was_redirected = self._is_abandoned = False

    def run(self) -> Reply:
        outcomes: SimpleQueue[Reply | Exception] = SimpleQueue()

        def work() -> None:
            try:
                outcomes.put(self._fetch())
            except Exception as error:  # `requests` also lets through errors that are not its own.
                outcomes.put(error)

        threading.Thread(target=work, daemon=True).start()
        outcome: Reply | Exception | None = None
        try:
            while outcome is None and (left := self._deadline - time.monotonic()) > 0:
                with suppress(Empty):
                    # We wait in short steps, because Windows sees Ctrl-C only between them.
                    outcome = outcomes.get(timeout=min(left, 0.5))
        finally:
            self._is_abandoned = True
        if isinstance(outcome, Reply):
            return outcome
        raise self._failure(outcome or TimeoutError())

    def _fetch(self) -> Reply:
        with self._get(hooks={"response": self._note_response}) as response:
            reply = Reply(response.status_code, dict(response.headers.lower_items()))
            if reply.status not in self._accept:
                raise _refusal(reply)
            self._copy_body(response)
            return reply

    def _note_response(self, response: requests.Response, **_: object) -> None:
        self._was_redirected = self._was_redirected or response.is_redirect
        self._deadline = time.monotonic() + self._timeout

    def _copy_body(self, response: requests.Response) -> None:
        length = response.headers.get("Content-Length", "")
        expected = int(length) if re.fullmatch("[0-9]{1,18}", length) else 0
        started, size = time.monotonic(), 0
        with Progress("Downloading", expected) as progress:
            while max(expected, size) <= self._limit:
                data = response.raw.read1(1 << 16, decode_content=True)
                if not data or self._is_abandoned:
                    return
                size += self._target.write(data)
                progress.show(response.raw.tell())
                at_slowest = started + size / _SLOWEST_BYTES_A_SECOND
                self._deadline = min(time.monotonic(), at_slowest) + self._timeout
        raise _FailedAttempt(f"it is larger than {self._limit / 10**9:g} GB")

    def _failure(self, error: Exception) -> _FailedAttempt:
        """Turn an error into a reason in plain words, and decide whether a retry may help."""
        from requests import exceptions
        from urllib3.exceptions import ProtocolError, ReadTimeoutError

        text = without_password(" ".join(str(error).split()))
        if isinstance(error, _FailedAttempt):
            return error
        if isinstance(error, (exceptions.ProxyError, exceptions.InvalidProxyURL)):
            return _FailedAttempt("the proxy cannot be used (see HTTPS_PROXY and HTTP_PROXY)")
        if isinstance(error, (TimeoutError, exceptions.Timeout, ReadTimeoutError)):
            return _FailedAttempt(f"timed out after {self._timeout:g} s (see NISTPUBID_TIMEOUT)")
        if isinstance(error, exceptions.SSLError):
            return _FailedAttempt(
                "the secure connection could not be verified (see REQUESTS_CA_BUNDLE)"
            )
        if isinstance(error, exceptions.ConnectionError):
            return _FailedAttempt("the server cannot be reached", retry=True)
        if isinstance(error, ProtocolError):
            return _FailedAttempt("the download was cut short", retry=True)
        if "CA certificate" in text:
            return _FailedAttempt(f"{text} (see REQUESTS_CA_BUNDLE)")
        # The error's text may quote a password.
        if isinstance(error, ValueError) and "SOCKS" not in text:
            if self._was_redirected:
                return _FailedAttempt("the server redirects to an address that cannot be read")
            return _FailedAttempt("the address cannot be read")
        return _FailedAttempt(text or type(error).__name__)


def without_password(text: str) -> str:
    """Remove the password from each URL, even if it has a slash or an @ that was not escaped."""
    return re.sub(r"(?<=://)(?:[^/\s:]*:(?!\d+/)\S*|[^/\s]*)@", "", text)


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
    return _FailedAttempt(reason, retry=reply.status == 429 or reply.status >= 500, reply=reply)
