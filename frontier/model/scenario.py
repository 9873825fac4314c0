"""A planner's piece of work."""

from dataclasses import dataclass, field, replace

from frontier.model.network import Network
from frontier.model.settings import Settings
from frontier.model.view import SavedView


@dataclass(frozen=True, slots=True)
class Scenario:
    """A network, the question asked of it, and what was assumed to get it.

    `assumptions` are sentences that say what a reader filled in or changed, such as a missing
    sd. `warnings` are sentences about what may give a plausible wrong answer. All text here may
    come from users. `flow_unit` is such as ``trucks/day``, and `cost_unit` such as ``$`` or
    ``crew-hours``; either may be empty. `view` is what the dashboard shows of the result, and
    `pinned` is another version to compare with.
    """

    network: Network
    settings: Settings = field(default_factory=Settings)
    name: str = "Untitled"
    description: str = ""
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    flow_unit: str = ""
    cost_unit: str = ""
    view: SavedView = field(default_factory=SavedView)
    pinned: "Scenario | None" = None

    def __post_init__(self) -> None:
        if self.pinned and self.pinned.pinned:  # Otherwise each pin would drag along all before it.
            object.__setattr__(self, "pinned", replace(self.pinned, pinned=None))
