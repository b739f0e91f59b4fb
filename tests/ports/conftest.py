import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "daemon"))

from peer import nobody, peer
from platen_daemon import daemon, serve

__all__ = ["daemon", "nobody", "peer", "serve"]
