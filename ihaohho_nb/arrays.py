"""The shapes of the package's arrays, stated once: n agents, D variables."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

Points: TypeAlias = Array  # (n, D), a row per agent; an equation also takes one point, (D,)
Vector: TypeAlias = Array  # (D,), such as the lower bounds
Column: TypeAlias = Array | float  # (n, 1), a number per agent, or one number for all
Values: TypeAlias = Array  # (n,), a number per row
Indices: TypeAlias = Array  # (n,), integers
Mask: TypeAlias = Array  # booleans
