"""Terminals by their descriptors, without the flushing and setting up that pyserial does."""

import contextlib
import os
import select
from collections.abc import Iterator
from pathlib import Path

from platen_daemon import PATIENCE, Daemon, wait_for

XON, XOFF = b"\x11", b"\x13"


@contextlib.contextmanager
def opened(path: Path) -> Iterator[int]:
    fd = os.open(path, os.O_RDWR | os.O_NOCTTY)
    try:
        yield fd
    finally:
        os.close(fd)


def is_readable(fd: int, seconds: float = PATIENCE) -> bool:
    return bool(select.select([fd], [], [], seconds)[0])


def read(fd: int, count: int) -> bytes:
    data = b""
    while len(data) < count and is_readable(fd):
        data += os.read(fd, count - len(data))
    return data


def jobs_ended(daemon: Daemon, count: int) -> None:
    wait_for(
        lambda: sum(job["phase"] == "end" for job in daemon.events("job")) >= count, "the job's end"
    )


def profile(folder: Path, like: str, **ports: object) -> Path:
    """A model with other [ports] keys."""
    keys = "".join(f"{key} = {value}\n" for key, value in ports.items())
    path = folder / "model.ini"
    path.write_text(f"[model]\nlike = {like}\n[ports]\n{keys}")
    return path
