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
    compiling: threading.Event = field(default_factory=threading.Event)


def next_job(
    waiting: Sequence[Job], turns: Sequence[Turn], served: Mapping[str, float], width: int
) -> Job | None:
    """The job for a free worker: of the user who holds fewest, and then has waited longest.

    Long jobs together, and any one job, hold at most `width` workers. That leaves the spare one
    for quick jobs, and for the first seconds of heavy ones.
    """
    users, jobs = Counter(t.job.user for t in turns), Counter(t.job for t in turns)
    room = sum(turn.job.long for turn in turns) < width
    allowed = [job for job in waiting if jobs[job] < width and (room or not job.long)]

    def rank(job: Job) -> tuple[float, ...]:
        return job.heavy, users[job.user], served.get(job.user, 0.0), jobs[job], job.served

    return min(allowed, key=rank, default=None)


def turn_to_end(
    waiting: Sequence[Job], turns: Sequence[Turn], size: int, width: int, now: float
) -> Turn | None:
    """The heavy step to interrupt, if any, for jobs that found none of the `size` workers free."""
    if any(turn.stop.is_set() for turn in turns):
        return None  # A worker is about to come free.
    users, jobs = Counter(t.job.user for t in turns), Counter(t.job for t in turns)
    heavy = [turn for turn in turns if turn.job.heavy]
    long = [turn for turn in heavy if turn.job.long]

    def owes(turn: Turn, job: Job) -> bool:
        if not job.heavy:
            return len(heavy) >= size and not jobs[job]
        in_the_way = turn.job.long if job.long and len(long) >= width else len(turns) >= size
        if turn.job.user == job.user:
            held, wanting = jobs[turn.job], jobs[job]
        else:
            held, wanting = users[turn.job.user], users[job.user]
        unfair = held > wanting + 1 or (not wanting and now - turn.began > turn.job.turn)
        return in_the_way and unfair and jobs[job] < width

    owing = long if len(long) > width else [t for t in heavy if any(owes(t, j) for j in waiting)]
    # The youngest step has the least work to lose.
    return max(owing, key=lambda t: (users[t.job.user], jobs[t.job], t.began), default=None)
