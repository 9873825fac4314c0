"""How pages get results: from a worker process, with progress, Cancel and Continue."""

import time
import uuid
from collections.abc import Callable
from typing import Any, NoReturn, TypeVar

import streamlit as st

from frontier.engine.sweep.tasks import settled
from frontier.jobs import service
from frontier.jobs.job import Job, Outcome, Viewer
from frontier.jobs.queue import Busy
from frontier.model.network import Network
from frontier.model.results import Frontier
from frontier.model.settings import Settings
from frontier.ui import visitor
from frontier.ui.text import literal

# A job that ends within this many seconds shows no progress at all.
_QUIET = 1.2
_POLL = 0.5
# The page redraws with a tighter frontier this often at first, and less often as a job goes on.
_REDRAW_SOONEST, _REDRAW_LATEST = 1.5, 6.0
# In pixels. A wider message would run on beneath the open Settings that caused it.
ERROR_WIDTH = 720

Result = TypeVar("Result")
_Ask = Callable[[], Job]


def frontier(network: Network, settings: Settings, *, key: str) -> Frontier:
    """The frontier as far as it is known; the app reruns as it tightens.

    `key` names the place on the page: asking there for another frontier stops the earlier job.
    Where there is no frontier to return, this says why and stops the page.
    """
    viewer = _viewer(key)

    def ask() -> Job:
        return service.shared().sweep(network, settings, viewer)

    # The container is there in every state, so that what follows it is never drawn anew.
    with st.container():
        job = _wait(ask, viewer, "Finding first plans", lambda job: job.value is not None)
        outcome = _outcome(job, viewer)  # Read first: a job's value is whole before it is done.
        found: Frontier | None = job.value
        if found is None or outcome is Outcome.INVALID:
            _stop(job, viewer)
        if outcome is None:
            _follow(ask, viewer, found, time.monotonic())
        elif outcome is not Outcome.DONE:
            _offer_to_continue(job, viewer, f"{_count(found)}; the others show a plan and a bound.")
    return found


def call(function: Callable[..., Result], *args: Any, label: str) -> Result:
    """``function(*args)`` from a worker, remembered by content. Do not change the result.

    `function` must be importable by name. If it fails, this says why and stops the page.
    """
    viewer = _viewer(f"call {label}")
    with st.container():
        job = _wait(lambda: service.shared().call(function, args, viewer), viewer, label)
        if job.outcome is not Outcome.DONE:
            _stop(job, viewer)
    result: Result = job.value
    return result


def _viewer(place: str) -> Viewer:
    session = st.session_state.setdefault("solving_session", uuid.uuid4().hex)
    return Viewer(visitor.key(), f"{place} {session}")


def _outcome(job: Job, viewer: Viewer) -> Outcome | None:
    """How the job has ended for this user; another may keep running what this one cancelled."""
    outcome, cancelled = job.outcome, viewer.user in job.cancelled_by
    if outcome in (None, Outcome.CANCELLED):
        # An outdated run of the page can still stop a job. Asking for it again starts it anew.
        return Outcome.CANCELLED if cancelled else None
    return outcome


def _wait(
    ask: _Ask, viewer: Viewer, label: str, enough: Callable[[Job], bool] = lambda _: False
) -> Job:
    """Hold the page until the job has ended or, once its quiet time is over, has `enough`."""
    slot = note = None
    offered = False
    job: Job | None
    while True:
        try:
            job = ask()
        except Busy as busy:
            job, activity = None, literal(str(busy))
        else:
            if not _outcome(job, viewer):
                job.ended.wait(max(job.created + _QUIET - time.monotonic(), 0.0))
            if _outcome(job, viewer) or enough(job):
                if slot is not None:
                    slot.empty()
                return job
            activity = _activity(job, label.rstrip(".…") + "…")
        if note is None:
            slot = st.empty()
            row = slot.container(horizontal=True, vertical_alignment="center")
            note = row.empty()
        # Drawing also lets Streamlit end this run when the user changes something.
        note.caption(f":material/hourglass_top: {activity}")
        if job is None:
            time.sleep(_POLL)
            continue
        if not offered:
            offered = True
            with row:
                _cancel_button(job, viewer, "waiting")
        job.ended.wait(_POLL / 2)


@st.fragment(run_every=_POLL)
def _follow(ask: _Ask, viewer: Viewer, drawn: Frontier, drawn_at: float) -> None:
    try:
        job = ask()
    except Busy:
        st.rerun()
    pause = min(_REDRAW_SOONEST + job.seconds / 10, _REDRAW_LATEST)
    due = time.monotonic() > drawn_at + pause
    if _outcome(job, viewer) or job.value is None or (due and job.value != drawn):
        st.rerun()
    found: Frontier = job.value
    with st.container(horizontal=True, vertical_alignment="center"):
        text = _activity(job, f"Solving for {job.seconds:.0f} s.")
        st.progress(_settled(found) / max(len(found), 1), f"{text} {_count(found)}.")
        _cancel_button(job, viewer, "following")


def _settled(found: Frontier) -> int:
    return sum(settled(point, found.settings) for point in found)


def _count(found: Frontier) -> str:
    proof = not found.settings.gap and found.settings.method != "bisection"
    return f"{_settled(found):,} of {len(found):,} points are {'proven' if proof else 'solved'}"


def _activity(job: Job, working: str) -> str:
    queue = service.shared().queue
    if not queue.warm:
        return "Starting the solver. The first start compiles it, which takes about half a minute."
    if queue.running(job) or time.monotonic() < job.served + _POLL:
        return working
    return "Waiting for a free solver."


def _cancel_button(job: Job, viewer: Viewer, stage: str) -> None:
    # One run may draw several for a place: for each job in turn, and again beside a frontier.
    st.button(
        "Cancel",
        key=f"cancel {viewer.place} {job.key} {stage}",
        icon=":material/stop_circle:",
        on_click=service.shared().queue.cancel,
        args=(job.key, viewer.user),
    )


def _offer_to_continue(job: Job, viewer: Viewer, kept: str) -> None:
    outcome = _outcome(job, viewer)
    with st.container(horizontal=True, vertical_alignment="center"):
        if outcome is Outcome.FAILED:
            st.error(f"{literal(job.message)} {kept}", icon=":material/error:")
        else:
            why = "Stopped at the time limit." if outcome is Outcome.OUT_OF_TIME else "Stopped."
            st.info(f"{why} {kept}", icon=":material/pause_circle:")
        st.button(
            "Continue" if kept else "Try again",
            key=f"continue {viewer.place}",
            icon=":material/play_arrow:",
            on_click=service.shared().queue.resume,
            args=(job.key, viewer.user),
        )


def _stop(job: Job, viewer: Viewer) -> NoReturn:
    if job.outcome is Outcome.INVALID:
        st.error(literal(job.message), icon=":material/error:", width=ERROR_WIDTH)
    else:
        _offer_to_continue(job, viewer, "")
    st.stop()
