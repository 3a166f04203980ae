"""Exercises in which the learner calls the objective, so that the number of evaluations is judged too."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from ...arrays import Array
from .kinds import Code, NotAttempted, Wrong, same, show

Objective = Callable[[Array], float]
Run = tuple[Array, Array]  # the best point, and the positions at the start and after each iteration


class Counted(Code):
    """The first argument is the objective. A right answer evaluates it no more often than the model answer."""

    def judge(self, given: Any) -> str:
        praise = super().judge(given)
        for case in self.cases:
            made, needed = self._evaluations(given, case), self._evaluations(self.answer, case)
            if made > needed:
                raise Wrong(
                    f"The result is right, but you make {made} evaluations where the model answer makes {needed}. "
                    "Evaluate a candidate only if you need its value. Do not evaluate the same point again."
                )
        return praise

    def _evaluations(self, function: Callable[..., Any], case: tuple[Any, ...]) -> int:
        points: list[tuple[float, ...]] = []

        def recording(x: Array) -> float:
            points.append(tuple(x))
            return case[0](x)

        self._call(function, (recording, *case[1:]))
        return len(points)


class Loop(Code):
    """The learner completes a search loop. A whole path is too long to print, so only its first fault is shown."""

    def judge(self, given: Any) -> str:
        if inspect.isfunction(given) and ... in given.__code__.co_consts:
            raise NotAttempted
        for case in self.cases if callable(given) else []:
            actual, expected = self._call(given, case), self._call(self.answer, case)
            if not same(actual, expected):
                mistake = self._diagnosis([self._call(given, each) for each in self.cases])
                raise Wrong(mistake or _first_fault(actual, *expected))
        return super().judge(given)


class CountedLoop(Loop, Counted):
    """A loop that must also make no more evaluations than the model answer."""


def _first_fault(actual: Any, best: Array, path: Array) -> str:
    if not isinstance(actual, tuple | list) or len(actual) != 2 or np.shape(actual[1]) != path.shape:
        return "Return the best point and the path. The path holds the start, and the positions after each iteration."
    for t, i in np.ndindex(path.shape[:2]):
        if not same(actual[1][t][i], path[t, i]):
            return f"After iteration {t}, agent {i} should be at {show(path[t, i])}, and is at {show(actual[1][t][i])}."
    return f"The path is right, but its best point is {show(best)}, and you return {show(actual[0])}."


def edited(answer: Callable[..., Any], right: str, wrong: str) -> Callable[..., Any]:
    """A typical mistake: the model answer, with each `right` in its source replaced by `wrong`."""

    def mistaken(*arguments: Any) -> Any:
        scope = dict(answer.__globals__)
        exec(inspect.getsource(answer).replace(right, wrong), scope)
        return scope[answer.__name__](*arguments)

    return mistaken


def rugged(x: Array) -> float:
    """The objective of the test cases. It has many local minima, so every move can succeed or fail."""
    return np.sum((x - 2) ** 2 + 20 * np.sin(5 * x))
