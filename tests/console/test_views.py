"""The conversation, the memory and the playground."""

from pathlib import Path

from console_page import NUMBERS, TITLE, Page, job, picture
from platen_daemon import IDLE, QUERY, Daemon, Serve, batch
from selenium.webdriver import Keys

SAID = ".turn .bytes"
DROP = """
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(arguments[1])], "job.prn"));
    arguments[0].dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
"""


def test_queries_and_replies_take_turns_as_text_or_hex(daemon: Daemon, page: Page) -> None:
    page.open(daemon, "conversation")
    with daemon.connect() as link:
        for _ in range(2):
            link.sendall(QUERY)
            assert link.recv(100) == IDLE
        link.sendall(b"^L\r\n")
        page.expect(SAID, *["~S,CHECKCRLF", "00,00000CRLF"] * 2, "^LCRLF")
        link.sendall(b"Lo,1,1,9,9\r\n")
        page.expect_in(SAID, "^LCRLFLo,1,1,9,9CRLF")
    page.expect_in(".turn", "ended")
    assert page.texts(".turn.reply time") == [e["time"][11:] for e in daemon.events("reply")]
    page.click("button", "Hex")
    page.expect_in(".turn.sent", QUERY.hex(" "))
    page.expect_in(".turn.reply", IDLE.hex(" "))


def test_a_long_conversation_follows_and_scrolls_back(daemon: Daemon, page: Page) -> None:
    page.open(daemon, "conversation")
    with daemon.connect() as link:
        for _ in range(300):
            link.sendall(QUERY)
            assert link.recv(100) == IDLE
        link.sendall(b"^S4\r\n")
    page.until(lambda: page.texts(SAID)[-1:] == ["^S4CRLF"])
    page.until(lambda: page.box(".turn:last-child")["bottom"] <= page.box("main")["bottom"])
    scroll = "document.querySelector('.conversation .scroller').scrollTop -= 1500"
    page.until(lambda: page.run(scroll) or "Job 1" in page.texts(".turn.opens a"))
    assert len(page.texts(".turn")) < 400


def test_stored_objects_have_previews_that_stay_current(daemon: Daemon, page: Page) -> None:
    page.open(daemon, "memory")
    page.expect(".empty h2", "Nothing is stored")
    daemon.send(picture("LOGO") + b"^FTAG\r\n" + job("AC,8,8,1,1,0,0,one"))
    page.expect(".object h3", "TAG", "LOGO")
    assert page.find(".preview img").get_property("naturalWidth") == 64
    page.expect_in(".preview", "0,0,one")
    daemon.send(b"~MDELF,TAG\r\n^FTAG\r\n" + job("AC,8,8,1,1,0,0,two"))
    page.expect_in(".preview", "0,0,two")
    page.type(".memory input", "log")
    page.expect(".object h3", "LOGO")


def test_the_playground_renders_as_you_type(serve: Serve, page: Page) -> None:
    daemon = serve()
    page.open(daemon, "playground")
    page.find(".sheet img[alt*='Hello, Platen']")
    page.type("textarea", "^Q20,3\n^W40\n^P2\n^L\nAC,8,8,1,1,0,0,Typed\noops\nE\n")
    page.expect(TITLE, "Label 1 of 2")
    page.expect(".findings code", "unknown-command")
    page.find(".band.error[data-line='6']")
    page.click(".findings button", "Line 6")
    page.press(Keys.DELETE * len("oops\n"), Keys.UP)
    page.expect(".findings .badge", "No diagnostics")
    page.expect_in(".about", "Typed")

    page.choose("[aria-label=Model]", "godex-ez1300")
    page.expect_in(".label-pane .facts", "godex-ez1300")
    assert page.find(".sheet img").get_property("naturalWidth") == 40 * 12
    page.choose("[aria-label=Model]", "zebra-qln320")
    page.expect(".empty h2", "Nothing prints")
    assert daemon.events("job") == []
    page.driver.refresh()
    page.expect(".findings code", "foreign-language")
    page.click("button", "Print")
    page.expect(NUMBERS, "#2", "#1")


def test_a_dropped_binary_job_keeps_every_byte(daemon: Daemon, page: Page) -> None:
    binary = picture("LOGO") + job("Y8,8,LOGO")
    page.open(daemon, "playground")
    page.find(".sheet img")
    page.run(DROP, page.find("textarea"), list(binary))
    page.expect_in(".fold", "of binary data")
    page.expect(".line.draws .text", "Y8,8,LOGO")
    page.click("button", "Print")
    daemon.labels(1)
    assert (daemon.out / "job-000001.prn").read_bytes() == binary


def test_an_edit_keeps_line_ends_and_code_page(daemon: Daemon, page: Page, tmp_path: Path) -> None:
    original = job("AC,8,8,1,1,0,0,Caf?").replace(b"?", b"\x82").replace(b"\r\n", b"\r")
    (tmp_path / "job.prn").write_bytes(original)
    page.open(daemon, "playground")
    page.find(".sheet img")
    page.run("return document.querySelector('[type=file]')").send_keys(str(tmp_path / "job.prn"))
    page.find(".sheet img[alt*=Caf]")
    page.find("textarea").send_keys(Keys.CONTROL, Keys.HOME, Keys.NULL, "^S3\n")
    page.click("button", "Print")
    daemon.labels(1)
    assert (daemon.out / "job-000001.prn").read_bytes() == b"^S3\r" + original


def test_a_printed_job_opens_in_the_playground(daemon: Daemon, page: Page) -> None:
    daemon.send(batch(3))
    page.open(daemon)
    page.click("[aria-label='Edit in the playground']")
    page.expect(TITLE, "Label 1 of 3")
    page.click("[aria-label='Next label']")
    page.find(".sheet img[alt*='No 00002']")
