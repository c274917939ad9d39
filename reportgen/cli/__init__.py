"""The command line."""

import io
import sys


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A redirected stream on Windows has a legacy code page, which can't hold every name.
            stream.reconfigure(errors="backslashreplace")
    # Imported here, because every spawned worker imports this module too.
    from reportgen.cli.commands import app

    app(prog_name="reportgen")
