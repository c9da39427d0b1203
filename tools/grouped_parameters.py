"""A Griffe extension for numpydoc's `x, y` entries, which Griffe repeats with the type and default of x."""

from __future__ import annotations

from itertools import groupby
from typing import Any

import griffe


class GroupedParameters(griffe.Extension):
    """Each entry is shown once, as written. Types and defaults are left to the signature above it."""

    def on_function_instance(self, *, func: griffe.Function, **_: Any) -> None:
        for section in func.docstring.parsed if func.docstring else ():
            if isinstance(section, griffe.DocstringSectionParameters):
                section.value = [
                    griffe.DocstringParameter(", ".join(each.name for each in group), description=description)
                    for description, group in groupby(section.value, key=lambda each: each.description)
                ]
