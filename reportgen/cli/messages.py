"""Messages go to standard error, results to standard output."""

import sys
from collections.abc import Iterable

from reportgen.errors import Fault

_MOST_FAULTS = 100


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def report(kind: str, faults: Iterable[Fault]) -> None:
    listed = list(faults)
    for fault in listed[:_MOST_FAULTS]:
        say(f"{kind}: {fault}")
    if len(listed) > _MOST_FAULTS:
        say(f"{kind}: there are more; only the first {_MOST_FAULTS} are shown.")


def print_utf8(text: str) -> None:
    """JSON is UTF-8, whatever the console's code page."""
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode("utf-8"))
    sys.stdout.buffer.flush()
