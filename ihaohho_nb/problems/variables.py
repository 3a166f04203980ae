"""The kinds of named variable. Each takes one or more coordinates of a point, and has three conversions.

- `value` turns the coordinates of one point into what the user's function gets.
- `column` does the same for many points, for a function with `batch=True`.
- `coordinates` is the reverse of `value`.
"""

import math
import numbers
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from ..arrays import Array
from ..checks import brief, flag, real_array, whole_number


@dataclass(frozen=True)
class _Range:
    """What `Real` and `Integer` share."""

    low: float
    high: float
    log: bool = False
    size: int | None = None

    def __post_init__(self) -> None:
        if not all(isinstance(end, numbers.Real) for end in (self.low, self.high)):
            raise TypeError(f"{self} needs numbers as its low and high.")
        if not -math.inf < self.low <= self.high < math.inf:
            raise ValueError(f"{self} needs a finite low and high, with low <= high.")
        if flag("log", self.log) and self.low <= 0:
            raise ValueError(f"{self} has a log scale, which cannot reach or cross zero. Give a low above 0.")
        if self.size is not None:
            object.__setattr__(self, "size", whole_number("size", self.size, 1))

    def __repr__(self) -> str:
        """A stored study recognises a variable by this text, so the text of an existing variable must not change."""
        log = f", log={self.log!r}" if self.log or isinstance(self, Real) else ""
        size = "" if self.size is None else f", size={self.size}"
        return f"{type(self).__name__}(low={self.low!r}, high={self.high!r}{log}{size})"

    def coordinates(self, what: str, value: Any) -> Array:
        found = real_array(what, value)
        if found.size != (self.size or 1):
            wanted = "one number" if self.size is None else f"{self.size} numbers"
            raise ValueError(f"{what} must be {wanted}, but is {brief(value)}.")
        return found.ravel()


class Real(_Range):
    """A named variable that is a float, or an array of floats.

    Parameters
    ----------
    low, high : float
        The bounds. Both are included.
    log : bool, default False
        Search on a log scale, so that each power of ten gets the same fraction of the search. `low` must be above 0.
    size : int, optional
        With a size, the function gets an array of this length. All its elements have the same bounds.

    Examples
    --------
    >>> import ihaohho_nb as ih
    >>> space = {"rate": ih.Real(1e-6, 1, log=True), "power": ih.Real(-3, 3, size=24)}
    >>> result = ih.minimize(lambda rate, power: rate + power @ power, space, maxiter=5, rng=0)
    >>> result.params["power"].shape
    (24,)
    """

    def value(self, coordinates: Any) -> Any:
        return float(coordinates) if self.size is None else self.column(coordinates)

    def column(self, coordinates: Array) -> Array:
        return coordinates.copy()


class Integer(_Range):
    """A named variable that is an int, or an array of integers.

    Parameters
    ----------
    low, high : int
        The bounds. Both are included.
    log : bool, default False
        Search on a log scale, so that each power of ten gets about the same fraction of the search. `low` must be
        at least 1. Every integer between the bounds can still be chosen.
    size : int, optional
        With a size, the function gets an array of this length. All its elements have the same bounds.

    Examples
    --------
    >>> import ihaohho_nb as ih
    >>> space = {"layers": ih.Integer(1, 4096, log=True)}
    >>> ih.minimize(lambda layers: abs(layers - 12), space, maxiter=20, rng=0).params
    {'layers': 12}
    """

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.low % 1 or self.high % 1 or max(-self.low, self.high) > 2**53:
            raise ValueError(f"{self} needs whole numbers as its low and high, of a size up to 2**53.")

    def value(self, coordinates: Any) -> Any:
        if self.size is not None:
            return self.column(coordinates)
        number = float(coordinates)
        return int(number) if number.is_integer() else number  # an audit may ask about 2.5 tanks

    def column(self, coordinates: Array) -> Array:
        return coordinates.astype(float if (coordinates % 1).any() else np.int64)


@dataclass(frozen=True, init=False)
class Categorical:
    """A named variable that is one of a list of values.

    In a point such as `result.x`, the variable is the index of its value in the list.

    Parameters
    ----------
    categories : list
        The values, of any type. The function gets the listed object itself. A NumPy array of numbers or text
        is read as a list of Python values.

    Examples
    --------
    >>> import ihaohho_nb as ih
    >>> price = {"A36": 3, "S355": 2, "S460": 5}
    >>> result = ih.minimize(lambda steel: price[steel], {"steel": ih.Categorical(list(price))}, maxiter=1, rng=0)
    >>> result.params, result.x
    ({'steel': 'S355'}, array([1.]))
    """

    categories: tuple[Any, ...]
    low: ClassVar[int] = 0
    log: ClassVar[bool] = False
    size: ClassVar[None] = None

    def __init__(self, categories: Iterable[Any]) -> None:
        unordered = isinstance(categories, Set) and not isinstance(categories, type({}.keys()))
        if unordered or isinstance(categories, str | bytes) or not isinstance(categories, Iterable):
            raise TypeError(f'categories must be a list, such as ["A36", "S355"], but is {brief(categories)}.')
        if isinstance(categories, np.ndarray) and categories.dtype.kind in "biufcSU":
            categories = map(_plain, categories)
        object.__setattr__(self, "categories", tuple(categories))
        if not self.categories:
            raise ValueError("categories is empty. Give Categorical at least one value to choose from.")

    def __repr__(self) -> str:
        """A stored study recognises a variable by this text."""
        return f"Categorical(categories={tuple(map(_plain, self.categories))!r})"

    @property
    def high(self) -> int:
        return len(self.categories) - 1

    def value(self, coordinates: Any) -> Any:
        return self.categories[self._index(float(coordinates))]

    def column(self, coordinates: Array) -> Array:
        return self._array[[self._index(number) for number in coordinates.tolist()]]

    def coordinates(self, what: str, value: Any) -> int:
        """Python counts 1, 1.0 and True as equal, so among equal values the one that looks the same is chosen."""
        for matches in (lambda a, b: a is b, _equal_and_alike, _equal):
            for index, category in enumerate(self.categories):
                if matches(category, value):
                    return index
        raise ValueError(f"{what} is {brief(value)}. Choose from {brief(self.categories)}.")

    def _index(self, number: float) -> int:
        if number % 1 or not 0 <= number <= self.high:
            raise ValueError(f"{number} is not the index of one of the categories {brief(self.categories)}.")
        return int(number)

    @cached_property
    def _array(self) -> Array:
        """An ordinary array if that changes no value, and otherwise an array of objects. [2, 0.5] needs objects."""
        if all(np.isscalar(each) for each in self.categories):
            ordinary = np.array(self.categories)
            if repr(ordinary.tolist()) == repr([_plain(each) for each in self.categories]):
                return ordinary
        return np.fromiter(self.categories, object)


@dataclass(frozen=True)
class Permutation:
    """A named variable that is an order of some items: a tuple that holds each of 0 to size − 1 once.

    It is searched as random keys. A point holds one number from 0 to 1 for each item, and the items are sorted by
    these numbers. With `batch=True`, the function gets an integer array with one order in each row.

    Parameters
    ----------
    size : int
        The number of items.

    References
    ----------
    J. C. Bean (1994). Genetic algorithms and random keys for sequencing and optimization. ORSA Journal on
    Computing 6(2), 154–160.

    Examples
    --------
    >>> import ihaohho_nb as ih
    >>> hours = [5, 1, 3]
    >>> def waiting(order):
    ...     return 2 * hours[order[0]] + hours[order[1]]
    >>> ih.minimize(waiting, {"order": ih.Permutation(3)}, maxiter=5, rng=0).params
    {'order': (1, 2, 0)}
    """

    size: int
    low: ClassVar[int] = 0
    high: ClassVar[int] = 1
    log: ClassVar[bool] = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", whole_number("size", self.size, 1))

    def value(self, coordinates: Any) -> Any:
        return tuple(self.column(coordinates).tolist())

    def column(self, coordinates: Array) -> Array:
        return coordinates.argsort(axis=-1, kind="stable")

    def coordinates(self, what: str, value: Any) -> Array:
        order = real_array(what, value)
        if order.ndim != 1 or not np.array_equal(np.sort(order), np.arange(self.size)):
            raise ValueError(f"{what} must hold each of 0 to {self.size - 1} once, but is {brief(value)}.")
        return (order.argsort() + 0.5) / self.size


Variable = Real | Integer | Categorical | Permutation


def read_variables(space: Mapping[Any, Any]) -> dict[str, Variable]:
    """The variable of each name. A (low, high) pair stands for a Real."""
    variables: dict[str, Variable] = {}
    for name, given in space.items():
        if not isinstance(name, str):
            raise TypeError(f"bounds has the key {brief(name)}. Name each variable with text, as the function does.")
        try:
            variables[name] = given if isinstance(given, Variable) else _real_from_pair(given)
        except (TypeError, ValueError) as error:
            raise type(error)(
                f"bounds[{name!r}] is {brief(given)}. Give a (low, high) pair of finite numbers in rising order, "
                "a Real, an Integer or a Permutation. To choose from a list of values, give Categorical(values)."
            ) from None
    return variables


def _real_from_pair(given: Any) -> Real:
    if not isinstance(given, list | tuple | np.ndarray) or any(isinstance(end, bool) for end in given):
        raise TypeError
    low, high = given
    return Real(low, high)


def _plain(value: Any) -> Any:
    """A NumPy scalar as a Python value, and anything else as it is."""
    return value.item() if isinstance(value, np.generic) else value


def _equal(a: Any, b: Any) -> bool:
    """Equality that also works for arrays. A list equals a tuple, because JSON stores a tuple as a list."""
    if isinstance(a, list | tuple) and isinstance(b, list | tuple):
        return len(a) == len(b) and all(map(_equal, a, b))
    return np.array_equal(a, b)


def _equal_and_alike(a: Any, b: Any) -> bool:
    return _equal(a, b) and repr(_plain(a)) == repr(_plain(b))
