"""The parts of the Saved page."""

from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import wraps
from typing import ParamSpec

import streamlit as st

from frontier.jobs import service
from frontier.jobs.storage.drafts import DAYS_KEPT, Summary
from frontier.jobs.storage.saved import LONGEST_NAME, Conflict, Listing, Version
from frontier.model.errors import FrontierError
from frontier.model.scenario import Scenario
from frontier.plots.labels import count
from frontier.ui import download, drafts, shell, sign_in, state, visitor
from frontier.ui.text import literal

_LINK = "scenario"
_CONFLICT, _NEWS = "saving_conflict", "saving_news"
_SHOWN = 25
_LANDINGS = ("network", "defend")

Arguments = ParamSpec("Arguments")


def _explained(part: Callable[Arguments, None]) -> Callable[Arguments, None]:
    @wraps(part)
    def guarded(*args: Arguments.args, **kwargs: Arguments.kwargs) -> None:
        try:
            part(*args, **kwargs)
        except FrontierError as error:
            st.error(literal(str(error)), icon=":material/error:")

    return guarded


@_explained
def follow_link() -> None:
    """Open the scenario that the address names, if it names one."""
    if (scenario_id := st.query_params.get(_LINK)) is not None:
        try:
            # Leaving the page drops the link; a run cut short keeps it.
            listing, scenario = service.shared().saved.open(scenario_id)
            _work_on(scenario, listing.version)
        except FrontierError:
            del st.query_params[_LINK]
            raise


@_explained
def save_form() -> None:
    """Save the working scenario under a name."""
    scenario = state.current()
    with st.form("save"):
        st.subheader("Save your work", anchor=False)
        st.caption(
            f"{_size(len(scenario.network.nodes), len(scenario.network.ids))}, with your settings, "
            "the budget or target that you chose and the comparison. Everyone on this server can "
            "open what you save."
        )
        name = st.text_input("Name", scenario.name, max_chars=max(LONGEST_NAME, len(scenario.name)))
        description = st.text_area("Notes", scenario.description, height=130)
        submitted = st.form_submit_button("Save", type="primary", icon=":material/save:")
    if submitted:
        _save(replace(scenario, name=name, description=description), drafts.origin())
    if news := st.session_state.pop(_NEWS, None):
        st.success(news, icon=":material/check_circle:")
    if _CONFLICT in st.session_state:
        _resolve(*st.session_state[_CONFLICT])


@_explained
def scenario_list() -> None:
    """Every saved scenario, to open, share, download or delete."""
    listings = service.shared().saved.listings()
    st.subheader("On this server", anchor=False)
    if not listings:
        st.info("Nothing is saved yet. Name your work and save it to keep it and to share it.")
        return
    if len(listings) > 5:
        words = st.text_input("Search", placeholder="Name, notes or author").casefold().split()
        listings = [
            item
            for item in listings
            if all(
                word in f"{item.name} {item.description} {item.author}".casefold() for word in words
            )
        ]
        if not listings:
            st.caption("No saved scenario matches.")
    for listing in listings[:_SHOWN]:
        _card(listing)
    if len(listings) > _SHOWN:
        st.caption(
            f"These are the latest {_SHOWN} of {len(listings):,}. Search to find the others."
        )


@_explained
def draft_list() -> None:
    """The unsaved work of this user's other tabs, and edited networks that were replaced."""
    others = service.shared().drafts.others(visitor.key(), visitor.tab())
    st.caption(f"Unsaved work is private to you, and is kept for {DAYS_KEPT} days.")
    if others:
        with st.expander(f"Your other unsaved work ({len(others)})"):
            for summary in others:
                _draft_row(summary)


def _save(scenario: Scenario, seen: Version | None) -> None:
    account = sign_in.account()
    try:
        listing = service.shared().saved.save(
            scenario, author=account.name if account else "", seen=seen
        )
    except Conflict as conflict:
        st.session_state[_CONFLICT] = (conflict.theirs, scenario.name, scenario.description)
    else:
        st.session_state.pop(_CONFLICT, None)
        state.history().open(replace(scenario, name=listing.name), "Rename")
        drafts.set_origin(listing.version)
        st.session_state[_NEWS] = f"Saved as **{literal(listing.name)}**."
    st.rerun()


def _resolve(theirs: Listing, name: str, description: str) -> None:
    mine = replace(state.current(), name=name, description=description)
    st.warning(
        f"Not saved yet: another version of **{literal(theirs.name)}** was {_saved(theirs)}.",
        icon=":material/call_split:",
    )
    with st.container(horizontal=True):
        if st.button("Keep both", type="primary"):
            _save(replace(mine, name=service.shared().saved.free_name(name)), None)
        # The key ties the click to the version that the warning described.
        if st.button("Replace it with mine", key=f"replace {theirs.id} {theirs.revision}"):
            _save(mine, theirs.version)
        st.button("Do not save", on_click=st.session_state.pop, args=(_CONFLICT, None))


@_explained
def _card(listing: Listing) -> None:
    saved = service.shared().saved
    with st.container(border=True, key=f"saved-{listing.id}"):
        st.markdown(f"**{literal(listing.name)}**")
        st.caption(f"{_size(listing.nodes, listing.arcs)} · {_saved(listing)}")
        if listing.description:
            st.text(listing.description[:400] + "…" * (len(listing.description) > 400))
        with st.container(horizontal=True):
            opened = st.button("Open", key=f"open {listing.id}", icon=":material/folder_open:")
            compared = st.button(
                "Compare",
                key=f"compare {listing.id}",
                icon=":material/compare_arrows:",
                help="Pin it beside the scenario that you are working on.",
            )
            with st.popover("Share", icon=":material/link:"):
                st.caption("This link opens the latest saved version, as it was when saved.")
                st.code(f"{st.context.url}?{_LINK}={listing.id}", language=None)
            download.button(
                "Download",
                lambda: saved.file(listing.id)[1],
                file_name="".join(c if c.isalnum() else "_" for c in listing.name) + ".json",
                mime="application/json",
                key=f"download {listing.id}",
                icon=":material/download:",
            )
            with st.popover("Delete", icon=":material/delete:"):
                st.write("Delete it for everyone? This cannot be undone.")
                # A click on a version that has since been replaced finds no such button.
                key = f"delete {listing.id} {listing.revision}"
                deleted = st.button("Delete for everyone", key=key, type="primary")
    if opened:
        latest, scenario = saved.open(listing.id)
        _work_on(state.inheriting_pin(scenario), latest.version)
    if compared:
        state.pin(saved.open(listing.id)[1])
        st.switch_page(shell.page_path("overview"))
    if deleted:
        saved.delete(listing.version)
        st.rerun()


def _draft_row(summary: Summary) -> None:
    store, user = service.shared().drafts, visitor.key()
    st.markdown(
        f"**{literal(summary.name)}** · {count(summary.arcs, 'arc')} · {_when(summary.changed_at)}"
    )
    with st.container(horizontal=True):
        restored = st.button("Restore", key=f"restore {summary.tab}")
        discarded = st.button("Discard", key=f"discard {summary.tab}")
    if restored and (draft := store.get(user, summary.tab)):
        _work_on(draft.scenario, draft.origin)
    if discarded:
        store.discard(user, summary.tab)
        st.rerun()


def _work_on(scenario: Scenario, origin: Version | None) -> None:
    """Open `scenario` exactly as it was kept, on the page where it was last seen."""
    st.session_state.pop(_CONFLICT, None)
    state.history().open(scenario, f"Open {scenario.name}")
    drafts.set_origin(origin)
    network, page = scenario.network, scenario.view.page
    if not (network.sources and network.sinks):
        page = "network"
    st.switch_page(shell.page_path(page if page in _LANDINGS else "overview"))


def _size(nodes: int, arcs: int) -> str:
    return f"{count(nodes, 'node')} and {count(arcs, 'arc')}"


def _saved(listing: Listing) -> str:
    author = f" by {literal(listing.author)}" if listing.author else ""
    return f"saved{author} on {_when(listing.saved_at)}"


def _when(moment: float) -> str:
    behind = timedelta(minutes=st.context.timezone_offset or 0)
    local = datetime.fromtimestamp(moment, UTC) - behind
    return f"{local.day} {local:%b %Y at %H:%M}"
