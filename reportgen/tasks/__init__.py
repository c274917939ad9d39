"""The calculations. Each has a module here and a template of the same name in templates/tasks."""

from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import Any

from reportgen.tasks.task import Task

_MODULES = {
    "wear": "wear",
    "complete_test": "complete_test",
    "brakes": "brakes",
    "structure": "structure",
    "trend": "forecast.trend",
    "maintenance": "forecast.maintenance",
    "sequential": "forecast.sequential",
    "residual_life": "forecast.residual_life",
    "engine_life": "forecast.engine_life",
    "experts": "forecast.experts",
    "life_sample": "lectures.life_sample",
    "life_laws": "lectures.life_laws",
    "gradual_failure": "lectures.gradual_failure",
    "sudden_failure": "lectures.sudden_failure",
    "permissible": "lectures.permissible",
    "fleet": "lectures.fleet",
    "durability": "lectures.durability",
    "process": "lectures.process",
    "fatigue": "lectures.fatigue",
    "acceptance": "lectures.acceptance",
    "run_in": "lectures.run_in",
}


class _Tasks(Mapping[str, Task[Any]]):
    """Imports a task when it is first needed, since most files use few of them."""

    def __getitem__(self, name: str) -> Task[Any]:
        task: Task[Any] = import_module(f"{__name__}.{_MODULES[name]}").TASK
        return task

    def __iter__(self) -> Iterator[str]:
        return iter(_MODULES)

    def __len__(self) -> int:
        return len(_MODULES)


TASKS = _Tasks()
