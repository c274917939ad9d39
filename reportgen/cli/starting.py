"""`reportgen new` and `reportgen list`."""

from collections.abc import Sequence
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


def write_variants(
    name: str, variant: str | None, count: int | None, seed: int | None, out: Path | None, force: bool
) -> int:
    try:
        course = find_course(name, Path())
        numbers = _numbers(course, variant, count, seed)
    except Unreadable as error:
        raise typer.BadParameter(f"{error.cause}. {error.fix}.") from None
    except ReportgenError as error:
        report("error", error.faults)
        return 1
    folder = out or Path("variants") / course.name
    paths = {number: folder / file_name(number, numbers[-1]) for number in numbers}
    written = [path for number, path in paths.items() if _write_variant(course, number, seed, path, force)]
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


def _numbers(course: Course, variant: str | None, count: int | None, seed: int | None) -> Sequence[int]:
    if variant is not None:
        return [number_of_variant(course, variant, seed)]
    if count is None:
        return all_numbers(course, seed)
    if seed is not None or course.variant_count is None:
        return range(1, count + 1)
    if count > course.variant_count:
        raise Unreadable(f"the course has only {course.variant_count} printed variants", "Add --seed to generate more")
    return all_numbers(course)[:count]


def _write_variant(course: Course, number: int, seed: int | None, path: Path, force: bool) -> bool:
    try:
        if path.exists() and not force:
            raise ReportgenError(Fault("the file exists, and was left as it is", "Add --force to overwrite it", path))
        write_whole(path, variant_text(course, number, seed, path.parent, date.today().year).encode("utf-8"))
    except ReportgenError as error:
        report("error", error.faults)
        return False
    return True


def print_courses() -> None:
    for name in built_in_courses():
        course = find_course(name, Path())
        numbers = all_numbers(course)
        ends = " to ".join(variant_name(course, number) for number in (*numbers[:1], *numbers[-1:]))
        print(
            f"{name}: "
            + (f"{len(numbers)} variants, {ends}" if course.variant_count else "generated variants, from 1 up")
        )
        for task in course.task_names:
            print(f"  {task:<15}{TASKS[task].title}")
