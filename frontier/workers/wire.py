"""Messages on the pipes between a worker and its parent."""

import pickle
import struct
from collections.abc import Iterator
from typing import IO, Any

from frontier.workers.calls import pack

# Parent and worker each keep this many shared values, and drop the same, least recently used one.
SHARED_KEPT = 4
_LENGTH = struct.Struct("!Q")

Message = tuple[str, Any]


def send(pipe: IO[bytes], kind: str, body: Any = None) -> None:
    """Write one message."""
    data = pack((kind, body))
    pipe.write(_LENGTH.pack(len(data)))
    pipe.write(data)
    pipe.flush()


def receive(pipe: IO[bytes]) -> Iterator[Message]:
    """Read messages until the other side has gone, be it in the middle of one."""
    while len(head := pipe.read(_LENGTH.size)) == _LENGTH.size:
        (length,) = _LENGTH.unpack(head)
        if len(data := pipe.read(length)) < length:
            return
        yield pickle.loads(data)


def remember(kept: dict[str, Any], key: str, value: Any) -> None:
    """Make `key` the newest entry of `kept`, and drop the oldest if there are too many."""
    kept.pop(key, None)
    kept[key] = value
    if len(kept) > SHARED_KEPT:
        del kept[next(iter(kept))]
