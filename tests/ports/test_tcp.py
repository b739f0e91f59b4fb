"""The idle time-out, and printers that take one connection at a time."""

import time
from pathlib import Path

from peer import receive
from platen_daemon import IDLE, QUERY, Serve, batch, numbered, read_to_end, texts
from terminal import is_readable, profile


def test_the_language_sets_the_idle_time_out(serve: Serve) -> None:
    printer = serve("--printer", "cpl")
    printer.send(b"! 0 0 0 0\r\nVARIABLE ETHERNET RTEL TIMEOUT 1\r\nEND\r\n")
    start = time.monotonic()
    with printer.connect() as link:
        assert read_to_end(link) == b""
    assert time.monotonic() - start > 0.9


def test_a_job_cut_off_by_the_profiles_time_out_is_noted(serve: Serve, tmp_path: Path) -> None:
    printer = serve("--printer", profile(tmp_path, "godex-ez1200", tcp_idle_seconds=1))
    with printer.connect() as link:
        link.sendall(QUERY + batch(1)[:-3])
        assert read_to_end(link) == IDLE
    assert printer.codes() == ["job-waiting"]


def test_the_second_client_waits_for_the_first(serve: Serve, tmp_path: Path) -> None:
    printer = serve("--printer", profile(tmp_path, "godex-ez1200", one_connection="yes"))
    with printer.connect() as first:
        first.sendall(QUERY)
        assert receive(first, len(IDLE)) == IDLE
        second = printer.connect()
        second.sendall(batch(1, 2) + QUERY)
        first.sendall(batch(1, 1) + QUERY)
        assert receive(first, len(IDLE)) == IDLE
        assert not is_readable(second.fileno(), 0.1)
    with second:
        assert receive(second, len(IDLE)) == IDLE
    assert texts(printer.labels(2)) == numbered(2)
