"""A disk that is really full: a small tmpfs in a mount namespace of the daemon's own."""

import errno
import os
import subprocess
from collections.abc import Callable
from pathlib import Path

import pytest
from PIL import Image
from platen_daemon import IDLE, QUERY, Daemon, Serve, batch, numbered, texts, wait_for

NO_SPACE = os.strerror(errno.ENOSPC)
FORM = b"^FTAG\r\n^Q20,3\r\n^W40\r\n^L\r\nAC,16,16,1,1,0,0,Kept\r\nE\r\n"

# Takes the option whose folder is on the small disk, and also returns that folder as we reach it.
ServeOnDisk = Callable[[str], tuple[Daemon, Path]]


@pytest.fixture
def serve_on_disk(serve: Serve, tmp_path: Path) -> ServeOnDisk:
    disk = tmp_path / "disk"
    disk.mkdir()
    mount = 'mount -t tmpfs -o size=4m tmpfs "$0" && exec "$@"'
    wrapper = ["unshare", "-rm", "sh", "-c", mount, str(disk)]
    trial = subprocess.run([*wrapper, "true"], capture_output=True, text=True, check=False)
    if trial.returncode != 0:
        pytest.skip(f"a private tmpfs is not permitted here: {trial.stderr.strip()}")

    def start(option: str) -> tuple[Daemon, Path]:
        daemon = serve("--printer", "ezpl", option, disk / "folder", wrapper=wrapper)
        folder = Path(f"/proc/{daemon.process.pid}/root{disk}/folder")
        if option == "--out":
            daemon.out = folder
        return daemon, folder

    return start


def fill(folder: Path, spare_pages: int = 0) -> Path:
    """Takes the free space, with a file beside the folder."""
    ballast = folder.parent / "ballast"
    disk = os.statvfs(folder)
    ballast.write_bytes(bytes((disk.f_bavail - spare_pages) * disk.f_frsize))
    return ballast


def messages(daemon: Daemon, code: str) -> list[str]:
    return [event["message"] for event in daemon.events("diagnostic") if event["code"] == code]


@pytest.mark.parametrize("spare_pages", [0, 1, 20])
def test_labels_wait_for_space(serve_on_disk: ServeOnDisk, spare_pages: int) -> None:
    daemon, folder = serve_on_disk("--out")
    ballast = fill(folder, spare_pages)
    with daemon.connect() as link:
        link.sendall(batch(100))
        status = daemon.api("GET", "?state=error")
        assert status["faults"] == ["output-failed"]
        assert daemon.send(QUERY) == b"02,%05d\r\n" % (100 - status["labels_printed"])
        ballast.unlink()
        daemon.labels(100)
    assert texts(daemon.events("label")) == numbered(100)
    assert NO_SPACE in messages(daemon, "output-failed")[0]
    assert (folder / "job-000001.prn").read_bytes() == batch(100)
    pictures = list(folder.glob("label-*"))
    assert len(pictures) == 100
    for path in pictures:
        with path.open("rb") as file, Image.open(file) as image:
            image.verify()


def test_the_event_log_waits_for_space_and_tears_no_line(serve_on_disk: ServeOnDisk) -> None:
    """Buttons make events and no other file, so the write fails part-way, at the end of a page."""
    daemon, folder = serve_on_disk("--out")
    ballast = fill(folder, 1)
    presses = 0

    def press_until_it_fails() -> bool:
        nonlocal presses
        presses += 1
        daemon.api("POST", "buttons/pause")
        return daemon.api("GET")["faults"] == ["output-failed"]

    wait_for(press_until_it_fails, "the fault")
    ballast.unlink()
    [message] = wait_for(lambda: messages(daemon, "output-failed"), "the log to go on")
    assert NO_SPACE in message and "events.jsonl" in message
    events = daemon.events()
    assert [event["seq"] for event in events] == list(range(1, len(events) + 1))
    assert len(daemon.events("state")) >= presses


def test_a_full_state_folder_is_reported_and_printing_goes_on(serve_on_disk: ServeOnDisk) -> None:
    daemon, folder = serve_on_disk("--state")
    ballast = fill(folder)
    assert daemon.send(FORM + QUERY) == IDLE
    daemon.send(b"^KTAG\r\nE\r\n~P1\r\n")
    assert texts(daemon.labels(1)) == ["Kept"]
    assert NO_SPACE in messages(daemon, "state-not-saved")[0]
    assert list((folder / "flash").iterdir()) == []
    ballast.unlink()
    assert daemon.send(b"~MDELF,TAG\r\n" + FORM + QUERY) == IDLE
    [saved] = (folder / "flash").iterdir()
    assert b"Kept" in saved.read_bytes()
