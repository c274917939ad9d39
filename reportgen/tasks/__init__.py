"""The calculations. Each has a module here and a template of the same name in templates/tasks."""

from typing import Any

from reportgen.tasks import brakes, complete_test, wear
from reportgen.tasks.forecast import engine_life, experts, maintenance, residual_life, sequential, trend
from reportgen.tasks.task import Task

TASKS: dict[str, Task[Any]] = {
    "wear": wear.TASK,
    "complete_test": complete_test.TASK,
    "brakes": brakes.TASK,
    "trend": trend.TASK,
    "maintenance": maintenance.TASK,
    "sequential": sequential.TASK,
    "residual_life": residual_life.TASK,
    "engine_life": engine_life.TASK,
    "experts": experts.TASK,
}
