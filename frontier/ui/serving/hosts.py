"""Which Host names a server on loopback answers to.

Any web page can point its own name at 127.0.0.1, and so reach a local port as if it were its own
(DNS rebinding). The browser then sends that name with our port, and cannot add a proxy's headers
to the websocket that opens a session. So such a request can be told from a proxy's.
"""

import ipaddress
import socket
from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import urlsplit

_PROXY_HEADERS = (
    "forwarded", "via", "x-forwarded-for", "x-forwarded-host", "x-forwarded-proto", "x-real-ip",
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class Hosts:
    """The rule of a server that browsers reach at `address` and `port`.

    `allowed` are further names, where ``*.example.org`` stands for its subdomains and ``*`` for
    all. A server `for_proxy` has settings that only a shared server needs, such as a sub-path.
    """

    address: str
    port: int
    allowed: tuple[str, ...] = ()
    for_proxy: bool = False

    def admit(self, headers: Mapping[str, str]) -> bool:
        """Whether to answer a request with these headers, whose names are in lower case."""
        if not _is_loopback(self.address):
            return True
        try:
            host = urlsplit(f"//{headers.get('host', 'localhost')}")
            name, port = (host.hostname or "").rstrip("."), host.port
        except ValueError:
            return False
        return self._is_ours(name) or self._came_through_proxy(headers, port)

    def _is_ours(self, name: str) -> bool:
        patterns = ("localhost", "*.localhost", socket.gethostname().lower(), *self.allowed)
        return _as_address(name) is not None or any(
            name.endswith(pattern[1:]) if pattern.startswith("*") else name == pattern
            for pattern in patterns
        )

    def _came_through_proxy(self, headers: Mapping[str, str], port: int | None) -> bool:
        if any(header in headers for header in _PROXY_HEADERS):
            return True
        if port is not None:
            return port != self.port
        # A browser leaves out the port only when it connects to 80 or 443, so not to us.
        browser = headers.get("user-agent", "").startswith("Mozilla/")
        return self.port not in (80, 443) and (browser or self.for_proxy)


def _is_loopback(address: str) -> bool:
    if parsed := _as_address(address):
        return parsed.is_loopback
    return address.lower() == "localhost"


def _as_address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None
