"""Tests label software against Platen. PLATEN names the program if it is not on PATH."""

import json
import os
import socket
import subprocess
import time
import urllib.request

import pytest

TIMEOUT_SECONDS = 30


class Printer:
    """A running daemon's printer: its raw port and its HTTP API."""

    def __init__(self, ready: dict) -> None:
        host, port = ready["printers"][0]["tcp"].rsplit(":", 1)
        self.address = (host, int(port))
        self.url = f"http://{ready['http']}/api/v1/printers/default"
        self.http = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def api(self, method: str, path: str, body: dict | None = None):
        request = urllib.request.Request(
            self.url + path,
            method=method,
            data=None if body is None else json.dumps(body).encode(),
            headers={"Content-Type": "application/json"},
        )
        with self.http.open(request, timeout=2 * TIMEOUT_SECONDS) as response:
            return json.loads(response.read() or "null")

    def texts(self, count: int) -> list[list[str]]:
        """Waits for so many labels, and returns the text fields of all that have printed."""
        labels = self.api("GET", f"/labels?min={count}&timeout={TIMEOUT_SECONDS}")
        return [[f["text"] for f in label["fields"] if f["kind"] == "text"] for label in labels]


@pytest.fixture
def printer(tmp_path):
    ready = tmp_path / "ready.json"
    command = [os.environ.get("PLATEN", "platen"), "serve", "--printer", "godex-g500"]
    command += ["--tcp", "0", "--http", "0", "--out", tmp_path / "labels", "--ready-file", ready]
    with subprocess.Popen(command) as daemon:
        try:
            deadline = time.monotonic() + TIMEOUT_SECONDS
            while not ready.exists():
                assert daemon.poll() is None, "the daemon has exited"
                assert time.monotonic() < deadline, "the daemon did not start"
                time.sleep(0.01)
            yield Printer(json.loads(ready.read_text()))
        finally:
            daemon.terminate()


def print_serials(address: tuple[str, int], count: int) -> str:
    """Stands for the software under test: prints a batch, and returns the printer's status."""
    job = [
        "^Q25,3",
        "^W50",
        f"^P{count}",
        "^L",
        "C0,0001,+1,Serial",
        "AD,20,20,1,1,0,0,SN ^C0",
        "E",
    ]
    with socket.create_connection(address, TIMEOUT_SECONDS) as link:
        link.sendall("\r\n".join([*job, "~S,STATUS", ""]).encode())
        with link.makefile() as replies:
            # The printer also says ERROR01, unasked, when the paper runs out.
            return next(line.strip() for line in replies if not line.startswith("ERROR"))


def test_no_label_is_lost_when_the_paper_runs_out(printer):
    printer.api("PUT", "/faults/paper-out", {"after_labels": 2})

    assert print_serials(printer.address, 5) == "01,00003"
    assert printer.texts(2) == [["SN 0001"], ["SN 0002"]]
    assert printer.api("GET", "")["faults"] == ["paper-out"]

    printer.api("DELETE", "/faults/paper-out")
    assert printer.texts(5) == [[f"SN {n:04}"] for n in range(1, 6)]
