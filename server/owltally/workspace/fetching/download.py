"""One download over HTTP or HTTPS, within limits of size and time."""

from __future__ import annotations

import gzip
import http.client
import io
import queue
import ssl
import threading
import time
import urllib.error
import urllib.request
import zlib
from collections.abc import Callable
from typing import IO, NamedTuple, TypeAlias
from urllib.parse import quote, urljoin, urlsplit

from owltally import __version__
from owltally.workspace.units import MAX_BYTES

OnBytes: TypeAlias = Callable[[int, int | None], None]  # so far, and in all if that is known

SECONDS_OF_SILENCE = 30.0
MOST_REDIRECTS = 10
_ACCEPT = (
    "application/rdf+xml, text/turtle;q=0.9, application/owl+xml;q=0.8, text/owl-functional;q=0.8, "
    "text/owl-manchester;q=0.7, text/obo;q=0.6, application/n-triples;q=0.5, "
    "application/ld+json;q=0.4, application/xml;q=0.3, text/plain;q=0.2, */*;q=0.1"
)
_HEADERS = {"Accept": _ACCEPT, "Accept-Encoding": "gzip", "User-Agent": f"owltally/{__version__}"}
_REDIRECTS = (301, 302, 303, 307, 308)
_KEPT = "%/:?#[]@!$&'()*+,;="
_CHUNK = 1 << 16
_SECONDS_BETWEEN_REPORTS = 0.2


class NotFetched(Exception):
    """The message says why, in the user's words."""


class Download(NamedTuple):
    url: str  # after redirects
    data: bytes
    is_whole: bool  # False if the server marked the end only by closing the connection


def is_web_address(url: str) -> bool:
    return url.lower().startswith(("http://", "https://"))


def download(url: str, seconds: float, on_bytes: OnBytes) -> Download:
    """Raises `NotFetched`."""
    transfer, deadline = _Transfer(url), time.monotonic() + seconds
    # In a thread, since no timeout of a socket ends a name lookup, or headers that trickle in.
    threading.Thread(target=transfer.run, daemon=True).start()
    try:
        while (left := deadline - time.monotonic()) > 0:
            try:
                outcome = transfer.outcome.get(timeout=min(left, _SECONDS_BETWEEN_REPORTS))
            except queue.Empty:
                on_bytes(transfer.received, transfer.length)
                continue
            if isinstance(outcome, Download):
                return outcome
            raise outcome
        raise NotFetched(f"it took longer than {seconds:g} s; raise --timeout to wait for it")
    finally:
        transfer.is_abandoned = True


class _Transfer:
    def __init__(self, url: str) -> None:
        self.outcome: queue.SimpleQueue[Download | Exception] = queue.SimpleQueue()
        self.received = 0
        self.length: int | None = None
        self.is_abandoned = False
        self._first = self._url = url

    def run(self) -> None:
        try:
            self.outcome.put(self._followed())
        except (NotFetched, OSError, ValueError, http.client.HTTPException) as error:
            detour = f" (after a redirect to <{self._url}>)" if self._url != self._first else ""
            self.outcome.put(NotFetched(self._cause(error) + detour))
        except Exception as error:
            self.outcome.put(error)

    def _followed(self) -> Download:
        # The default opener would also read files and speak FTP.
        opener = urllib.request.OpenerDirector()
        opener.add_handler(urllib.request.ProxyHandler())
        opener.add_handler(urllib.request.HTTPHandler())
        opener.add_handler(urllib.request.HTTPSHandler())
        opener.add_handler(urllib.request.UnknownHandler())
        for _ in range(MOST_REDIRECTS + 1):
            if not is_web_address(self._url):
                raise NotFetched("only http and https addresses are fetched")
            request = urllib.request.Request(_as_uri(self._url), headers=_HEADERS)
            with opener.open(request, timeout=SECONDS_OF_SILENCE) as response:
                if response.status == 200:
                    self.length = response.length
                    data = _unpacked(self._body(response))
                    return Download(self._url, data, self.length is not None or response.chunked)
                location = response.headers["Location"]
                if response.status not in _REDIRECTS or not location:
                    raise NotFetched(f"the server said {response.status} {response.reason[:80]}")
            self._url = urljoin(self._url, quote(location, _KEPT, encoding="latin-1"))
        raise NotFetched(f"it was redirected more than {MOST_REDIRECTS} times")

    def _body(self, response: IO[bytes]) -> bytes:
        chunks = []
        while not self.is_abandoned:
            if max(self.received, self.length or 0) > MAX_BYTES:
                raise _too_large()
            if not (chunk := response.read(_CHUNK)):
                break
            chunks.append(chunk)
            self.received += len(chunk)
        if self.received < (self.length or 0):
            raise NotFetched(f"it was cut off after {self.received:,} of {self.length:,} bytes")
        return b"".join(chunks)

    def _cause(self, error: object) -> str:
        match error:
            case urllib.error.URLError():
                return self._cause(error.reason)
            case TimeoutError():
                return f"the server sent nothing for {SECONDS_OF_SILENCE:g} s"
            case ssl.SSLCertVerificationError():
                return (
                    f"the server's certificate is not trusted ({error.verify_message}); "
                    "SSL_CERT_FILE names the file of trusted ones"
                )
            case http.client.IncompleteRead():
                return "it was cut off"
            case OSError():
                proxy = urllib.request.getproxies().get(self._url.partition(":")[0].lower())
                reason = (error.strerror or str(error)).lower()
                return f"the connection failed ({reason})" + ("; a proxy is set" if proxy else "")
            case http.client.InvalidURL() | ValueError():
                return f"this is no address that can be fetched ({error})"
            case http.client.HTTPException():
                return "the server's answer is not HTTP"
        return str(error)


def _as_uri(iri: str) -> str:
    parts = urlsplit(iri)
    if not parts.hostname or "@" in parts.netloc:
        raise ValueError("it needs a host, and no user name")
    return parts._replace(
        netloc=parts.netloc.encode("idna").decode(),
        path=quote(parts.path, _KEPT),
        query=quote(parts.query, _KEPT),
        fragment="",
    ).geturl()


def _unpacked(data: bytes) -> bytes:
    """Told by the content: an address that ends in `.gz` is sent with no `Content-Encoding`."""
    for _ in range(2):  # such a file may be packed once more for the journey
        if data.startswith(b"\x1f\x8b"):
            data = _gunzipped(data)
    return data


def _gunzipped(data: bytes) -> bytes:
    chunks, size = [], 0
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            while chunk := stream.read(_CHUNK):
                chunks.append(chunk)
                if (size := size + len(chunk)) > MAX_BYTES:
                    raise _too_large()
    except (EOFError, OSError, zlib.error):
        raise NotFetched("its gzip archive is cut off or damaged") from None
    return b"".join(chunks)


def _too_large() -> NotFetched:
    return NotFetched(f"it is larger than the limit of {MAX_BYTES:,} bytes")
