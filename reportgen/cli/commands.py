"""The commands and their options. Each imports what it needs only when it runs."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Literal

import typer

app = typer.Typer(
    help="Worked Ukrainian reports for machine-reliability practicals, from one YAML file per student.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


class MethodName(StrEnum):
    manual = "manual"
    strict = "strict"


Paths = Annotated[list[Path], typer.Argument(help="Variant files, or folders to search through.", metavar="PATH...")]
MethodOption = Annotated[
    MethodName | None, typer.Option("--method", case_sensitive=False, help="Use this method, whatever the files say.")
]


def _method(name: MethodName | None) -> Literal["manual", "strict"] | None:
    return None if name is None else "strict" if name is MethodName.strict else "manual"


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"reportgen {version('reportgen')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    pass


@app.command()
def build(
    paths: Paths,
    out: Annotated[Path, typer.Option("--out", "-o", help="The folder for the reports.")] = Path("output"),
    formats: Annotated[str, typer.Option("--format", help="pdf, html, or both with a comma between.")] = "pdf",
    jobs: Annotated[int | None, typer.Option("--jobs", "-j", min=1, help="Workers. [default: one a core]")] = None,
    method: MethodOption = None,
    templates: Annotated[
        Path | None, typer.Option(exists=True, file_okay=False, help="A folder whose files replace shipped templates.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Rebuild every report, as is done without it too.")] = False,
    watch: Annotated[bool, typer.Option("--watch", help="Keep running, and rebuild whatever is saved.")] = False,
) -> None:
    """Build a report for each variant file."""
    from reportgen.batch.job import WRITERS
    from reportgen.cli.building import build_reports

    names = tuple(dict.fromkeys(name.strip().lower() for name in formats.split(",")))
    if unknown := [name for name in names if name not in WRITERS]:
        raise typer.BadParameter(f"'{unknown[0]}' is not one of {', '.join(WRITERS)}.", param_hint="--format")
    raise typer.Exit(build_reports(paths, out, names, _method(method), templates, jobs, watch))


@app.command()
def solve(
    paths: Paths,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object a line, unrounded.")] = False,
    method: MethodOption = None,
) -> None:
    """Print the results only."""
    from reportgen.cli.solving import print_solutions

    raise typer.Exit(print_solutions(paths, as_json, _method(method)))


@app.command()
def new(
    course: Annotated[str, typer.Argument(help="A course's name, or the path of a course file.")],
    variant: Annotated[str | None, typer.Option(help="Write this variant.")] = None,
    every: Annotated[bool, typer.Option("--all", help="Write all the printed variants, or 30 generated ones.")] = False,
    count: Annotated[int | None, typer.Option(min=1, max=10_000, help="Write so many variants.")] = None,
    seed: Annotated[
        int | None, typer.Option(min=0, max=10**12, help="Generate the data from this number, not from the tables.")
    ] = None,
    out: Annotated[Path | None, typer.Option("--out", "-o", help="The folder. [default: variants/COURSE]")] = None,
    force: Annotated[bool, typer.Option("--force", help="Overwrite files that exist.")] = False,
) -> None:
    """Write variant files, with the data spelled out."""
    from reportgen.cli.starting import write_variants

    if (variant is not None) + every + (count is not None) != 1:
        raise typer.BadParameter("give one of --variant, --all and --count.")
    raise typer.Exit(write_variants(course, variant, count, seed, out, force))


@app.command("list")
def list_courses() -> None:
    """List the courses, with their tasks and variants."""
    from reportgen.cli.starting import print_courses

    print_courses()


@app.command()
def schema() -> None:
    """Print the JSON Schema of a variant file."""
    from reportgen.cli.messages import print_utf8
    from reportgen.courses.schema import schema_text

    print_utf8(schema_text())


@app.command()
def doctor() -> None:
    """Say what this machine lacks, and how to get it."""
    from reportgen.cli.doctor import examine

    raise typer.Exit(examine())
