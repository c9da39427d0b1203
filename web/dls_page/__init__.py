"""The page's side of the core. It turns the calls of src/protocol.ts into replies, and holds no rule."""

from __future__ import annotations

import json
from collections.abc import Callable
from importlib import import_module
from typing import Any

# A module is loaded by its first call, so that the first answer does not wait for the others.
_HOMES = {"find": "finding", "grid": "grid", "read_list": "lists", "outlines": "lists", "save": "lists"}


def reply(call: str, given: str, data: Any = None) -> str:
    """`given` and the result are JSON. `data` is a JavaScript array of a file's bytes."""
    answer: Callable[..., object] = getattr(import_module(f".{_HOMES[call]}", __name__), call)
    arguments = [] if data is None else [data.to_bytes()]
    return json.dumps(answer(*arguments, **json.loads(given)), allow_nan=False, separators=(",", ":"))
