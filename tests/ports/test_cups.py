"""CUPS' own backends as the clients."""

import os
import subprocess
from pathlib import Path

import pytest
from platen_daemon import PATIENCE, Serve, batch, numbered, texts


def backend(uri: str, job: Path, copies: int = 1, piped: bool = False) -> None:
    program = f"/usr/lib/cups/backend/{uri.split(':', maxsplit=1)[0]}"
    if not os.access(program, os.X_OK):
        pytest.skip(f"only root may run {program}")
    # Descriptors 3 and 4 are the back and side channels, which the scheduler would have opened.
    command = ["sh", "-c", 'exec "$@" 3>/dev/null 4</dev/null', "sh", program]
    done = subprocess.run(
        [*command, "7", "ann", "boxes", str(copies), "", *([] if piped else [str(job)])],
        env={**os.environ, "DEVICE_URI": uri},
        input=job.read_bytes() if piped else b"",
        capture_output=True,
        timeout=PATIENCE,
        check=False,
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("uri", "copies", "piped"),
    [
        ("socket://{tcp}/?snmp=false", 2, False),
        ("lpd://{lpd}/raw?snmp=false&reserve=none", 2, False),
        ("lpd://{lpd}/raw?snmp=false&reserve=none&order=data,control&manual_copies=no", 2, False),
        ("lpd://{lpd}/raw?snmp=false&reserve=none&mode=stream", 1, True),
    ],
)
def test_a_backend_delivers_its_job(
    serve: Serve, tmp_path: Path, uri: str, copies: int, piped: bool
) -> None:
    printer = serve("--lpd", "0")
    job = tmp_path / "job.prn"
    job.write_bytes(batch(2))
    backend(uri.format(**printer.ports), job, copies, piped)
    assert texts(printer.labels(2 * copies)) == numbered(2) * copies
    assert printer.codes() == []
