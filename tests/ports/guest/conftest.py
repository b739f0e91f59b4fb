import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[2] / "daemon"))
from platen_daemon import serve

__all__ = ["serve"]


@pytest.fixture(scope="session", autouse=True)
def _in_the_guest() -> None:
    if "platen.guest" not in Path("/proc/cmdline").read_text():
        pytest.fail("These tests load modules, so only tests/ports/guest/run may start them.")
