"""Capacities that stand for something else, such as 999999 for "no limit"."""

import numpy as np

from frontier.formats.common.notes import Notes, counted
from frontier.model.network import Network

_ALL_NINES = [10.0**digits - 1 for digits in range(4, 16)]


def find(network: Network) -> float | None:
    """The least capacity, such as 999999, that seems to stand for "no limit"."""
    finite = network.mean[np.isfinite(network.mean)]
    nines = np.isin(finite, _ALL_NINES)
    above_the_rest = finite[nines & (finite > finite[~nines].max(initial=0))]
    suspects = above_the_rest if len(above_the_rest) else finite[nines & (finite > 9999)]
    return float(suspects.min()) if len(suspects) else None


def warn(network: Network, notes: Notes) -> None:
    """Say which capacities look like placeholders."""
    if (value := find(network)) is not None:
        arcs = counted(int((network.mean == value).sum()), "arc")
        notes.warnings.append(
            f"The capacity {value:.0f} ({arcs}) looks like a placeholder, and is read as written. "
            f"If it means no limit, open the file with it as unlimited (--unlimited {value:.0f})."
        )
    if len(network.mean) > 2 and (network.mean == 1).all():
        notes.warnings.append(
            "Every capacity is 1, which looks like a placeholder, and is read as written. If the "
            "real capacities are known, give their column or a constant (--column mean=NAME)."
        )


def lift(network: Network, least: float, notes: Notes) -> Network:
    """Make each capacity of `least` or more unlimited."""
    endless = network.mean >= least
    arcs = counted(int((endless & np.isfinite(network.mean)).sum()), "arc")
    notes.assumptions.append(f"Capacities of {least:.15g} or more ({arcs}) are unlimited.")
    notes.retract("If it means no limit")
    return network.replace(
        mean=np.where(endless, np.inf, network.mean),
        sd=np.where(endless, 0.0, network.sd),
        loadings=np.where(endless[:, None], 0.0, network.loadings),
    )
