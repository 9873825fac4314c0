"""Proven flow-at-risk frontiers for network interdiction with uncertain capacities.

The names in `__all__` are the whole public interface; see docs/library.md. They load on first
use, so that ``frontier --help`` and worker processes import only what they need.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from frontier.correlation import with_covariance, with_factors
    from frontier.errors import FrontierError, InputError
    from frontier.formats.frames import from_frame, to_frame
    from frontier.formats.graphs import from_networkx, to_networkx
    from frontier.formats.reading import read
    from frontier.formats.writing import write
    from frontier.grids import grid
    from frontier.meanrisk.envelope import Candidate
    from frontier.meanrisk.search import Minimum, minimize
    from frontier.network import Network
    from frontier.results import Frontier, Point, Status
    from frontier.scenario import Scenario
    from frontier.settings import Settings
    from frontier.simulation import Simulation, simulate
    from frontier.sweeps.run import sweep
    from frontier.sweeps.scoring import evaluate

__all__ = [
    "Candidate", "Frontier", "FrontierError", "InputError", "Minimum", "Network", "Point",
    "Scenario", "Settings", "Simulation", "Status", "evaluate", "from_frame", "from_networkx",
    "grid", "minimize", "read", "simulate", "sweep", "to_frame", "to_networkx", "with_covariance",
    "with_factors", "write",
]  # fmt: skip

_MODULES = {
    "correlation": ("with_covariance", "with_factors"),
    "errors": ("FrontierError", "InputError"),
    "formats.frames": ("from_frame", "to_frame"),
    "formats.graphs": ("from_networkx", "to_networkx"),
    "formats.reading": ("read",),
    "formats.writing": ("write",),
    "grids": ("grid",),
    "meanrisk.envelope": ("Candidate",),
    "meanrisk.search": ("Minimum", "minimize"),
    "network": ("Network",),
    "results": ("Frontier", "Point", "Status"),
    "scenario": ("Scenario",),
    "settings": ("Settings",),
    "simulation": ("Simulation", "simulate"),
    "sweeps.run": ("sweep",),
    "sweeps.scoring": ("evaluate",),
}


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"frontier.{module}"), name)
    raise AttributeError(f"module 'frontier' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
