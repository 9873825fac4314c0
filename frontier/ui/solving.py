"""How pages get results: from a worker process, with progress, Cancel and Continue."""

import time
import uuid
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Generic, TypeVar

import streamlit as st

from frontier.engine.sweep.tasks import settled
from frontier.jobs import service
from frontier.jobs.job import Job, Outcome, Viewer
from frontier.jobs.queue import Busy
from frontier.model.budgets import AUTO
from frontier.model.network import Network
from frontier.model.results import Frontier
from frontier.model.settings import Settings
from frontier.ui import sign_in, visitor
from frontier.ui.text import literal

# A job that ends within this many seconds shows no progress at all.
_QUIET = 1.2
# A page waits this long for a job that it can do without.
_GLANCE = 0.3
_POLL = 0.5
# The page redraws with a tighter frontier this often at first, and less often as a job goes on.
_REDRAW_SOONEST, _REDRAW_LATEST = 1.5, 6.0
# In pixels. A wider message would run on beneath the open Settings that caused it.
ERROR_WIDTH = 720

Result = TypeVar("Result")
_Ask = Callable[[], Job]
# How much of a job is done, from 0 to 1, and the same in words with no full stop.
_Progress = Callable[[Job], tuple[float, str]]


@dataclass(frozen=True, slots=True)
class Partial(Generic[Result]):
    """What a job has found so far, if anything, and whether that is all."""

    value: Result | None
    done: bool


def frontier(network: Network, settings: Settings, *, key: str) -> Frontier:
    """The frontier as far as it is known; see `watch`. No budgets means steps, if few."""
    request = _sweep(network, settings)
    return watch(request, key=key, label="Finding first plans", progress=_points_settled)


def aside(network: Network, settings: Settings, *, key: str, of: str) -> Frontier | None:
    """As `frontier`, for one that the page can do without. `of` names it: "pinned version".

    An `InputError` is left to the caller.
    """

    def progress(found: Frontier) -> tuple[float, str]:
        share, phrase = _points_settled(found)
        return share, f"In the {of}, {phrase}"

    job, found = _watch(_sweep(network, settings), key, f"Solving the {of}", progress)
    if job.error:
        raise job.error.with_traceback(None)
    if found is None:
        _explain(job, _viewer(key))
    return found


def _sweep(network: Network, settings: Settings) -> service.Request:
    settings = replace(settings, budgets=settings.budgets or AUTO)
    return partial(service.shared().sweep, network, settings)


def watch(
    job_for: service.Request,
    *,
    key: str,
    label: str,
    progress: Callable[[Result], tuple[float, str]],
) -> Result:
    """A job's value as far as it is known; the app reruns as it improves.

    `key` names the place on the page: asking there for another job stops the earlier one. `label`
    shows until there is a value, and `progress` then gives the share that is done and a phrase,
    such as "3 of 9 points are proven". Where there is no value, this says why and stops the page.
    """
    job, found = _watch(job_for, key, label, progress)
    if found is None:
        _explain(job, _viewer(key))
        st.stop()
    return found


def _watch(
    job_for: service.Request, key: str, label: str, progress: Callable[[Result], tuple[float, str]]
) -> tuple[Job, Result | None]:
    viewer = _viewer(key)
    ask = partial(job_for, viewer)
    # The container is there in every state, so that what follows it is never drawn anew.
    with st.container():
        job = _wait(ask, viewer, label, lambda job: job.value is not None)
        outcome = _outcome(job, viewer)  # Read first: a job's value is whole before it is done.
        found: Result | None = job.value
        if found is None or outcome is Outcome.INVALID:
            return job, None
        st.session_state[f"running {key}"] = outcome is None
        if outcome is None:
            _follow(ask, viewer, lambda job: progress(job.value), found, time.monotonic())
        elif outcome is not Outcome.DONE:
            kept = f"{progress(found)[1]}; the others show a plan and a bound."
            _offer_to_continue(job, viewer, kept)
    return job, found


def running(key: str) -> bool:
    """Whether the value that `watch` last gave under `key` may still improve."""
    return bool(st.session_state.get(f"running {key}"))


def background(
    function: Callable[..., Result], *args: Any, key: str, label: str
) -> Partial[Result]:
    """What ``function(*args, report)`` has found so far; the app reruns as it reports more.

    The page goes on whatever happens. `ReportingJob` describes `report`, and `watch` `key`.
    """
    request = service.shared().reporting(function, args)
    return alongside(request, key=key, label=label, glance=_GLANCE)


def alongside(job_for: service.Request, *, key: str, label: str, glance: float = 0) -> Partial[Any]:
    """As `background`, for any job. The page waits until the job is `glance` seconds old."""
    viewer = _viewer(key)
    ask = partial(job_for, viewer)

    def progress(job: Job) -> tuple[float, str]:
        return job.share, label.rstrip(".…")

    with st.container():
        try:
            job = ask()
        except Busy:
            _follow(ask, viewer, progress, None, time.monotonic())
            return Partial(None, done=False)
        job.ended.wait(max(job.created + glance - time.monotonic(), 0.0))
        outcome, found = _outcome(job, viewer), job.value
        if outcome is None:
            _follow(ask, viewer, progress, found, time.monotonic())
        elif outcome is Outcome.INVALID:
            _explain(job, viewer)
        elif outcome is not Outcome.DONE:
            _offer_to_continue(job, viewer, f"{label.rstrip('.…')}: {job.share:.0%} done.")
    return Partial(found, done=outcome is Outcome.DONE)


def call(function: Callable[..., Result], *args: Any, label: str, raising: bool = False) -> Result:
    """``function(*args)`` from a worker, remembered by content. Do not change the result.

    `function` must be importable by name. If it fails, this says why and stops the page; with
    `raising`, an `InputError` is left to the caller.
    """
    viewer = _viewer(f"call {label}")
    with st.container():
        job = _wait(partial(service.shared().call(function, args), viewer), viewer, label)
        if raising and job.error:
            raise job.error.with_traceback(None)
        if job.outcome is not Outcome.DONE:
            _explain(job, viewer)
            st.stop()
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
def _follow(ask: _Ask, viewer: Viewer, progress: _Progress, drawn: Any, drawn_at: float) -> None:
    if not sign_in.admitted():  # A fragment runs without the shell, which checks this.
        st.rerun()
    try:
        job = ask()
    except Busy as busy:
        st.caption(f":material/hourglass_top: {literal(str(busy))}")
        return
    pause = min(_REDRAW_SOONEST + job.seconds / 10, _REDRAW_LATEST)
    due, lost = time.monotonic() > drawn_at + pause, job.value is None and drawn is not None
    if _outcome(job, viewer) or lost or (due and _differs(job.value, drawn)):
        st.rerun()
    if time.monotonic() < job.created + _QUIET:
        return
    share, phrase = progress(job)
    with st.container(horizontal=True, vertical_alignment="center"):
        text = _activity(job, f"Solving for {job.seconds:.0f} s.")
        st.progress(min(max(share, 0.0), 1.0), f"{text} {phrase}.")
        _cancel_button(job, viewer, "following")


def _differs(value: Any, drawn: Any) -> bool:
    try:
        return bool(value != drawn)
    except ValueError:  # Arrays have no one answer.
        return value is not drawn


def _points_settled(found: Frontier) -> tuple[float, str]:
    done = sum(settled(point, found.settings) for point in found)
    proof = not found.settings.gap and found.settings.method_facts.proves
    phrase = f"{done:,} of {len(found):,} points are {'proven' if proof else 'solved'}"
    return done / max(len(found), 1), phrase


def _activity(job: Job, working: str) -> str:
    queue = service.shared().queue
    if not queue.warm:
        return "Starting the solver. The first start compiles it, which takes about half a minute."
    if queue.compiling(job):
        return "Compiling a solver at its first use, which takes up to a minute."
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


def _explain(job: Job, viewer: Viewer) -> None:
    """Say why a job has no value."""
    if job.outcome is Outcome.INVALID:
        st.error(literal(job.message), icon=":material/error:", width=ERROR_WIDTH)
    else:
        _offer_to_continue(job, viewer, "")
