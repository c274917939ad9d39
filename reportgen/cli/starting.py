"""`reportgen new` and `reportgen list`."""

from datetime import date
from pathlib import Path

import typer

from reportgen.cli.messages import report, say
from reportgen.courses.course import Course, built_in_courses, find_course
from reportgen.courses.numbering import all_numbers, number_of_variant, variant_name
from reportgen.courses.schema import SCHEMA_FILE, schema_text
from reportgen.courses.starter import file_name, variant_text
from reportgen.errors import Fault, ReportgenError
from reportgen.files import write_whole
from reportgen.inputs.numbers import Unreadable
from reportgen.tasks import TASKS


def write_variants(name: str, variant: str | None, out: Path | None, force: bool) -> int:
    try:
        course = find_course(name, Path())
        numbers = list(all_numbers(course)) if variant is None else [number_of_variant(course, variant)]
    except Unreadable as error:
        raise typer.BadParameter(f"{error.cause}. {error.fix}.") from None
    except ReportgenError as error:
        report("error", error.faults)
        return 1
    if not course.variant_count:
        raise typer.BadParameter(f"the course {course.name} has no variants. Write its data under `tasks` in a file.")
    folder = out or Path("variants") / course.name
    written = [path for number in numbers if (path := _write_variant(course, number, folder, force))]
    try:
        if written:
            write_whole(folder / SCHEMA_FILE, schema_text().encode("utf-8"))
    except ReportgenError as error:
        report("warning", error.faults)
    say(
        f"Wrote {written[0]}."
        if len(written) == len(numbers) == 1
        else f"Wrote {len(written)} of {len(numbers)} in {folder}."
    )
    return 0 if len(written) == len(numbers) else 1


def _write_variant(course: Course, number: int, folder: Path, force: bool) -> Path | None:
    path = folder / file_name(course, number)
    try:
        if path.exists() and not force:
            raise ReportgenError(Fault("the file exists, and was left as it is", "Add --force to overwrite it", path))
        write_whole(path, variant_text(course, number, folder, date.today().year).encode("utf-8"))
    except ReportgenError as error:
        report("error", error.faults)
        return None
    return path


def print_courses() -> None:
    for name in built_in_courses():
        course = find_course(name, Path())
        numbers = all_numbers(course)
        ends = " to ".join(variant_name(course, number) for number in (*numbers[:1], *numbers[-1:]))
        print(
            f"{name}: " + (f"{len(numbers)} variants, {ends}" if numbers else "no printed variants; give your own data")
        )
        for task in course.task_names:
            print(f"  {task:<15}{TASKS[task].title}")
