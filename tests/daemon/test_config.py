"""Many printers from --config."""

import resource
from pathlib import Path

import pytest
from platen_daemon import ROOT, Serve, batch, connect, numbered, platen, texts


def write(folder: Path, text: str, encoding: str = "utf-8") -> Path:
    (folder / "fleet.ini").write_bytes(text.encode(encoding))
    return folder / "fleet.ini"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_each_printer_has_its_own_settings_and_folder(
    serve: Serve, tmp_path: Path, encoding: str
) -> None:
    text = "printer = ezpl\r\nstate = flash\r\n[dock]\r\nmedia = gap:40x20\r\n[printer van]\r\nprinter = cpcl\r\n[spare]"
    daemon = serve("--config", write(tmp_path, text, encoding))
    dock, van, spare = daemon.api("GET", "/api/v1/printers")
    assert [(p["name"], p["language"]) for p in (dock, van, spare)] == [
        ("dock", "ezpl"),
        ("van", "cpcl"),
        ("spare", "ezpl"),
    ]
    assert (dock["media"][:9], spare["media"]) == ("gap:40x20", "auto")
    daemon.send(batch(1), daemon.ready["printers"][2]["tcp"])
    assert [path.parent.name for path in daemon.out.glob("*/*.png")] == ["spare"]
    assert sorted(path.name for path in (tmp_path / "flash").iterdir()) == ["dock", "spare", "van"]


def test_paths_start_at_the_file_and_may_hold_the_name(serve: Serve, tmp_path: Path) -> None:
    profile = (ROOT / "sims/models/godex-ez1200.ini").read_text()
    (tmp_path / "own.ini").write_text(profile)
    daemon = serve(
        "--config",
        write(
            tmp_path, "[a]\nprinter = own.ini\nout = mine\n[b]\ncount = 2\nout = {name}-labels\n"
        ),
    )
    assert [printer["name"] for printer in daemon.ready["printers"]] == ["a", "b-1", "b-2"]
    assert sorted(path.parent.name for path in tmp_path.glob("*/events.jsonl")) == [
        "b-1-labels",
        "b-2-labels",
        "mine",
    ]


def test_printers_alike_get_ports_in_sequence(tmp_path: Path) -> None:
    """The second port after 65535 does not exist, which shows the stepping without a fixed port."""
    done = platen(
        "serve",
        "--http",
        0,
        "--config",
        write(tmp_path, "tcp = 65535\n[a]\ntcp = 0\n[b]\n"),
        cwd=tmp_path,
    )
    assert done.returncode == 2
    assert b"fleet.ini:4: printer b: tcp: " in done.stderr and b"'65536'" in done.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[a]\n\ncolour = red\n", "3: colour: there is no such key"),
        ("[a]\nprinter = nothing\n", "2: printer: expected a model"),
        ("[a]\nmedia = gap:wide\n", "2: media: "),
        ("[a]\ntcp = none\n", "2: tcp: expected [ADDR:]PORT"),
        ("[a]\ntcp = 0\ntcp = 0\n", "3: tcp: the section has this key already"),
        ("[a]\ncount = 0\n", "2: count: expected a number"),
        ("count = 2\n[a]\n", "1: count: this key belongs in a printer's section"),
        ("[a]\nhttp = 0\n", "2: http: this key is for the whole daemon"),
        ("[a]\nwords\n", "2: expected [section] or key = value"),
        ("[a]\n[b]\n[a]\n", "3: line 1 has a printer of this name already"),
        ("[a]\ncount = 2\n[a-2]\n", "3: there is a printer named a-2 already"),
        ("\n[../a]\n", "2: a printer's name is"),
        ("[a]\nout = x\n[b]\nout = x\n", "3: printer b: the output folder"),
        ("; nothing\n", "1: no printer is declared"),
    ],
)
def test_a_mistake_is_reported_with_its_line(tmp_path: Path, text: str, message: str) -> None:
    done = platen("serve", "--http", 0, "--config", write(tmp_path, text), cwd=tmp_path)
    assert done.returncode == 2
    assert f"fleet.ini:{message}" in done.stderr.decode()


def test_a_thousand_printers_print_at_once(serve: Serve, tmp_path: Path) -> None:
    def usual_descriptor_limit() -> None:
        resource.setrlimit(
            resource.RLIMIT_NOFILE, (1024, resource.getrlimit(resource.RLIMIT_NOFILE)[1])
        )

    config = write(tmp_path, "[line]\ncount = 1000\nprinter = ezpl\nspeed = real\n")
    daemon = serve("--config", config, preexec_fn=usual_descriptor_limit)
    assert daemon.descriptors() < 2100
    for number, printer in enumerate(daemon.ready["printers"]):
        with connect(printer["tcp"]) as link:
            link.sendall(batch(2, number))
    for number, printer in enumerate(daemon.ready["printers"]):
        labels = daemon.api("GET", f"/api/v1/printers/{printer['name']}/labels?min=2")
        assert texts(labels) == numbered(2, number)


def test_a_busy_printer_does_not_starve_another(serve: Serve, tmp_path: Path) -> None:
    daemon = serve("--config", write(tmp_path, "printer = ezpl\nkeep = 10\n[busy]\n[quiet]\n"))
    with daemon.connect() as link:
        link.sendall(batch(30000) * 100)
        daemon.api("GET", "labels?min=1&limit=0")
        daemon.send(batch(20), daemon.ready["printers"][1]["tcp"])
        busy, quiet = daemon.api("GET", "/api/v1/printers")
    assert (busy["state"], quiet["labels_printed"]) == ("printing", 20)
