"""platen send, to Platen and to a scripted peer."""

import os
import socket
import struct
import subprocess
from pathlib import Path

import pytest
from peer import Peer, receive
from platen_daemon import (
    IDLE,
    PATIENCE,
    PLATEN,
    QUERY,
    Daemon,
    Serve,
    batch,
    numbered,
    platen,
    read_to_end,
    texts,
    wait_for,
)
from terminal import profile, read


def files(folder: Path, *jobs: bytes) -> list[Path]:
    paths = [folder / f"{number}.prn" for number in range(len(jobs))]
    for path, job in zip(paths, jobs, strict=True):
        path.write_bytes(job)
    return paths


def start(*arguments: object, stdout: int = subprocess.PIPE) -> subprocess.Popen[bytes]:
    command = [PLATEN, "send", *map(str, arguments)]
    return subprocess.Popen(command, stdout=stdout, stderr=subprocess.PIPE)


def test_each_file_is_a_connection_on_tcp(daemon: Daemon, tmp_path: Path) -> None:
    paths = files(tmp_path, batch(2), b"", batch(1, 3) + QUERY)
    done = platen("send", "--quiet", f"tcp://{daemon.ports['tcp']}/", *paths, "-", input=QUERY)
    assert (done.returncode, done.stdout, done.stderr) == (0, IDLE * 2, b"")
    assert texts(daemon.events("label")) == numbered(3)
    assert (daemon.out / "job-000002.prn").read_bytes() == paths[2].read_bytes()


def test_a_serial_printer_is_waited_for_while_it_says_xoff(serve: Serve, tmp_path: Path) -> None:
    model = profile(tmp_path, "godex-ez1200", input_bytes=1024, baud=19200)
    printer = serve("--printer", model, "--pty", tmp_path / "tty")
    printer.api("PUT", "faults/link-stall")
    paths = files(tmp_path, b"\r\n" * 100_000 + batch(1), b"", batch(1, 2) + QUERY)
    with start("--wait", PATIENCE, f"serial://{tmp_path}/tty?baud=19200", *paths) as sender:
        assert sender.stdout
        assert sender.stderr
        assert b"0.prn: " in sender.stderr.readline()
        printer.api("DELETE", "faults/link-stall")
        assert sender.stdout.read(len(IDLE)) == IDLE
        sender.terminate()
    assert texts(printer.labels(2)) == numbered(2)
    assert printer.codes() == []


def test_a_printer_that_never_closes_is_left_after_the_wait(peer: Peer, tmp_path: Path) -> None:
    with start("--wait", "0.1", peer.uri, *files(tmp_path, QUERY)) as sender, peer.accept() as link:
        assert read_to_end(link) == QUERY
        assert sender.wait(PATIENCE) == 0


def test_a_terminal_gets_replies_as_text(peer: Peer, tmp_path: Path) -> None:
    screen, terminal = os.openpty()
    with start(peer.uri, *files(tmp_path, QUERY), stdout=terminal), peer.accept() as link:
        read_to_end(link)
        link.sendall(b"00\r\n\x1b[2J\xff")
    wanted = b"00\\r\\n\r\n\\x1B[2J\\xFF\r\n"
    assert read(screen, len(wanted)) == wanted
    os.close(screen)
    os.close(terminal)


@pytest.mark.parametrize("reset", [True, False])
def test_a_lost_printer_is_an_error(peer: Peer, tmp_path: Path, reset: bool) -> None:
    with start(peer.uri, *files(tmp_path, bytes(20_000_000))) as sender, peer.accept() as link:
        receive(link, 10)
        if reset:
            link.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            link.close()
        else:
            link.shutdown(socket.SHUT_WR)
        errors = sender.communicate(timeout=PATIENCE)[1]
    assert sender.returncode == 1
    assert b"of the 20000000 bytes of" in errors


def test_a_printer_that_is_not_there(nobody: str) -> None:
    done = platen("send", nobody, "-", input=QUERY)
    assert done.returncode == 2
    assert done.stderr == f"platen: cannot reach {nobody}: Connection refused\n".encode()


def test_nothing_is_sent_if_a_file_is_missing(daemon: Daemon, tmp_path: Path) -> None:
    done = platen("send", f"tcp://{daemon.ports['tcp']}", *files(tmp_path, batch(1)), "missing.prn")
    assert done.returncode == 2
    assert b"cannot read missing.prn" in done.stderr
    assert daemon.send(QUERY) == IDLE
    assert len(wait_for(lambda: daemon.events("job"), "the query's job")) == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], b"needs a URI and a FILE"),
        (["127.0.0.1:9100", "-"], b"the forms are tcp://HOST[:PORT], serial://"),
        (["tcp://", "-"], b"expected tcp://HOST[:PORT]"),
        (["tcp://127.0.0.1:99999", "-"], b"a port from 0 to 65535"),
        (["serial://tty?baud=fast", "-"], b"'baud=fast' is not one of"),
        (["serial://missing", "-"], b"cannot open missing"),
        (["--wait", "soon", "serial://tty", "-"], b"--wait: expected seconds"),
        (["--list", "tcp://"], b"takes no URI"),
    ],
)
def test_bad_usage_is_explained(tmp_path: Path, arguments: list[str], cause: bytes) -> None:
    done = platen("send", *arguments, input=b"", cwd=tmp_path)
    assert done.returncode == 2
    assert cause in done.stderr


def test_the_list_has_a_uri_on_each_line() -> None:
    done = platen("send", "--list")
    assert done.returncode == 0
    assert done.stdout or b"No serial port" in done.stderr
    assert all(line.startswith((b"serial:///dev/", b"usb://")) for line in done.stdout.splitlines())
