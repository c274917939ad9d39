"""Grammatical gender from a patronymic, for «Виконав» and «Виконала»."""

import re
from typing import Literal

Gender = Literal["male", "female"]
_FEMALE_PATRONYMIC = re.compile(r"(?:[іїоеє]вна|н[иі]чна|кизи)$")


def gender_of(name: str | None) -> Gender:
    """Male, as in the printed forms, unless a woman's patronymic is written out."""
    words = re.findall(r"[\w’'ʼ]+", (name or "").lower())
    return "female" if any(_FEMALE_PATRONYMIC.search(word) for word in words) else "male"
