"""Where the shipped templates, courses and fonts are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the folder inside the package; a checkout has it beside the package.
TEMPLATES = _PACKAGE / "templates" if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent / "templates"
COURSES = TEMPLATES / "courses"
FONTS = TEMPLATES / "fonts"

# The style sheet's name for the shipped font, which no installed font can shadow.
FONT_FAMILY = "Report Serif"
