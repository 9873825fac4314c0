"""What each request must pass: the Host rule and, for a download, sign-in."""

import re
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from frontier.jobs.config import Config
from frontier.ui import sign_in
from frontier.ui.serving import internals, offers
from frontier.ui.serving.hosts import Hosts

_FOREIGN = (
    "This Flow Frontier serves only its own machine, and does not know the name in the address. "
    "Open it as localhost, or have its operator add the name to FRONTIER_ALLOWED_HOSTS."
)
_NOT_YOURS = "Sign in to Flow Frontier, and download the file from its page."
# Holds a shared link while its visitor is away at the identity provider.
_LINK_COOKIE, _LINK_SECONDS = "frontier_link", 600
_SCENARIO_ID = re.compile(r"[0-9a-f]{1,64}")


class Gate:
    """ASGI middleware. `config` is None if the settings are faulty; the pages then say so."""

    def __init__(self, app: ASGIApp, config: Config | None) -> None:
        self._app, self._config = app, config
        self._base = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
        self._hosts = _hosts(config, has_sub_path=bool(self._base))

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        request, path = HTTPConnection(scope), scope["path"].removeprefix(self._base)
        # The health route tells nothing, and monitors ask for it under any name.
        if path != "/_stcore/health" and not self._hosts.admit(request.headers):
            return await _refuse(_FOREIGN, scope, receive, send)
        if path.startswith("/media/"):
            if not self._may_download(request, path.removeprefix("/media/")):
                return await _refuse(_NOT_YOURS, scope, receive, send)
            send = _adding(send, {"Cache-Control": "private, no-store"})
        elif self._config and self._config.oidc:
            send = _adding(send, self._link_headers(request, path))
        return await self._app(scope, receive, send)

    def _may_download(self, request: HTTPConnection, name: str) -> bool:
        if self._config is None or not self._config.sign_in:
            return self._config is not None
        account = self._account(request)
        return account is not None and offers.is_for(account.id, name)

    def _account(self, request: HTTPConnection) -> sign_in.Account | None:
        assert self._config is not None
        claims = internals.signed_claims(request.cookies) if self._config.oidc else {}
        return sign_in.identify(self._config, request.headers.getlist, claims)

    def _link_headers(self, request: HTTPConnection, path: str) -> dict[str, str]:
        """Lead a visitor who had to sign in back to the shared link, and not to the home page."""
        cookie = f"{_LINK_COOKIE}={{}}; Max-Age={{}}; Path={self._base}/; HttpOnly; SameSite=Lax"
        asked, kept = request.query_params.get("scenario", ""), request.cookies.get(_LINK_COOKIE)
        if path == "/saved" and _SCENARIO_ID.fullmatch(asked) and not self._account(request):
            return {"Set-Cookie": cookie.format(asked, _LINK_SECONDS)}
        if path == "/oauth2callback" and kept and _SCENARIO_ID.fullmatch(kept):
            link = f"{self._base}/saved?scenario={kept}"
            return {"Set-Cookie": cookie.format("", 0), "Location": link}
        return {}


def _hosts(config: Config | None, *, has_sub_path: bool) -> Hosts:
    address, port = st.get_option("server.address") or "", st.get_option("server.port")
    if config and config.published:
        address, port = config.published
    # Names that the operator has given Streamlit need not be given again.
    origins = (*st.get_option("server.corsAllowedOrigins"), st.get_option("browser.serverAddress"))
    names = [*st.get_option("server.allowedHosts"), *(config.allowed_hosts if config else ())]
    names += [urlsplit(name if "//" in name else f"//{name}").hostname for name in origins]
    allowed = tuple(name.lower() for name in names if name)
    return Hosts(address, port, allowed, for_proxy=has_sub_path or bool(config and config.sign_in))


def _adding(send: Send, headers: dict[str, str]) -> Send:
    """`send`, with `headers` in the response. Only cookies are added to those of the same name."""

    async def sending(message: Message) -> None:
        if message["type"] == "http.response.start":
            present = MutableHeaders(scope=message)
            for name, value in headers.items():
                if name == "Set-Cookie":
                    present.append(name, value)
                else:
                    present[name] = value
        await send(message)

    return sending if headers else send


async def _refuse(why: str, scope: Scope, receive: Receive, send: Send) -> None:
    if scope["type"] == "websocket":
        await send({"type": "websocket.close", "code": 1008})
    else:
        await PlainTextResponse(why, status_code=403)(scope, receive, send)
