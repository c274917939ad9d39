"""`reportgen doctor`: tries each thing that the product needs."""

import platform
from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from reportgen.errors import ReportgenError

_LIBRARIES = {
    "numpy": "numpy",
    "scipy": "scipy.special",
    "matplotlib": "matplotlib",
    "jinja2": "jinja2",
    "pyyaml": "yaml",
}
_REINSTALL = "Install reportgen again"


def examine() -> int:
    print(f"ok       Python {platform.python_version()} on {platform.system()}")
    checks: list[tuple[str, Callable[[], str]]] = [(name, partial(_library, name)) for name in _LIBRARIES]
    checks += [("HTML reports", lambda: _sample("html")), ("PDF reports", lambda: _sample("pdf"))]
    healthy = True
    for name, check in checks:
        try:
            print(f"ok       {name} {check()}".rstrip())
        except Exception as error:
            print(
                f"missing  {name}: " + (str(error) if isinstance(error, ReportgenError) else f"{error}. {_REINSTALL}.")
            )
            healthy = False
    return 0 if healthy else 1


def _library(name: str) -> str:
    import_module(_LIBRARIES[name])
    return version(name)


def _sample(format_name: str) -> str:
    """Prints a small report in memory, which tries the templates, the fonts and the figures too."""
    from reportgen.batch.job import writer
    from reportgen.courses.variant import read_variant
    from reportgen.document.fill import fill
    from reportgen.document.theme import Theme
    from reportgen.inputs.yaml_file import parse_yaml
    from reportgen.solution import solve

    variant = read_variant(parse_yaml("course: brakes\nvariant: 1", Path("sample.yaml")))
    writer(format_name)(fill(solve(variant), Theme()))
    return f"(WeasyPrint {version('weasyprint')}, with Pango)" if format_name == "pdf" else ""
