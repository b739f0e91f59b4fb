"""A network printer that does what a test tells it."""

import socket
from collections.abc import Iterator

import pytest
from platen_daemon import PATIENCE


class Peer:
    def __init__(self) -> None:
        self.server = socket.create_server(("127.0.0.1", 0))
        self.server.settimeout(PATIENCE)
        self.server.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        self.uri = f"tcp://127.0.0.1:{self.server.getsockname()[1]}"

    def accept(self) -> socket.socket:
        link = self.server.accept()[0]
        link.settimeout(PATIENCE)
        return link


def receive(link: socket.socket, count: int) -> bytes:
    data = b""
    while len(data) < count and (more := link.recv(count - len(data))):
        data += more
    return data


@pytest.fixture
def peer() -> Iterator[Peer]:
    made = Peer()
    with made.server:
        yield made


@pytest.fixture
def nobody() -> Iterator[str]:
    """The URI of a port that refuses connections, and that nothing else can take."""
    with socket.socket() as holder:
        holder.bind(("127.0.0.1", 0))
        yield f"tcp://127.0.0.1:{holder.getsockname()[1]}"
