"""`platen serve` on free loopback ports, and the ways to talk to it.

Another folder of tests puts this one on sys.path and imports the fixtures `serve` and `daemon`
in its conftest.py. The environment variable PLATEN names the program.
"""

import contextlib
import http.client
import json
import os
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from email.message import Message
from pathlib import Path
from typing import Any

import pytest

ROOT = Path(__file__).resolve().parents[2]
PLATEN = str(Path(os.environ.get("PLATEN", ROOT / "build/platen")).resolve())
CLOCK = "2026-01-15T10:20:30"
# Only a test that fails waits this long.
PATIENCE = 60
QUERY = b"~S,CHECK\r\n"
IDLE = b"00,00000\r\n"

Json = Any


def batch(count: int, first: int = 1) -> bytes:
    """An EZPL job of `count` labels, which read "No 00001" and so on."""
    lines = [
        "^Q20,3",
        "^W40",
        "^S4",
        f"^P{count}",
        "^L",
        f"C0,{first:05},+1,N",
        "AC,16,16,1,1,0,0,No ^C0",
        "E",
    ]
    return "".join(line + "\r\n" for line in lines).encode()


def numbered(count: int, first: int = 1) -> list[str]:
    return [f"No {number:05}" for number in range(first, first + count)]


def texts(labels: list[Json]) -> list[str]:
    return [
        field["text"] for label in labels for field in label["fields"] if field["kind"] == "text"
    ]


def platen(*arguments: object, **options: Any) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(
        [PLATEN, *map(str, arguments)],
        capture_output=True,
        timeout=PATIENCE,
        check=False,
        **options,
    )


def wait_for(condition: Callable[[], Any], what: str) -> Any:
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.005)
    return result


def connect(address: str) -> socket.socket:
    host, port = address.rsplit(":", 1)
    link = socket.create_connection((host.strip("[]"), int(port)), PATIENCE)
    link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return link


def read_to_end(link: socket.socket) -> bytes:
    return b"".join(iter(lambda: link.recv(65536), b""))


@dataclass
class Response:
    status: int
    headers: Message
    body: bytes

    def json(self) -> Json:
        return json.loads(self.body)


class Daemon:
    """Options that are given take the place of the usual ones, as the last of two alike wins.

    A `wrapper` is a command that ends by executing its arguments.
    """

    def __init__(
        self, folder: Path, *options: object, wrapper: Sequence[str] = (), **popen: Any
    ) -> None:
        self.out = folder / "out"
        self.log = folder / "log.txt"
        self.errors = folder / "errors.txt"
        self.headers: dict[str, str] = {}
        ready = folder / "ready.json"
        folder.mkdir(exist_ok=True)
        ready.unlink(missing_ok=True)
        usual = [
            "--tcp",
            "0",
            "--http",
            "0",
            "--clock",
            CLOCK,
            "--out",
            self.out,
            "--ready-file",
            ready,
        ]
        with self.log.open("wb") as log, self.errors.open("wb") as errors:
            command = [*wrapper, PLATEN, "serve", *map(str, [*usual, *options])]
            self.process = subprocess.Popen(command, **{"stdout": log, "stderr": errors, **popen})
        try:
            wait_for(lambda: ready.exists() or self.process.poll() is not None, "the ready file")
            assert ready.exists(), self.errors.read_text()
        except AssertionError:
            self.kill()
            raise
        self.ready = json.loads(ready.read_text())
        self.ports = self.ready["printers"][0]
        self.url = f"http://{self.ready.get('http')}"

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def stop(self, how: signal.Signals = signal.SIGTERM, status: int = 0) -> None:
        """A sanitizer's finding, a leak too, shows here."""
        self.process.send_signal(how)
        try:
            assert self.process.wait(PATIENCE) == status, self.errors.read_text()
        finally:
            self.kill()
        assert status != 0 or self.errors.read_text() == ""

    def connect(self) -> socket.socket:
        return connect(self.ports["tcp"])

    def send(self, job: bytes, address: str | None = None) -> bytes:
        """Sends, half-closes, and returns the replies once the printer has closed."""
        with connect(address or self.ports["tcp"]) as link:
            link.sendall(job)
            link.shutdown(socket.SHUT_WR)
            return read_to_end(link)

    def path(self, route: str) -> str:
        """A route without a slash in front is the first printer's."""
        if route.startswith("/"):
            return route
        return f"/api/v1/printers/{self.ports['name']}{'/' if route[:1].isalpha() else ''}{route}"

    @contextlib.contextmanager
    def open(
        self, method: str, route: str, body: Json = None, headers: dict[str, str] | None = None
    ) -> Iterator[http.client.HTTPResponse]:
        data = json.dumps(body).encode() if isinstance(body, dict) else body
        with contextlib.closing(
            http.client.HTTPConnection(self.ready["http"], timeout=PATIENCE)
        ) as client:
            client.request(method, self.path(route), data, {**self.headers, **(headers or {})})
            with client.getresponse() as response:
                yield response

    def request(
        self, method: str, route: str, body: Json = None, headers: dict[str, str] | None = None
    ) -> Response:
        with self.open(method, route, body, headers) as response:
            return Response(response.status, response.headers, response.read())

    def api(self, method: str, route: str = "", body: Json = None) -> Json:
        response = self.request(method, route, body)
        assert response.status == 200, response.body
        return response.json()

    def ctl(self, *words: object, **options: Any) -> subprocess.CompletedProcess[bytes]:
        return platen("ctl", "--url", self.url, *words, **options)

    def events(self, kind: str | None = None) -> list[Json]:
        """Those in the output folder now."""
        lines = (self.out / "events.jsonl").read_bytes().split(b"\n")[:-1]
        return [event for event in map(json.loads, lines) if kind in (None, event["type"])]

    def codes(self) -> list[str]:
        return [event["code"] for event in self.events("diagnostic")]

    def labels(self, count: int) -> list[Json]:
        """All of this run's, once there are at least so many."""
        labels = self.api("GET", f"labels?min={count}&timeout={PATIENCE - 1}")
        assert len(labels) >= count
        return labels

    def descriptors(self) -> int:
        return len(os.listdir(f"/proc/{self.process.pid}/fd"))


Serve = Callable[..., Daemon]


@pytest.fixture
def serve(tmp_path: Path) -> Iterator[Serve]:
    """Starts daemons. Those that still run after the test must stop cleanly.

    They share one output folder, as restarts do, unless each is given its own `folder`.
    """
    with contextlib.ExitStack() as stack:

        def start(*options: object, folder: Path = tmp_path, **popen: Any) -> Daemon:
            started = Daemon(folder, *options, **popen)
            stack.callback(lambda: started.process.returncode is None and started.stop())
            return started

        yield start


@pytest.fixture
def daemon(serve: Serve) -> Daemon:
    return serve("--printer", "ezpl")
