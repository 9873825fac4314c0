"""Optional sign-in, through Streamlit's OIDC or a header that a proxy sets."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import streamlit as st

from frontier.jobs import service
from frontier.jobs.config import Config


@dataclass(frozen=True, slots=True)
class Account:
    """`id` never changes; `name` is for showing."""

    id: str
    name: str


def account() -> Account | None:
    """Who is signed in, if sign-in is on and anyone is."""
    config = service.shared().config
    return identify(config, st.context.headers.get_all, st.user) if config.sign_in else None


def identify(
    config: Config, header: Callable[[str], list[str]], claims: Mapping[str, Any]
) -> Account | None:
    """Who made a request. `header` gives a header's values, and `claims` are the OIDC token's."""
    if config.user_header:
        values = header(config.user_header)
        # Two values mean that the proxy added its own to the client's instead of replacing it.
        name = values[0].strip() if len(values) == 1 else ""
        return Account(name, name) if name else None
    if config.oidc and claims.get("is_logged_in") is True and claims.get("sub") and _valid(claims):
        name = str(claims.get("name") or claims.get("email") or claims["sub"])
        return Account(f"{claims.get('iss')} {claims['sub']}", name)
    return None


def _valid(claims: Mapping[str, Any]) -> bool:
    """Whether the token has yet to expire. Streamlit's cookie would outlast it by a month."""
    expiry = claims.get("exp")
    return isinstance(expiry, int | float) and time.time() < expiry


def admitted() -> bool:
    """Whether this visitor may see the pages."""
    return not service.shared().config.sign_in or account() is not None


def ask() -> None:
    """The only page of a visitor who is not admitted."""
    st.title("Sign in to Flow Frontier")
    if not service.shared().config.oidc:
        st.info(
            "This server is open to signed-in users only. Open it through your organisation's "
            "sign-in address.",
            icon=":material/lock:",
        )
    elif st.secrets.load_if_toml_exists() and "auth" in st.secrets:
        if st.user.get("is_logged_in"):
            st.write("Your sign-in has expired. Your work is kept: sign in again to go on.")
        st.button("Sign in", type="primary", icon=":material/login:", on_click=st.login)
    else:
        st.error(
            "Sign-in is on, but no identity provider is set up. The server's operator must set "
            "the `FRONTIER_OIDC_*` variables.",
            icon=":material/error:",
        )


def pages() -> list[st.Page]:
    """The account page, where there is something to sign out of."""
    if not service.shared().config.oidc:
        return []
    return [st.Page(_account_page, title="Account", icon=":material/person:", url_path="account")]


def _account_page() -> None:
    st.title("Account")
    if signed_in := account():
        st.text(f"Signed in as {signed_in.name}")
    st.button("Sign out", icon=":material/logout:", on_click=st.logout)
