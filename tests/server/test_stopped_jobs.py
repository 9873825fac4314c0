"""A page says "Stopped" only to the user who stopped the job."""

from frontier.jobs.job import Job, Outcome, Viewer
from frontier.ui.solving import _outcome


def test_a_job_that_an_outdated_run_stopped_has_not_ended_for_its_user():
    job, ann, bob = Job("key", 60), Viewer("ann", "page"), Viewer("bob", "page")
    job.outcome, job.cancelled_by = Outcome.CANCELLED, {"bob"}
    assert (_outcome(job, ann), _outcome(job, bob)) == (None, Outcome.CANCELLED)
    job.outcome = Outcome.DONE
    assert _outcome(job, ann) is _outcome(job, bob) is Outcome.DONE
