"""Which account has asked for which download."""

import threading

from frontier.ui.serving import internals

# Streamlit drops a download after a minute, which is long before this many more.
_REMEMBERED = 10_000
_offered: dict[tuple[str, str], None] = {}  # A file's id and an account's id, the oldest first.
_lock = threading.Lock()


def note(account_id: str, data: bytes, mime: str, file_name: str) -> None:
    """Let the account fetch the file that Streamlit is about to serve."""
    offer = (internals.media_id(data, mime, file_name), account_id)
    with _lock:
        _offered.pop(offer, None)
        _offered[offer] = None
        if len(_offered) > _REMEMBERED:
            del _offered[next(iter(_offered))]


def is_for(account_id: str, name: str) -> bool:
    """Whether the account has asked for the file that is served as /media/`name`."""
    return (name.partition(".")[0], account_id) in _offered
