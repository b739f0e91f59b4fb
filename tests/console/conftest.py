import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "daemon"))

from console_page import browser, page
from platen_daemon import daemon, serve

__all__ = ["browser", "daemon", "page", "serve"]
