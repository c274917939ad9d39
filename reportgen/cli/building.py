"""`reportgen build`."""

import os
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

from reportgen.batch.build import build_each
from reportgen.batch.paths import Found, find_variants
from reportgen.batch.watch import stale_batches
from reportgen.cli.messages import report, say
from reportgen.tasks.sheet import Method
from reportgen.writers.pango import NO_PANGO

_INTERRUPTED = 130


def build_reports(
    paths: Sequence[Path],
    out: Path,
    formats: tuple[str, ...],
    method: Method | None,
    templates: Path | None,
    jobs: int | None,
    watch: bool,
) -> int:
    def build_batch(found: list[Found]) -> int:
        # A worker would only delay a single report.
        workers = (jobs or _cores()) if len(found) > 1 else None
        built, lacks_pango = 0, False
        console = Console(stderr=True, soft_wrap=True)
        columns = (BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
        with (
            Progress(
                "Building", *columns, console=console, transient=True, disable=not console.is_terminal
            ) as progress,
            closing(build_each(found, out, formats, method, templates, workers)) as outcomes,
        ):
            bar = progress.add_task("", total=len(found))
            for done, outcome in enumerate(outcomes, 1):
                faults = [fault for fault in outcome.faults if replace(fault, file=None) != NO_PANGO]
                lacks_pango |= len(faults) < len(outcome.faults)
                report("warning", outcome.warnings)
                report("error", faults)
                built += outcome.ok
                progress.advance(bar)
                if outcome.outputs and not console.is_terminal:
                    say(f"[{done}/{len(found)}] {', '.join(map(str, outcome.outputs))}")
        report("error", [NO_PANGO] if lacks_pango else [])
        say(f"Built {built} of {len(found)} in {out}.")
        return 0 if built == len(found) else 1

    try:
        if not watch:
            return build_batch(find_variants(paths))
        for found in stale_batches(paths, templates):
            build_batch(found)
            say("Watching for changes. Press Ctrl-C to stop.")
    except KeyboardInterrupt:
        say("Stopped.")
    return 0 if watch else _INTERRUPTED


def _cores() -> int:
    # Windows can wait on about 60 pipes at once.
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else min(os.cpu_count() or 1, 60)
