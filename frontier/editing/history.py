"""Undo and redo, in bounded memory."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import count

from frontier.editing import rules
from frontier.model.network import Network
from frontier.model.scenario import Scenario

MOST_STEPS = 200
MOST_BYTES = 96 * 2**20
_DATED = "Before your edits: "
_sheets = count(1)


@dataclass(frozen=True, slots=True)
class _Step:
    what: str
    scenario: Scenario
    sheet: int
    restores_settings: bool


@dataclass(slots=True)
class History:
    """The working scenario, with the ones before and after it.

    `sheet` stays the same while one network is edited, and changes when another is opened.
    `listener` hears of every new working scenario.
    """

    scenario: Scenario
    sheet: int = field(default_factory=lambda: next(_sheets))
    listener: Callable[[Scenario], None] = lambda _: None
    _unheard: bool = False
    _past: list[_Step] = field(default_factory=list)
    _future: list[_Step] = field(default_factory=list)

    @property
    def undoable(self) -> str | None:
        """The name of the change that `undo` would take back."""
        return self._past[-1].what if self._past else None

    @property
    def redoable(self) -> str | None:
        """The name of the change that `redo` would make again."""
        return self._future[-1].what if self._future else None

    @property
    def edited(self) -> bool:
        """Whether the network has been changed since it was opened."""
        return any(network is not self.scenario.network for network in self.earlier())

    def earlier(self) -> list[Network]:
        """The remembered versions of the network being edited, newest first."""
        return [step.scenario.network for step in self._past[::-1] if step.sheet == self.sheet]

    def put(self, scenario: Scenario) -> None:
        """Make `scenario` the working one, with no step to undo."""
        self.scenario, self._unheard = scenario, True
        self.announce()

    def announce(self) -> None:
        """Call the listener, unless it has heard the last change to the end."""
        if self._unheard:
            self.listener(self.scenario)
            self._unheard = False

    def open(self, scenario: Scenario, what: str) -> None:
        """Make `scenario` the working one, as a change named `what`."""
        self._record(scenario, what, same_sheet=scenario.network is self.scenario.network)

    def edit(self, network: Network, what: str) -> str:
        """Replace the network by an edited version. Return what to tell the user, if anything."""
        before = self.scenario
        settings = rules.fitted(before.settings, before.network, network)
        view = rules.fitted_view(before.view, before.network, network)
        after = replace(before, network=network, settings=settings, view=view)
        if network.fingerprint != before.network.fingerprint:
            # The edit may have mended what was warned of, or replaced what was assumed.
            after = replace(
                after, warnings=_dated(before.warnings), assumptions=_dated(before.assumptions)
            )
        self._record(after, what, same_sheet=True)
        if rules.count(settings) == rules.count(before.settings):
            return ""
        return "A what-if rule was dropped, because its arc or node is gone or cannot be removed."

    def _record(self, scenario: Scenario, what: str, *, same_sheet: bool) -> None:
        if scenario == self.scenario:
            return
        followed = rules.fitted(self.scenario.settings, self.scenario.network, scenario.network)
        restores = not same_sheet or scenario.settings != followed
        restores |= rules.count(followed) != rules.count(self.scenario.settings)
        self._past.append(_Step(what, self.scenario, self.sheet, restores))
        self._future.clear()
        if not same_sheet:
            self.sheet = next(_sheets)
        networks = [step.scenario.network for step in self._past] + [scenario.network]
        sizes = list(map(_bytes, networks, networks[1:]))
        # The last step stays whatever its size: there is always a way back.
        while len(self._past) > MOST_STEPS or (sum(sizes) > MOST_BYTES and len(sizes) > 1):
            del self._past[0], sizes[0]
        self.put(scenario)

    def undo(self) -> None:
        """Take back the last change, if there is one."""
        self._move(self._past, self._future)

    def redo(self) -> None:
        """Make the last undone change again, if there is one."""
        self._move(self._future, self._past)

    def _move(self, origin: list[_Step], target: list[_Step]) -> None:
        if not origin:
            return
        step = origin.pop()
        target.append(replace(step, scenario=self.scenario, sheet=self.sheet))
        now, scenario = self.scenario, step.scenario
        if not step.restores_settings:
            # Undoing a stroke of the pen leaves alone the confidence and budgets chosen since.
            settings = rules.fitted(now.settings, now.network, scenario.network)
            scenario = replace(scenario, settings=settings)
        if step.sheet == self.sheet:  # Nor does it move the budget, or drop the comparison.
            view = rules.fitted_view(now.view, now.network, scenario.network)
            scenario = replace(scenario, view=view, pinned=now.pinned)
        self.sheet = step.sheet
        self.put(scenario)


def _dated(sentences: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(_DATED + text.removeprefix(_DATED) for text in sentences)


def _bytes(network: Network, newer: Network) -> int:
    """Roughly what one version holds, less the bends that it shares with the next."""
    parts = 220 * len(network.ids) + 140 * len(network.nodes) + network.loadings.nbytes
    own_bends = network.bends is not newer.bends and network.has("bends")
    return parts + (110 * sum(map(len, network.bends)) if own_bends else 0)
