"""What app.py needs in order to serve the dashboard."""

from pathlib import Path
from typing import Any

from starlette.middleware import Middleware

from frontier.jobs import service
from frontier.jobs.config import oidc_provider
from frontier.model.errors import FrontierError
from frontier.ui.serving import internals
from frontier.ui.serving.gate import Gate

SCRIPT = Path(__file__).resolve().with_name("dashboard.py")


def prepare() -> dict[str, Any]:
    """Start the workers, so that they are warm for the first visitor; give `st.App`'s options."""
    internals.stay_offline()
    internals.keep_recent_downloads()
    try:
        config, provider = service.shared().config, oidc_provider()
    except FrontierError:  # Every page says what is wrong.
        config, provider = None, {}
    return {
        "middleware": [Middleware(Gate, config)],
        "secrets": {"auth": provider} if provider else None,
    }
