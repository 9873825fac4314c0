"""Proven flow-at-risk frontiers for network interdiction with uncertain capacities.

The names in `__all__` are the whole public interface; see docs/library.md. They load on first
use, so that ``frontier --help`` and worker processes import only what they need.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from frontier.engine.defence.run import defend
    from frontier.engine.meanrisk.envelope import Candidate
    from frontier.engine.meanrisk.search import Minimum, minimize
    from frontier.engine.simulation import Simulation, simulate
    from frontier.engine.sweep.run import sweep
    from frontier.engine.sweep.scoring import evaluate
    from frontier.engine.sweep.target import least_budget
    from frontier.formats.frames import from_frame, to_frame
    from frontier.formats.graphs import from_networkx, to_networkx
    from frontier.formats.reading import read
    from frontier.formats.writing import write
    from frontier.model.correlation import with_covariance, with_factors
    from frontier.model.defence import DefenceFrontier, DefencePoint
    from frontier.model.errors import FrontierError, InputError
    from frontier.model.grids import grid
    from frontier.model.network import Network
    from frontier.model.results import Frontier, Point, Status
    from frontier.model.scenario import Scenario
    from frontier.model.settings import Settings
    from frontier.report.making import write_report

__all__ = [
    "Candidate", "DefenceFrontier", "DefencePoint", "Frontier", "FrontierError", "InputError",
    "Minimum", "Network", "Point", "Scenario", "Settings", "Simulation", "Status", "defend",
    "evaluate", "from_frame", "from_networkx", "grid", "least_budget", "minimize", "read",
    "simulate", "sweep", "to_frame", "to_networkx", "with_covariance", "with_factors", "write",
    "write_report",
]  # fmt: skip

_MODULES = {
    "model.correlation": ("with_covariance", "with_factors"),
    "engine.defence.run": ("defend",),
    "model.defence": ("DefenceFrontier", "DefencePoint"),
    "model.errors": ("FrontierError", "InputError"),
    "formats.frames": ("from_frame", "to_frame"),
    "formats.graphs": ("from_networkx", "to_networkx"),
    "formats.reading": ("read",),
    "formats.writing": ("write",),
    "report.making": ("write_report",),
    "model.grids": ("grid",),
    "engine.meanrisk.envelope": ("Candidate",),
    "engine.meanrisk.search": ("Minimum", "minimize"),
    "model.network": ("Network",),
    "model.results": ("Frontier", "Point", "Status"),
    "model.scenario": ("Scenario",),
    "model.settings": ("Settings",),
    "engine.simulation": ("Simulation", "simulate"),
    "engine.sweep.run": ("sweep",),
    "engine.sweep.scoring": ("evaluate",),
    "engine.sweep.target": ("least_budget",),
}


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"frontier.{module}"), name)
    raise AttributeError(f"module 'frontier' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
