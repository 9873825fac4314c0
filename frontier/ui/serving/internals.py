"""Every use of Streamlit's private parts. pyproject.toml bounds its version for their sake."""

import json
import sys
import time
from collections.abc import Mapping
from typing import Any

from streamlit import net_util
from streamlit.runtime import memory_media_file_storage as media
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.web.server.starlette import starlette_websocket
from streamlit.web.server.starlette.starlette_server_config import USER_COOKIE_NAME

# Seconds for a click to reach the server, and for the browser to come for the file.
_DOWNLOAD_GRACE = 60.0


def stay_offline() -> None:
    """Stop Streamlit from asking the internet for this machine's address.

    It would do so on meeting a websocket from an unknown origin, such as a misconfigured proxy,
    and has no option against it.
    """
    for look_up in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, look_up, lambda: None)


def hash_whole_files() -> None:
    """Have Streamlit tell downloads apart by all of their bytes.

    Of a large file it hashes only samples, and so serves the old bytes after a small edit.
    """
    vars(media)["_PARTIAL_HASH_THRESHOLD"] = sys.maxsize


def keep_recent_downloads() -> None:
    """Let a download outlive, for a moment, the run of the page that offered it.

    Streamlit forgets it as soon as the page is drawn again, which a job's progress does all the
    time. A click that is on its way just then gives no file.
    """
    sweep = MediaFileManager.remove_orphaned_files
    unused_since: dict[str, float] = {}

    def sweep_later(manager: MediaFileManager) -> None:
        nonlocal unused_since
        now = time.monotonic()
        with manager._lock:
            holders = manager._files_by_session_and_coord
            holders.pop(__name__, None)
            unused = {*manager._deferred_callables, *manager._file_metadata}
            unused.difference_update(*(held.values() for held in holders.values()))
            unused_since = {file: unused_since.get(file, now) for file in unused}
            holders[__name__] = {  # Held as by one more session.
                file: file for file, since in unused_since.items() if now < since + _DOWNLOAD_GRACE
            }
        sweep(manager)

    setattr(MediaFileManager, sweep.__name__, sweep_later)


def media_id(data: bytes, mime: str, file_name: str) -> str:
    """The name, without its ending, under which Streamlit serves a download at /media/."""
    return media._calculate_file_id(data, mime, file_name)


def signed_claims(cookies: Mapping[str, str]) -> dict[str, Any]:
    """What `st.user` would hold for a request with these cookies; empty unless they are genuine."""
    try:
        data = starlette_websocket._get_signed_cookie_with_chunks(dict(cookies), USER_COOKIE_NAME)
        return json.loads(data) if data else {}
    except ValueError:
        return {}
