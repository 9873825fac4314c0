"""Who gets the next worker, and who must give one up."""

import threading
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from frontier.jobs.job import Job, Step


@dataclass(eq=False, slots=True)
class Turn:
    """A step while it holds a worker."""

    job: Job
    step: Step
    began: float = field(default_factory=time.monotonic)
    stop: threading.Event = field(default_factory=threading.Event)


def next_job(
    waiting: Sequence[Job], turns: Sequence[Turn], served: Mapping[str, float], width: int
) -> Job | None:
    """The job for a free worker: of the user who holds fewest, and then has waited longest.

    Heavy jobs together, and any one job, hold at most `width` workers. The spare one therefore
    stays free for the next quick job.
    """
    users, jobs = Counter(t.job.user for t in turns), Counter(t.job for t in turns)
    room = sum(turn.job.heavy for turn in turns) < width
    allowed = [job for job in waiting if jobs[job] < width and (room or not job.heavy)]

    def rank(job: Job) -> tuple[float, ...]:
        return job.heavy, users[job.user], served.get(job.user, 0.0), jobs[job], job.served

    return min(allowed, key=rank, default=None)


def turn_to_end(
    waiting: Sequence[Job], turns: Sequence[Turn], width: int, now: float
) -> Turn | None:
    """The heavy step to interrupt, if any, for the sake of jobs that found no worker."""
    if any(turn.stop.is_set() for turn in turns):
        return None  # A worker is about to come free.
    users, jobs = Counter(t.job.user for t in turns), Counter(t.job for t in turns)

    def owes(turn: Turn, job: Job) -> bool:
        if turn.job.user == job.user:
            held, wanting = jobs[turn.job], jobs[job]
        else:
            held, wanting = users[turn.job.user], users[job.user]
        return held > wanting + 1 or (not wanting and now - turn.began > turn.job.turn)

    heavy = [turn for turn in turns if turn.job.heavy]
    if len(heavy) < width:
        return None
    if len(heavy) == width:  # Quick jobs have the spare worker.
        heavy = [turn for turn in heavy if any(job.heavy and owes(turn, job) for job in waiting)]
    # The youngest step has the least work to lose.
    return max(heavy, key=lambda t: (users[t.job.user], jobs[t.job], t.began), default=None)
