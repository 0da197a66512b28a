"""SSIS expressions, flat files and data flows in SQLite."""

import sqlite3
import sys
from pathlib import Path

__all__ = ["load", "loadable_path"]


def loadable_path() -> str:
    """Return the library's path without its suffix, which SQLite adds."""
    return str(Path(__file__).resolve().with_name("ssis"))


def load(connection: sqlite3.Connection) -> None:
    """Add the ssis_ functions to a connection.

    If the connection does not allow extensions, it does so for this call only.
    Raises sqlite3.NotSupportedError if this Python cannot load any.
    """
    if not hasattr(connection, "load_extension"):
        if not isinstance(connection, sqlite3.Connection):
            kind = type(connection).__name__
            raise TypeError(f"load() needs a sqlite3.Connection, not {kind}")
        raise sqlite3.NotSupportedError(
            f"this Python ({sys.executable}) cannot load SQLite extensions. "
            "Use one that can, such as Debian's, or build it with the option "
            "--enable-loadable-sqlite-extensions"
        )
    # Python cannot ask whether extensions are allowed, other than by trying.
    try:
        connection.load_extension(loadable_path())
        return
    except sqlite3.OperationalError as error:
        if str(error) != "not authorized":
            raise
    connection.enable_load_extension(True)
    try:
        connection.load_extension(loadable_path())
    finally:
        connection.enable_load_extension(False)
