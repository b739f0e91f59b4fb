"""The gadget and USB/IP, each through usblp and through libusb."""

import contextlib
import subprocess
from collections.abc import Iterator

import pytest
import usb.core
from platen_daemon import (
    IDLE,
    PATIENCE,
    PLATEN,
    QUERY,
    Daemon,
    batch,
    numbered,
    platen,
    texts,
    wait_for,
)
from usb_hosts import GADGETS, Host, Libusb, Usblp, await_no_printer, await_printer, load_modules

URI = "usb://195f:0001?serial=000001"
# The port status of the printer class.
READY, PAPER_OUT, ERROR = 0x18, 0x30, 0x10


def blank_lines(count: int) -> bytes:
    """About a kilobyte each, and no two alike."""
    return b"".join(b" " * (900 + line) + b"\r\n" for line in range(count))


class Printer(Daemon):
    """A daemon on one bus. A start is slow here, so the tests share it."""

    def attach(self) -> None:
        if "usbip" in self.ports:
            port = self.ports["usbip"].split(":")[1]
            command = ["usbip", "--tcp-port", port, "attach", "-r", "127.0.0.1", "-b", "1-1"]
            subprocess.run(command, check=True, timeout=PATIENCE)
        await_printer()

    def received(self) -> bytes:
        return b"".join(job.read_bytes() for job in sorted(self.out.glob("job-*.prn")))

    def await_bytes(self, last: bytes) -> None:
        wait_for(lambda: self.received().endswith(last), "the bytes to be stored")


@pytest.fixture(scope="module", params=["gadget", "usbip"])
def running(
    request: pytest.FixtureRequest, tmp_path_factory: pytest.TempPathFactory
) -> Iterator[Printer]:
    load_modules()
    bus = ["--usb-gadget"] if request.param == "gadget" else ["--usbip", "0"]
    options = ["--printer", "godex-ez1200", "--limit", "queue=2", *bus]
    started = Printer(tmp_path_factory.mktemp(request.param), *options)
    try:
        started.attach()
        yield started
    finally:
        started.stop()
    await_no_printer()
    assert not any(GADGETS.iterdir())


@pytest.fixture
def printer(running: Printer) -> Printer:
    running.api("POST", "reset")
    return running


@pytest.fixture(params=[Usblp, Libusb])
def host(request: pytest.FixtureRequest, printer: Printer) -> Iterator[Host]:
    with contextlib.closing(request.param()) as opened:
        yield opened


def ask(host: Host) -> bytes:
    host.write(QUERY)
    return host.read()


def test_a_job_and_a_reply(printer: Printer, host: Host) -> None:
    name = b"MANUFACTURER:GODEX;COMMAND SET:EZPL;MODEL:EZ-1200;CLASS:PRINTER;"
    assert host.device_id() == bytes([0, len(name) + 2]) + name
    host.write(batch(2))
    assert texts(printer.labels(2)) == numbered(2)
    assert ask(host) == IDLE
    assert printer.events("job")[-1]["port"] == "usb"


def test_paper_out(printer: Printer, host: Host) -> None:
    assert host.status() == READY
    printer.api("PUT", "faults/paper-out")
    assert host.read() == b"ERROR01\r\n"
    host.write(batch(2))
    assert host.status() == PAPER_OUT
    assert ask(host) == b"01,00002\r\n"
    printer.api("DELETE", "faults/paper-out")
    assert texts(printer.labels(2)) == numbered(2)
    assert host.status() == READY
    printer.api("PUT", "faults/head-up")
    assert host.read().startswith(b"ERROR")
    assert host.status() == ERROR


def test_a_job_of_exactly_one_packet(printer: Printer, host: Host) -> None:
    host.write(batch(1, 512).rjust(512, b"\n"))
    assert texts(printer.labels(1)) == numbered(1, 512)


def test_soft_reset_drops_the_unfinished_job(printer: Printer, host: Host) -> None:
    half = batch(1, 7).removesuffix(b"E\r\n")
    host.write(half)
    printer.await_bytes(half)
    host.soft_reset()
    host.write(batch(1))
    assert texts(printer.labels(1)) == numbered(1)
    assert "the port was reset" in printer.events("diagnostic")[-1]["message"]


@pytest.mark.parametrize("kind", [Usblp, Libusb])
def test_replug(printer: Printer, kind: type[Host]) -> None:
    with contextlib.closing(kind()) as before:
        printer.api("PUT", "faults/unplugged")
        await_no_printer()
        with pytest.raises(OSError, match="No such device"):
            before.write(QUERY)
    printer.api("DELETE", "faults/unplugged")
    printer.attach()
    with contextlib.closing(kind()) as after:
        after.write(batch(1))
        assert texts(printer.labels(1)) == numbered(1)
        assert ask(after) == IDLE


@pytest.fixture
def libusb(printer: Printer) -> Iterator[Libusb]:
    with contextlib.closing(Libusb()) as opened:
        yield opened


def test_the_descriptors(libusb: Libusb) -> None:
    device, face = libusb.device, libusb.interface
    assert (device.manufacturer, device.product) == ("GODEX", "EZ-1200")
    assert (face.bInterfaceClass, face.bInterfaceSubClass, face.bInterfaceProtocol) == (7, 1, 2)
    for request_type in (0x21, 0xA1, 0xC0):
        with pytest.raises(usb.core.USBError, match="Pipe error"):
            device.ctrl_transfer(request_type, 9)
    assert libusb.status() == READY


def test_the_host_may_reset_and_reconfigure(printer: Printer, libusb: Libusb) -> None:
    libusb.device.set_interface_altsetting(0, 0)
    libusb.device.clear_halt(libusb.bulk_out)
    assert ask(libusb) == IDLE
    libusb.device.reset()
    libusb.write(batch(1))
    assert texts(printer.labels(1)) == numbered(1)


def test_a_full_printer_holds_the_host_back(printer: Printer, libusb: Libusb) -> None:
    labels = b"".join(batch(1, number) for number in range(1, 5))
    job = labels + blank_lines(100) + batch(1, 5)
    printer.api("PUT", "faults/paper-out")
    assert libusb.read() == b"ERROR01\r\n"
    taken = libusb.offer(job)
    assert taken < len(job)
    assert libusb.status() == PAPER_OUT
    printer.api("DELETE", "faults/paper-out")
    libusb.write(job[taken:])
    assert texts(printer.labels(5)) == numbered(5)
    printer.await_bytes(job)


def test_replies_that_end_with_a_full_packet(printer: Printer, libusb: Libusb) -> None:
    """The gadget holds two replies ready, and the other 256 then fill five packets."""
    for count, queries in enumerate((2, 256), 1):
        libusb.write(QUERY * queries + batch(1))
        printer.labels(count)
    replies = b""
    while len(replies) < len(IDLE) * 258:
        replies += libusb.read()
    assert replies == IDLE * 258


@pytest.mark.parametrize("route", ["reset", None])
def test_a_reset_drops_replies(printer: Printer, libusb: Libusb, route: str | None) -> None:
    libusb.write(QUERY * 4 + batch(1))
    printer.labels(1)
    if route:
        printer.api("POST", route)
    else:
        libusb.soft_reset()
    printer.api("PUT", "faults/paper-out")
    if "usb-gadget" in printer.ports:
        assert libusb.read() == IDLE, "dummy_hcd has one in a FIFO that cannot be flushed"
    assert libusb.read() == b"ERROR01\r\n"


def test_a_power_cycle_is_a_replug(printer: Printer) -> None:
    with contextlib.closing(Usblp()) as before:
        printer.api("POST", "power-cycle")
        wait_for(before.is_gone, "the unplug")
    if "usbip" in printer.ports:
        await_no_printer()
    printer.attach()
    with contextlib.closing(Usblp()) as after:
        assert ask(after) == IDLE


def test_send(printer: Printer) -> None:
    listed = platen("send", "--list").stdout.decode().splitlines()
    assert [URI, "GODEX", "EZ-1200"] in [line.split() for line in listed]
    job = blank_lines(10) + batch(2) + QUERY
    command = [PLATEN, "send", "--quiet", "--wait", str(PATIENCE), URI, "-"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, **pipes) as send:
        send.stdin.write(job)
        send.stdin.close()
        assert send.stdout.readline() == IDLE
        printer.api("PUT", "faults/unplugged")
        assert send.wait(PATIENCE) == 1
        assert b"unplugged" in send.stderr.read()
    assert texts(printer.labels(2)) == numbered(2)
    await_no_printer()
    printer.api("DELETE", "faults/unplugged")
    printer.attach()
