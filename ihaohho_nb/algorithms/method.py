"""What makes an object a method, and how a study names it."""

import dataclasses
from typing import Any, Protocol

import numpy as np

from ..swarm import Swarm


class Method(Protocol):
    """Any object with a `step`. Two attributes are optional.

    `name` labels it in a study, in place of the class's name. `many_runs = True` in the class says that the
    step never mixes the rows of different runs, so that a study may hand it many at once.
    """

    def step(self, swarm: Swarm) -> None:
        """Move the agents for one iteration."""


def handles_many_runs(method: object) -> bool:
    """The promise is not inherited: a subclass may have changed the step."""
    return bool(vars(type(method)).get("many_runs") or getattr(method, "__dict__", {}).get("many_runs"))


def label_of(method: Any) -> str:
    """The name, and any dataclass field that is not at its default: "ihaohho(opposition=False)"."""
    inherited = any("name" in vars(base) for base in type(method).__mro__[1:])
    own = "name" in vars(type(method)) or "name" in getattr(method, "__dict__", {})
    name = type(method).__name__ if inherited and not own else getattr(method, "name", type(method).__name__)
    changed = [
        f"{field.name}={_text(getattr(method, field.name))}"
        for field in (dataclasses.fields(method) if dataclasses.is_dataclass(method) else ())
        if field.repr and field.name != "name" and _text(getattr(method, field.name)) != _text(field.default)
    ]
    return f"{name}({', '.join(changed)})" if changed else str(name)


def _text(value: Any) -> str:
    """The same in every process, which a function's repr is not."""
    return getattr(value, "__name__", None) or str(value.tolist() if isinstance(value, np.ndarray) else value)
