"""The server's settings, all from environment variables."""

import math
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from frontier.jobs.tiles import Tiles
from frontier.model.errors import InputError

MEGABYTE = 1 << 20
_OIDC_KEYS = ("server_metadata_url", "client_id", "client_secret", "redirect_uri", "cookie_secret")


@dataclass(frozen=True, slots=True, kw_only=True)
class Config:
    """Checked settings. docs/deployment.md describes each variable."""

    data: Path
    workers: int
    queue_limit: int
    time_limit: float
    memory: int
    cache_size: int
    scheduler: str | None
    oidc: bool
    user_header: str | None
    tiles: Tiles | None
    allowed_hosts: tuple[str, ...]
    published: tuple[str, int] | None  # The address and port at which a container is reached.

    @property
    def sign_in(self) -> bool:
        """Whether only signed-in visitors are admitted."""
        return self.oidc or self.user_header is not None

    @classmethod
    def read(cls, environment: Mapping[str, str] = os.environ) -> "Config":
        """Read the ``FRONTIER_*`` variables. An empty one counts as not set."""

        def text(name: str) -> str:
            return environment.get(f"FRONTIER_{name}", "").strip()

        def whole(name: str, usual: int, least: int = 1) -> int:
            given = text(name) or str(usual)
            if not re.fullmatch(r"[0-9]{1,9}", given) or int(given) < least:
                raise InputError(f"FRONTIER_{name} is {given!r}; use a whole number >= {least}.")
            return int(given)

        # A mistyped value must not leave the server open.
        sign_in = text("SIGN_IN")
        header = re.fullmatch(r"header:([A-Za-z0-9-]+)", sign_in)
        if sign_in not in ("", "oidc") and not header:
            raise InputError(
                f"FRONTIER_SIGN_IN is {sign_in!r}; use oidc, or header: and the name of the "
                "proxy's header, such as header:X-Forwarded-User."
            )
        if oidc_provider(environment) and sign_in != "oidc":
            raise InputError("FRONTIER_OIDC_* is set; set FRONTIER_SIGN_IN=oidc to use it.")
        return cls(
            data=Path(text("DATA") or "~/.flow-frontier").expanduser().resolve(),
            workers=whole("WORKERS", min(_cores(), 4)),
            queue_limit=whole("QUEUE_LIMIT", 64),
            time_limit=whole("TIME_LIMIT", 600),
            memory=whole("MEMORY_MB", 4096, least=512) * MEGABYTE,
            cache_size=whole("CACHE_MB", 512) * MEGABYTE,
            scheduler=text("SCHEDULER") or None,
            oidc=sign_in == "oidc",
            tiles=Tiles.read(environment),
            user_header=header[1] if header else None,
            allowed_hosts=_host_names(text("ALLOWED_HOSTS")),
            published=_published(text("PUBLISHED_AT")),
        )


def _host_names(text: str) -> tuple[str, ...]:
    names = tuple(text.lower().replace(",", " ").split())
    for name in names:
        if not re.fullmatch(r"\*|(\*\.)?[a-z0-9_-]+(\.[a-z0-9_-]+)*", name):
            raise InputError(
                f"FRONTIER_ALLOWED_HOSTS holds {name!r}; use names with no scheme or port, between "
                "commas, such as tools.example.org,*.example.net, or * for any name."
            )
    return names


def _published(text: str) -> tuple[str, int] | None:
    """The host's side of compose.yaml's port mapping, unless it is on every address."""
    found = re.fullmatch(r"\[?(.+?)\]?:([0-9]+)", text)
    return (found[1], int(found[2])) if found else None


def _cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    try:  # A container sees every core of its host, but may use only its quota.
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
    except (OSError, ValueError):
        return cores or 1
    return min(cores or 1, math.ceil(quota / period))


def oidc_provider(environment: Mapping[str, str] = os.environ) -> dict[str, str]:
    """Streamlit's ``[auth]`` settings from the ``FRONTIER_OIDC_*`` variables: all, or none."""
    names = {key: f"FRONTIER_OIDC_{key.upper()}" for key in _OIDC_KEYS}
    given = {key: environment[name] for key, name in names.items() if environment.get(name)}
    if given and (missing := [name for key, name in names.items() if key not in given]):
        raise InputError(f"Sign-in through OIDC also needs {', '.join(missing)}.")
    return given
