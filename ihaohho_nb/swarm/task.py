"""What the engine needs to know of a problem."""

from typing import Protocol

from ..arrays import Array, Mask, Points, Values, Vector


class Task(Protocol):
    """`Problem` is the one class that has all this."""

    low: Vector
    high: Vector
    integers: Mask
    noise: float

    @property
    def constrained(self) -> bool: ...

    @property
    def has_equalities(self) -> bool: ...

    def values(self, points: Points) -> Values: ...

    def residuals(self, points: Points) -> tuple[Array, Array]: ...

    def equalities(self, points: Points) -> Array: ...
