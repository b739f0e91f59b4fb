"""--serial on the guest's ttyS1, which a null-modem cable joins to ttyS2."""

import subprocess
from pathlib import Path

import serial
from platen_daemon import IDLE, PATIENCE, QUERY, Serve, batch, numbered, platen, texts, wait_for

PRINTER, HOST = "/dev/ttyS1", "/dev/ttyS2"
XON, XOFF = b"\x11", b"\x13"


def modes() -> set[str]:
    shown = subprocess.run(["stty", "-a", "-F", PRINTER], capture_output=True, check=True)
    return set(shown.stdout.decode().split())


def test_a_job_flow_control_and_new_settings(serve: Serve, tmp_path: Path) -> None:
    profile = tmp_path / "small.ini"
    profile.write_text("[model]\nlike = godex-ez1200\n[ports]\ninput_bytes = 512\n")
    daemon = serve("--printer", profile, "--serial", PRINTER, "--limit", "queue=2")
    assert {"9600", "cs8", "-parenb", "-cstopb", "-crtscts"} <= modes()
    with serial.Serial(HOST, 9600, timeout=PATIENCE) as host:
        host.write(batch(1) + QUERY)
        assert host.readline() == IDLE

        daemon.api("PUT", "faults/paper-out")
        host.write(b"".join(batch(1, number) for number in range(2, 21)))
        assert host.read_until(XOFF).endswith(XOFF)
        daemon.api("DELETE", "faults/paper-out")
        assert host.read_until(XON).endswith(XON)
        assert texts(daemon.labels(20)) == numbered(20)

        host.write(b"^Y19,E,7,2\r\n")
        wait_for(lambda: {"19200", "cs7", "parenb", "-parodd", "cstopb"} <= modes(), "^Y")
    assert "serial-failed" not in daemon.codes()


def test_send_and_hardware_flow_control(serve: Serve) -> None:
    daemon = serve("--printer", "ezpl", "--serial", PRINTER, "--serial-flow", "rts-cts")
    assert "crtscts" in modes()
    assert f"serial://{HOST} ".encode() in platen("send", "--list").stdout
    sent = platen("send", "--wait", "0", f"serial://{HOST}?flow=rts-cts", "-", input=batch(2))
    assert sent.returncode == 0, sent.stderr
    assert texts(daemon.labels(2)) == numbered(2)
