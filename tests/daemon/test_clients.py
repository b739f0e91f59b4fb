"""Clients that crowd, reset, never read or never finish."""

import contextlib
import resource
import socket
import struct
from concurrent.futures import ThreadPoolExecutor

import pytest
from platen_daemon import (
    IDLE,
    QUERY,
    Daemon,
    Serve,
    batch,
    connect,
    numbered,
    read_to_end,
    texts,
    wait_for,
)


def reset(link: socket.socket) -> None:
    link.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    link.close()


def test_jobs_from_many_clients_do_not_mix(daemon: Daemon) -> None:
    def client(number: int) -> bytes:
        with daemon.connect() as link:
            for line in batch(1, number).splitlines(keepends=True):
                link.sendall(line)
            link.shutdown(socket.SHUT_WR)
            return read_to_end(link)

    with ThreadPoolExecutor(16) as pool:
        assert set(pool.map(client, range(1, 65))) == {b""}
    assert sorted(texts(daemon.events("label"))) == numbered(64)


def test_a_job_larger_than_the_input_buffer_loses_nothing(daemon: Daemon) -> None:
    job = b"".join(batch(1, number) + b"\r\n" * 500 for number in range(1, 301))
    daemon.send(job)
    assert texts(daemon.events("label")) == numbered(300)
    assert b"".join(path.read_bytes() for path in sorted(daemon.out.glob("*.prn"))) == job


def test_a_client_that_leaves_without_its_replies_still_has_its_job_printed(daemon: Daemon) -> None:
    with daemon.connect() as link:
        link.sendall(b"".join(QUERY + batch(1, number) for number in range(1, 21)))
    assert texts(daemon.labels(20)) == numbered(20)


def test_clients_that_reset_leak_nothing(daemon: Daemon) -> None:
    before = daemon.descriptors()
    starts = [b"", QUERY, batch(1)[:-5], b"~EB,LOGO,5000\r\nBM"]
    requests = [b"GET /hea", b"POST /api/v1/render HTTP/1.1\r\nContent-Length: 99\r\n\r\n^L"]
    requests += [
        f"GET {daemon.path(route)} HTTP/1.1\r\n\r\n".encode()
        for route in ("events", "labels?min=9&timeout=999")
    ]
    links = [(daemon.connect(), start) for start in starts * 10]
    links += [(connect(daemon.ready["http"]), request) for request in requests * 10]
    for link, data in links:
        link.sendall(data)
    for request in requests * 20:
        with connect(daemon.ready["http"]) as hasty:
            hasty.sendall(request)
    daemon.api("GET")
    for number, (link, _) in enumerate(links):
        if number % 3:
            reset(link)
        link.close()
    wait_for(lambda: daemon.descriptors() <= before, "the descriptors to close")
    assert daemon.api("GET")["connections"] == 0


def test_a_client_that_never_finishes_holds_nobody_up(daemon: Daemon) -> None:
    with daemon.connect() as link:
        link.sendall(batch(1, 77)[:-3])
        daemon.send(batch(1))
        assert texts(daemon.events("label")) == numbered(1)
        link.sendall(b"E\r\n")
        assert texts(daemon.labels(2))[1] == "No 00077"


def test_a_client_that_never_reads_is_no_longer_read(serve: Serve) -> None:
    daemon = serve("--printer", "ezpl", "--keep", 5)
    with socket.socket() as link:
        for buffer in (socket.SO_RCVBUF, socket.SO_SNDBUF):
            link.setsockopt(socket.SOL_SOCKET, buffer, 4096)
        link.connect(("127.0.0.1", int(daemon.ports["tcp"].split(":")[1])))
        link.settimeout(0.5)
        with pytest.raises(TimeoutError):
            for _ in range(10000):
                link.sendall(b"^XGET,CONFIG\r\n" * 100)
        assert daemon.send(batch(1) + QUERY).endswith(b"\r\n")
    assert texts(daemon.labels(1)) == numbered(1)


def test_connections_past_the_limit_are_turned_away(serve: Serve) -> None:
    daemon = serve("--printer", "ezpl", "--limit", "connections=2")
    with daemon.connect() as first, daemon.connect(), daemon.connect() as third:
        assert third.recv(1) == b""
        first.sendall(QUERY)
        assert first.recv(100) == IDLE
    wait_for(lambda: daemon.api("GET")["connections"] == 0, "the clients to leave")
    assert daemon.send(QUERY) == IDLE
    assert daemon.codes() == ["limit-exceeded"]


@pytest.mark.parametrize(
    ("method", "route"), [("PUT", "faults/link-drop"), ("POST", "power-cycle")]
)
def test_a_dropped_connection_is_reset(daemon: Daemon, method: str, route: str) -> None:
    with daemon.connect() as link:
        link.sendall(QUERY)
        link.recv(100)
        daemon.api(method, route)
        with pytest.raises(ConnectionResetError):
            link.recv(100)


def test_a_stalled_link_is_read_again_when_the_fault_clears(daemon: Daemon) -> None:
    daemon.api("PUT", "faults/link-stall")
    with daemon.connect() as link:
        link.sendall(batch(1))
        assert daemon.api("GET", "labels?min=1&timeout=0.2") == []
        daemon.api("DELETE", "faults/link-stall")
        assert texts(daemon.labels(1)) == numbered(1)


def test_the_daemon_stops_with_clients_of_every_kind_connected(daemon: Daemon) -> None:
    with contextlib.ExitStack() as stack:
        stack.enter_context(daemon.connect()).sendall(batch(1)[:-3])
        stream = stack.enter_context(daemon.open("GET", "events"))
        waiting = stack.enter_context(connect(daemon.ready["http"]))
        waiting.sendall(f"GET {daemon.path('labels?min=9&timeout=999')} HTTP/1.0\r\n\r\n".encode())
        daemon.api("PUT", "faults/link-stall")
        assert daemon.request("POST", "jobs?timeout=0", batch(1)).status == 202
        daemon.stop()
        assert read_to_end(waiting).endswith(b"[]\n")
        assert b"link-stall" in stream.read()


def test_each_acknowledgement_follows_its_label_to_disk(serve: Serve) -> None:
    daemon = serve("--printer", "cpl")
    feedback = b"! 0 0 0 0\r\nVARIABLE USER_FEEDBACK ON\r\nEND\r\n"
    with daemon.connect() as link, link.makefile("rb") as replies:
        link.sendall(feedback + b"! 0 100 90 5\r\nSTRING 8X8 9 9 box\r\nEND\r\n")
        for done, message in enumerate(
            ["P00005", "P00004", "P00003", "P00002", "P00001", "R00000"]
        ):
            assert replies.readline().decode() == message + "\r\n"
            assert len(daemon.events("label")) >= done


def test_idle_clients_cannot_take_the_last_descriptors(daemon: Daemon) -> None:
    """The first label opens a font and a PNG."""
    limit = daemon.descriptors() + 40
    resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, (limit, limit))
    with contextlib.ExitStack() as stack:
        links = [stack.enter_context(daemon.connect()) for _ in range(50)]
        assert read_to_end(links[-1]) == b""
        links[0].sendall(batch(1))
        assert texts(daemon.labels(1)) == numbered(1)
    assert set(daemon.codes()) == {"limit-exceeded"}


def test_nor_can_idle_http_clients(daemon: Daemon) -> None:
    limit = daemon.descriptors() + 40
    resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, (limit, limit))
    with daemon.connect() as link, contextlib.ExitStack() as stack:
        link.sendall(QUERY)
        assert link.recv(100) == IDLE
        idlers = [stack.enter_context(connect(daemon.ready["http"])) for _ in range(50)]
        assert read_to_end(idlers[-1]) == b""
        link.sendall(batch(1))
        link.shutdown(socket.SHUT_WR)
        read_to_end(link)
        assert (texts(daemon.events("label")), daemon.codes()) == (numbered(1), [])
    wait_for(lambda: daemon.descriptors() < limit - 30, "the idle clients to be closed")
    assert daemon.api("GET")["labels_printed"] == 1
    daemon.stop()
    assert "HTTP clients are turned away" in daemon.log.read_text()
