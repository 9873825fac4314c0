"""How a page waits for its jobs, without a browser or workers."""

import sys
from types import SimpleNamespace

from streamlit.testing.v1 import AppTest

from frontier.jobs.call import CallJob
from frontier.jobs.job import Outcome
from frontier.ui import solving


def page():
    import streamlit as st

    from frontier.ui import solving

    st.text(sum(solving.call(abs, number, label="Working") for number in (-1, -2)))


def test_a_page_waits_for_one_slow_call_after_another_under_the_same_label(monkeypatch):
    jobs = {}

    def job(function, args):
        """A job that is still running when it is first asked for."""
        if args in jobs:
            jobs[args].steps[0].finish(function(*args))
            jobs[args].outcome = Outcome.DONE
        return jobs.setdefault(args, CallJob(str(args), function, args, 60))

    def call(function, args):
        return lambda viewer: job(function, args)

    service = SimpleNamespace(call=call, queue=SimpleNamespace(warm=False, cancel=print))
    monkeypatch.setattr(solving.service, "shared", lambda: service)
    monkeypatch.setattr(solving.visitor, "key", lambda: "ann")
    monkeypatch.setattr(solving, "_QUIET", 0)
    monkeypatch.setattr(solving, "_POLL", 0)
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # Streamlit replaces it.
    app = AppTest.from_function(page, default_timeout=60).run()
    assert [error.message for error in app.exception] == []
    assert app.text[0].value == "3"
