"""The trials. Each yields its figures."""

import itertools
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from statistics import median

from playwright.sync_api import Browser

from benchmarks.load.server import Server, wait_for, working
from benchmarks.load.session import Session
from frontier.jobs.storage.saved import Saved
from frontier.model.correlation import regional_shocks
from frontier.model.grids import grid
from frontier.model.network import Network
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings

_HEAVY = Settings(confidence=(0.8, 0.9, 0.95, 0.975, 0.99), budgets="0%:100%:0.5%")
_SWEEPS_A_NETWORK = 40


@dataclass(frozen=True, slots=True)
class Figure:
    """One row of the table in docs/deployment.md."""

    what: str
    measured: str
    target: str = ""
    met: bool = True


@dataclass(slots=True)
class Trials:
    """`sessions` visitors, who time each action `repeats` times, and `sweeps` sweeps in a row."""

    server: Server
    browser: Browser
    sessions: int
    repeats: int
    sweeps: int
    _saved: dict[str, Scenario] = field(default_factory=dict)
    _levels: Iterator[int] = field(default_factory=itertools.count)

    def crowd(self) -> Iterator[Figure]:
        """Response times on an idle server, and among others of whom two run heavy sweeps."""
        with ExitStack() as stack:

            def visitor(address: str) -> Session:
                return stack.enter_context(closing(Session(self.browser, address)))

            address = self._link(grid(30, 30, seed=1))
            first = visitor(address)
            first.await_proof()
            wait_for(lambda: not working(self.server.workers()))
            idle = self._views([first])
            yield Figure("Cached view, idle server", f"{idle:.2f} s")
            seconds, flickers = self._changes(first)
            yield Figure(
                "Changed setting, idle server", f"{seconds:.2f} s", "about 1 s", seconds < 1.2
            )
            flickered = f"{flickers} of {self.repeats}"
            yield Figure("Of those, showed progress widgets", flickered, "0", not flickers)

            light = [first, *(visitor(address) for _ in range(self.sessions - 3))]
            heavy = [visitor(self._heavy_link(seed)) for seed in (1, 2)]
            loaded = self._views(light)
            yield Figure(
                f"Cached view, {self.sessions} sessions, 2 of them heavy",
                f"{loaded:.2f} s, {loaded / idle:.1f} × idle",
                "at most 3 × idle",
                loaded <= 3 * idle,
            )
            for session in light:
                session.move_budget()
            slowest = max(session.seconds() for session in light)
            yield Figure(
                f"Slowest of {len(light)} cached views at once, same load", f"{slowest:.2f} s"
            )
            yield Figure("Changed setting, same load", f"{self._changes(first)[0]:.2f} s")
            running = sum(session.solving() for session in heavy)
            yield Figure("Heavy sweeps still running by then", str(running), "2", running == 2)

            workers = self.server.workers()  # Not those that will start in place of killed ones.
            for session in heavy:
                session.page.get_by_role("button", name="Cancel").click()
            clicked = time.monotonic()
            wait_for(lambda: not working(workers))
            stopped = time.monotonic() - clicked
            yield Figure(
                "From Cancel until the work stops", f"{stopped:.1f} s", "2 s", stopped <= 2
            )
            errors = sum(session.errors() for session in (*light, *heavy))
            errors += sum(map(self.server.log.count, ("Traceback", "event=failed")))
            yield Figure("Errors in pages and in the log", str(errors), "0", not errors)

    def memory(self) -> Iterator[Figure]:
        """Memory over many different sweeps, on a server that has just started."""
        marks = []
        self.server.kill()
        self.server.start()
        with closing(Session(self.browser, self.server.url)) as session:
            for number in range(self.sweeps):
                if number % _SWEEPS_A_NETWORK == 0:
                    session.open(self._link(grid(15, 15, seed=100 + number)))
                    session.await_proof()
                session.change_confidence(self._new_level())
                session.seconds()
                if (number + 1) % (self.sweeps // 4) == 0:
                    marks.append((number + 1, self.server.megabytes()))
        counts, sizes = (
            " / ".join(f"{v:.0f}" for v in column) for column in zip(*marks, strict=True)
        )
        yield Figure(
            f"Memory of server and workers after {counts} sweeps",
            f"{sizes} MB",
            "under 2 % more in the last quarter",
            marks[-1][1] < 1.02 * marks[-2][1],
        )

    def kills(self) -> Iterator[Figure]:
        """``kill -9`` during a solve and during a save."""
        address = self._heavy_link(3)
        with closing(Session(self.browser, address)) as session:
            wait_for(lambda: working(self.server.workers()))
            self.server.kill()
            self.server.start()
            yield self._whole("during a solve")

            session.open(address)
            session.page.get_by_role("link", name="Saved").click()
            # SQLite's journal exists only inside a write, so one left behind proves a hit.
            journal = self.server.folder / "scenarios.sqlite-journal"
            for _ in range(5):
                killer = threading.Thread(target=self._kill_on, args=(journal.exists,))
                killer.start()
                session.page.get_by_test_id("stFormSubmitButton").get_by_role("button").click()
                killer.join()
                hit = journal.exists()
                self.server.start()
                session.open(address)
                if hit:
                    break
                session.page.get_by_role("link", name="Saved").click()
            yield (
                self._whole("during a save")
                if hit
                else Figure("kill -9 missed every save", "", "", False)
            )

    def _kill_on(self, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + 15
        while not condition() and time.monotonic() < deadline:
            time.sleep(0.0002)
        self.server.kill()

    def _whole(self, when: str) -> Figure:
        saved, count = Saved(self.server.folder), len(self._saved)
        whole = sum(saved.open(key)[1] == scenario for key, scenario in self._saved.items())
        what = f"Saved scenarios that open whole after `kill -9` {when}"
        return Figure(what, f"{whole} of {count}", "all", whole == count)

    def _views(self, sessions: list[Session]) -> float:
        times = []
        for session in itertools.islice(itertools.cycle(sessions), 3 * self.repeats):
            session.move_budget()
            times.append(session.seconds())
        return median(times)

    def _changes(self, session: Session) -> tuple[float, int]:
        times, flickers = [], 0
        for _ in range(self.repeats):
            session.change_confidence(self._new_level())
            times.append(session.seconds())
            flickers += session.saw_progress()
        session.page.keyboard.press("Escape")
        return median(times), flickers

    def _new_level(self) -> float:
        return 70 + next(self._levels) / 10

    def _heavy_link(self, seed: int) -> str:
        return self._link(regional_shocks(grid(90, 90, seed=seed), seed=seed), _HEAVY)

    def _link(self, network: Network, settings: Settings | None = None) -> str:
        scenario = Scenario(network, settings or Settings(), f"Scenario {len(self._saved) + 1}")
        listing = Saved(self.server.folder).save(scenario, author="", seen=None)
        self._saved[listing.id] = scenario
        return f"{self.server.url}/saved?scenario={listing.id}"
