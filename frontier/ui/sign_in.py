"""Optional sign-in, through Streamlit's OIDC or a header that a proxy sets."""

from dataclasses import dataclass

import streamlit as st

from frontier.jobs import service


@dataclass(frozen=True, slots=True)
class Account:
    """`id` never changes; `name` is for showing."""

    id: str
    name: str


def account() -> Account | None:
    """Who is signed in, if sign-in is on and anyone is."""
    config = service.shared().config
    if config.user_header:
        values = st.context.headers.get_all(config.user_header)
        # Two values mean that the proxy added its own to the client's instead of replacing it.
        name = values[0].strip() if len(values) == 1 else ""
        return Account(name, name) if name else None
    if config.oidc and st.user.get("is_logged_in") is True and st.user.get("sub"):
        name = str(st.user.get("name") or st.user.get("email") or st.user["sub"])
        return Account(f"{st.user.get('iss')} {st.user['sub']}", name)
    return None


def admitted() -> bool:
    """Whether this visitor may see the pages."""
    config = service.shared().config
    return not (config.oidc or config.user_header) or account() is not None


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
        st.button("Sign in", type="primary", icon=":material/login:", on_click=st.login)
    else:
        st.error(
            "Sign-in is on, but no identity provider is set up. The server's operator must set "
            "the `FRONTIER_OIDC_*` variables and start it with `frontier app`.",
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
