"""A variant file, read and checked into a `Variant`."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from reportgen.courses.course import FORMAT, Course, Format, TaskName, Title, find_course
from reportgen.courses.numbering import number_of_record_book, number_of_variant, variant_name
from reportgen.courses.people import Gender
from reportgen.errors import Fault, InputError
from reportgen.inputs.fields import Label, Model, Row, Text, Year, choice, is_empty, nearest, typed_as
from reportgen.inputs.numbers import Unreadable
from reportgen.inputs.source import KeyPath, Source, normal_name
from reportgen.inputs.validation import validate, validate_keys
from reportgen.inputs.yaml_file import read_yaml
from reportgen.tasks import TASKS
from reportgen.tasks.sheet import METHODS, Method, Note


class Student(Model):
    name: Text | None = Field(None, description="прізвище, ім’я та по батькові")
    group: Label | None = Field(None, description="група")
    record_book: Label | None = Field(None, description="номер залікової книжки")
    gender: Annotated[Gender, typed_as(choice("male", "female"))] | None = Field(
        None, description="male або female; якщо не задано, визначається за по батькові"
    )


class VariantFile(Model):
    format: Format = Field(FORMAT, description="версія формату файлу")
    course: Text = Field(description="курс або шлях до файлу курсу")
    variant: Text | None = Field(None, description="номер варіанта")
    method: Annotated[Literal["manual", "strict"], typed_as(choice(*METHODS))] = Field(
        "manual", description="manual – за методичними вказівками, strict – статистично строго"
    )
    student: Student = Field(Student.model_construct(), description="хто виконує роботу")
    teacher: Text | None = Field(None, description="викладач")
    year: Year | None = Field(None, description="рік на титульному аркуші")
    title: Title = Field(Title.model_construct(), description="власні написи титульного аркуша")
    only: Row[TaskName] | None = Field(None, description="лише ці завдання")
    tasks: dict[str, dict[str, Any] | None] = Field(default_factory=dict, description="власні вихідні дані завдань")


@dataclass(frozen=True)
class TaskInput:
    """A task's data, with the file and key path that each of its keys came from."""

    data: Model
    origins: Mapping[str, tuple[Source, KeyPath]]
    notes: tuple[Note, ...]


@dataclass(frozen=True)
class Variant:
    """One student's work, ready to be solved."""

    course: Course
    name: str | None
    file: VariantFile
    tasks: Mapping[str, TaskInput]
    source: Source

    def locate(self, task: str, path: KeyPath, cause: str, fix: str) -> Fault:
        given = self.tasks[task]
        return _fault(self.source, task, given.origins, given.data, path, cause, fix)


def load(path: str | PathLike[str]) -> Variant:
    """Reads a variant file. Raises InputError with all of its faults."""
    return read_variant(read_yaml(Path(path)))


def read_variant(source: Source) -> Variant:
    if "form" in source.data and "course" not in source.data:
        raise InputError(source.fault(("form",), "this is a course file", "Name it in a variant file, after `course:`"))
    # Keys with faults are left out, so that the rest of the file is still checked.
    file, faulty = validate_keys(VariantFile, source.data, source)
    course = None if {"course", "format"} & faulty else _course(file, source)
    tasks: dict[str, TaskInput] = {}
    number = None
    if course is None:
        for name, data in file.tasks.items():
            if name in TASKS and "format" not in faulty:
                _check_keys_alone(name, data or {}, source)
    else:
        number, doubtful = _number(file, course, source)
        doubtful |= "variant" in faulty or ("student" in faulty and file.variant is None)
        for name in _task_names(file, course, number, source, quiet=doubtful or "tasks" in faulty):
            if doubtful:
                _check_keys_alone(name, file.tasks.get(name) or {}, source)
            elif task := _task_input(name, file.tasks.get(name) or {}, course, number, source):
                tasks[name] = task
    if source.faults or course is None:
        raise InputError(sorted(dict.fromkeys(source.faults), key=lambda fault: (str(fault.file), fault.line or 0)))
    return Variant(course, None if number is None else variant_name(course, number), file, tasks, source)


def _course(file: VariantFile, source: Source) -> Course | None:
    try:
        return find_course(file.course, source.file.parent)
    except Unreadable as error:
        source.refuse(("course",), error.cause, error.fix, file.course)
    except InputError as error:
        source.refuse(("course",), "the course file has faults", "Correct them first", file.course)
        source.faults += error.faults
    return None


def _number(file: VariantFile, course: Course, source: Source) -> tuple[int | None, bool]:
    """The variant's number if the file gives one, and whether it tried to and failed."""
    path, text = (("variant",), file.variant) if file.variant else (("student", "record_book"), file.student.record_book)
    if text is None:
        return None, False
    try:
        return (number_of_variant if file.variant else number_of_record_book)(course, text), False
    except Unreadable as error:
        source.refuse(path, error.cause, error.fix, text)
        return None, True


def _task_names(file: VariantFile, course: Course, number: int | None, source: Source, quiet: bool) -> list[str]:
    known = course.task_names
    for name in file.tasks:
        if name not in known:
            source.refuse(("tasks", name), f"the course `{course.name}` has no such task", nearest(name, known))
    for place, name in enumerate(file.only or ()):
        if name not in known:
            source.refuse(("only", place), f"the course `{course.name}` has no such task", nearest(name, known), name)
    wanted = file.only or (known if number is not None else file.tasks)
    if not wanted and not quiet:
        fix = "Add `variant`, or `student.record_book`, or the data under `tasks`"
        source.refuse(("variant",), "the file has neither a variant nor data of its own", fix)
    return [name for name in known if name in wanted]


def _check_keys_alone(name: str, own: dict[str, Any], source: Source) -> None:
    """With no table to fill the gaps, only the keys that are there can be judged."""
    validate(TASKS[name].model, own, source, ("tasks", name), partial=True)


def _task_input(name: str, own: dict[str, Any], course: Course, number: int | None, source: Source) -> TaskInput | None:
    task = TASKS[name]
    merged: dict[str, Any] = {}
    origins: dict[str, tuple[Source, KeyPath]] = {}
    notes = []
    rows = list(course.rows(name, number)) if number is not None else []
    for place, row in rows:
        found = len(course.source.faults)
        validate(task.model, row, course.source, place, partial=True)
        if course.source.faults[found:]:
            source.faults += course.source.faults[found:]
            return None
        merged |= row
        origins |= dict.fromkeys(row, (course.source, place))
    printed = dict(merged)
    for key, value in own.items():
        if not is_empty(value) or key not in task.model.model_fields:
            merged[key], origins[key] = value, (source, ("tasks", name))

    data = validate(task.model, merged, source, ("tasks", name))
    if data is None:
        return None
    for key in task.row_labels:
        if key not in own and any(refusal.path == (key,) for refusal in task.check(data)):
            data = data.model_copy(update={key: None})
    for refusal in task.check(data):
        source.faults.append(_fault(source, name, origins, data, *refusal))
    for repair in course.file.repairs:
        key = normal_name(repair.key)
        if repair.task == name and key in printed and (("tables", name, repair.column - 1) in dict(rows)):
            # The same value may have been spelled out by `reportgen new`.
            as_printed = validate(task.model, merged | {key: printed[key]}, replace(source, faults=[]))
            if as_printed and getattr(as_printed, key) == getattr(data, key):
                notes.append(Note(f"{name}_{key}_misprint", "assumption", repair.text))
    return TaskInput(data, origins, tuple(notes))


def _fault(
    source: Source,
    task: str,
    origins: Mapping[str, tuple[Source, KeyPath]],
    data: Model,
    path: KeyPath,
    cause: str,
    fix: str,
) -> Fault:
    """A fault in a task’s data. If the value is the course’s, it says where that is written."""
    value: Any = data.model_dump() if path else None
    for key in path:
        value = value[key]
    origin, place = origins.get(str(path[0]), (source, ())) if path else (source, ())
    fault = source.fault(("tasks", task, *path), cause, fix, value)
    if origin is source:
        return fault
    return replace(fault, cause=f"{cause} (the value is from {origin.file.name}, line {origin.line_of((*place, *path))})")
