"""The two ways for a program to reach a USB printer: the kernel's usblp driver, and libusb."""

import fcntl
import os
import select
import struct
import subprocess
from pathlib import Path

import usb.backend.libusb1
import usb.core
import usb.util
from platen_daemon import PATIENCE, wait_for

PATIENCE_MS = PATIENCE * 1000
GADGETS = Path("/sys/kernel/config/usb_gadget")
NODE = Path("/dev/usb/lp0")
# pyusb would free a context before its devices.
CONTEXTS: list[object] = []


def modprobe(*words: str) -> None:
    """The guest's modules are under /run, as the rest of its files are the outside's."""
    subprocess.run(["modprobe", "-d", "/run", "-C", "/dev/null", *words], check=True)


def load_modules() -> None:
    modprobe("dummy_hcd", "num=2")
    modprobe("-a", "libcomposite", "usblp", "vhci-hcd")
    if not GADGETS.exists():
        subprocess.run(["mount", "-t", "configfs", "none", GADGETS.parent], check=True)


def await_printer() -> None:
    """usblp makes its node as the last step of a plug-in, and removes it on an unplug."""
    wait_for(NODE.exists, "usblp's node")


def await_no_printer() -> None:
    wait_for(lambda: not any(Path("/sys/bus/usb/devices").glob("[0-9]*-[1-9]")), "the unplug")


class Usblp:
    LPGETSTATUS = 0x060B
    GET_DEVICE_ID = 0x84005001
    SOFT_RESET = 0x5007

    def __init__(self) -> None:
        await_printer()
        self.fd = os.open(NODE, os.O_RDWR)

    def close(self) -> None:
        os.close(self.fd)

    def is_gone(self) -> bool:
        return os.fstat(self.fd).st_nlink == 0

    def write(self, data: bytes) -> None:
        assert os.write(self.fd, data) == len(data)

    def read(self) -> bytes:
        assert select.select([self.fd], [], [], PATIENCE)[0], "no reply"
        return os.read(self.fd, 4096)

    def status(self) -> int:
        return struct.unpack("i", fcntl.ioctl(self.fd, self.LPGETSTATUS, bytes(4)))[0]

    def device_id(self) -> bytes:
        answer = fcntl.ioctl(self.fd, self.GET_DEVICE_ID, bytes(1024))
        return answer[: int.from_bytes(answer[:2], "big")]

    def soft_reset(self) -> None:
        fcntl.ioctl(self.fd, self.SOFT_RESET)


class Libusb:
    def __init__(self) -> None:
        await_printer()
        # Without udev, only a new context sees what has been plugged in since.
        usual = usb.backend.libusb1.get_backend()
        CONTEXTS.append(type(usual)(usual.lib))
        self.device = usb.core.find(idVendor=0x195F, idProduct=0x0001, backend=CONTEXTS[-1])
        self.device.default_timeout = PATIENCE_MS
        self.device.detach_kernel_driver(0)
        self.interface = self.device.get_active_configuration()[0, 0]
        self.bulk_out, self.bulk_in = sorted(self.interface, key=lambda end: end.bEndpointAddress)

    def close(self) -> None:
        usb.util.dispose_resources(self.device)
        try:
            self.device.attach_kernel_driver(0)
        except usb.core.USBError:
            pass  # It has been unplugged.
        usb.util.dispose_resources(self.device)

    def write(self, data: bytes) -> None:
        assert self.bulk_out.write(data) == len(data)

    def offer(self, data: bytes) -> int:
        """How much the printer takes in two seconds."""
        try:
            return self.bulk_out.write(data, 2000)
        except usb.core.USBTimeoutError:
            return 0

    def read(self) -> bytes:
        return bytes(self.bulk_in.read(4096))

    def status(self) -> int:
        return self.device.ctrl_transfer(0xA1, 1, 0, 0, 1)[0]

    def device_id(self) -> bytes:
        return bytes(self.device.ctrl_transfer(0xA1, 0, 0, 0, 1024))

    def soft_reset(self) -> None:
        self.device.ctrl_transfer(0x21, 2)


Host = Usblp | Libusb
