from platen_daemon import daemon, serve

__all__ = ["daemon", "serve"]
