"""The log of job events. It holds hashes, counts and times, and never a user's data."""

import logging

_log = logging.getLogger("frontier.jobs")


def record(event: str, **facts: str | float) -> None:
    """Log one line of ``name=value`` pairs."""
    pairs = (
        f'{name}="{value}"' if " " in str(value) else f"{name}={value}"
        for name, value in {"event": event, **facts}.items()
    )
    _log.info(" ".join(pairs))


def to_standard_error() -> None:
    """Show the events, unless the host program has its own plans for them."""
    if not _log.handlers:
        handler = logging.StreamHandler()
        handler.setFormatter(logging.Formatter("%(asctime)s %(message)s", "%Y-%m-%dT%H:%M:%S%z"))
        _log.addHandler(handler)
        _log.setLevel(logging.INFO)
