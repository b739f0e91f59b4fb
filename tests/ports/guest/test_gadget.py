"""Setting the gadget up and removing it, and the programs that find it by themselves."""

import os
import subprocess
from pathlib import Path

from platen_daemon import (
    IDLE,
    PATIENCE,
    PLATEN,
    QUERY,
    Serve,
    batch,
    numbered,
    platen,
    texts,
    wait_for,
)
from usb_hosts import GADGETS, await_no_printer, await_printer, load_modules, modprobe


def refusal(folder: Path, *options: str, **popen: object) -> str:
    usual = ["--tcp", "off", "--http", "off", "--out", folder / "refused", "--usb-gadget"]
    result = platen("serve", *usual, *options, **popen)
    assert result.returncode == 2
    return result.stderr.decode()


def test_the_gadget_says_what_is_missing(tmp_path: Path) -> None:
    """It comes first, while no module is loaded."""
    assert "sudo modprobe dummy_hcd" in refusal(tmp_path)
    modprobe("dummy_hcd", "num=2")
    assert "sudo modprobe libcomposite" in refusal(tmp_path)
    load_modules()
    assert "has dummy_udc.0, dummy_udc.1" in refusal(tmp_path, "--usb-controller", "other")
    powerless = ["setpriv", "--bounding-set=-all", PLATEN, "serve", "--usb-gadget"]
    result = subprocess.run(powerless, cwd=tmp_path, capture_output=True, check=False)
    assert result.returncode == 2
    assert b"needs root" in result.stderr
    assert not any(GADGETS.iterdir())


def test_twins_and_a_restart_after_a_kill(serve: Serve, tmp_path: Path) -> None:
    load_modules()
    killed = serve("--usb-gadget")
    await_printer()
    killed.kill()
    await_no_printer()
    config = tmp_path / "twins.ini"
    config.write_text("[twin]\ncount = 2\nprinter = godex-ez1200\nusb-gadget = yes\n")
    twins = serve("--config", config)
    controllers = [each["usb-gadget"] for each in twins.ready["printers"]]
    assert controllers == ["dummy_udc.0", "dummy_udc.1"]
    wait_for(Path("/dev/usb/lp1").exists, "the second printer")
    assert "is used by another of Platen's printers" in refusal(tmp_path)

    unclear = platen("send", "usb://", "-", input=batch(1))
    assert unclear.returncode == 2
    assert b"choose from usb://195f:0001?port=" in unclear.stderr
    bus = Path("/sys/devices/platform/dummy_hcd.0").glob("usb[0-9]*/busnum")
    first = f"usb://?port={next(bus).read_text().strip()}-1"
    assert platen("send", "--wait", "0", first, "-", input=batch(1)).returncode == 0
    assert texts(twins.labels(1)) == numbered(1)
    wait_for(lambda: len(os.listdir("/dev/usb")) == 2, "usblp to have it back")

    twins.stop()
    assert not any(GADGETS.iterdir())
    assert "functionfs" not in Path("/proc/mounts").read_text()
    assert not any(Path("/run").glob("platen*"))


def test_cups_and_the_mirror(serve: Serve, tmp_path: Path) -> None:
    load_modules()
    printer = serve("--printer", "godex-ez1200", "--usb-gadget")
    await_printer()
    job = tmp_path / "job.prn"
    job.write_bytes(batch(1))
    backend = ["/usr/lib/cups/backend/usb", "1", "user", "title", "1", "", job]
    device = {"DEVICE_URI": "usb://GODEX/EZ-1200?serial=000001"}
    subprocess.run(backend, env=device, check=True, timeout=PATIENCE, stdin=subprocess.DEVNULL)
    assert texts(printer.labels(1)) == numbered(1)

    mirror = serve("--printer", "godex-ez1200", "--mirror", "usb://", folder=tmp_path / "mirror")
    for number in (2, 3):
        with mirror.connect() as client, client.makefile("rb") as replies:
            client.sendall(batch(1, number) + QUERY)
            assert replies.readline() == IDLE
    assert texts(printer.labels(3)) == numbered(3)
    assert "mirror-lost" not in mirror.codes()
