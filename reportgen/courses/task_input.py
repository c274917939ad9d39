"""One task's data: the variant's table, with the file's own values over it key by key."""

from dataclasses import dataclass, replace
from typing import Any

from reportgen.courses.course import Course
from reportgen.errors import Fault
from reportgen.inputs.fields import Model, is_empty
from reportgen.inputs.source import KeyPath, Source, normal_name
from reportgen.inputs.validation import validate
from reportgen.tasks import TASKS
from reportgen.tasks.sheet import Note


@dataclass(frozen=True)
class TaskInput:
    name: str
    data: Model
    # The data as they were typed; and for each key taken from the course, where it is written there.
    typed: dict[str, Any]
    inherited: dict[str, tuple[Source, KeyPath]]
    notes: tuple[Note, ...] = ()

    def locate(self, source: Source, path: KeyPath, cause: str, fix: str) -> Fault:
        value: Any = self.data.model_dump() if path else None
        for key in path:
            value = value[key]
        if path and path[0] in self.inherited:
            course, place = self.inherited[str(path[0])]
            cause += f" (the value is from {course.file.name}, line {course.line_of((*place, *path))})"
        return source.fault(("tasks", self.name, *path), cause, fix, value)

    def has(self, values: dict[str, Any]) -> bool:
        """Whether the data have these values, however either is spelled."""
        try:
            other = type(self.data).model_validate(self.typed | values)
        except ValueError:
            return False
        return all(getattr(other, key) == getattr(self.data, key) for key in values)

    def is_printed_as(self, course: Course, number: int) -> bool:
        return all(self.has(row) for _, row in course.rows(self.name, number))


def check_keys_alone(name: str, own: dict[str, Any], source: Source) -> None:
    """With no table to fill the gaps, only the keys that are there can be judged."""
    validate(TASKS[name].model, own, source, ("tasks", name), partial=True)


def read_task(name: str, own: dict[str, Any], course: Course, number: int | None, source: Source) -> TaskInput | None:
    """Faults are added to `source`."""
    task = TASKS[name]
    own = {key: value for key, value in own.items() if not is_empty(value) or key not in task.model.model_fields}
    rows = {} if number is None else dict(course.rows(name, number))
    in_course = replace(course.source, faults=[])
    for place, row in rows.items():
        validate(task.model, row, in_course, place, partial=True)
    if in_course.faults:
        source.faults += in_course.faults
        check_keys_alone(name, own, source)
        return None

    printed = {key: value for row in rows.values() for key, value in row.items()}
    data = validate(task.model, printed | own, source, ("tasks", name))
    if data is None:
        return None
    for key in task.row_labels:
        if key not in own and any(refusal.path == (key,) for refusal in task.check(data)):
            data = data.model_copy(update={key: None})
    inherited = {key: (course.source, place) for place, row in rows.items() for key in row if key not in own}
    given = TaskInput(name, data, printed | own, inherited)
    source.faults += [given.locate(source, *refusal) for refusal in task.check(data)]
    notes = [
        Note(f"{name}_{key}_misprint", "assumption", repair.text)
        for repair in course.file.repairs
        if ("tables", repair.task, repair.column - 1) in rows
        and (key := normal_name(repair.key)) in printed
        and given.has({key: printed[key]})
    ]
    return replace(given, notes=tuple(notes))
