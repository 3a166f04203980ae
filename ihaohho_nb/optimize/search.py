"""The main loop, which one run of `minimize` and the many runs of a study share."""

from collections.abc import Callable

import numpy as np

from ..algorithms import Method
from ..arrays import Points
from ..problems import Problem
from ..swarm import Swarm
from ..swarm.engine import Engine
from ..swarm.evaluator import Evaluator
from ..swarm.trace import History, Recorder
from .polish import polish
from .settings import Settings


class Search:
    """Some independent runs on one problem. `evaluator` holds their best points, and `history` their past."""

    def __init__(self, problem: Problem, settings: Settings, rng: np.random.Generator, runs: int = 1) -> None:
        self.settings = settings
        self.evaluator = Evaluator(problem, settings.ordering, runs, rng)
        self.history = History(self.evaluator)
        self.engine = Engine(self.evaluator, settings.population, settings.iterations, settings.budget)

    def run(
        self,
        method: Method,
        x0: Points | None = None,
        recorder: Recorder | None = None,
        should_stop: Callable[[], bool] | None = None,
    ) -> bool:
        """Search to the end. Gives False if `should_stop` ended it early."""
        engine = self.engine
        engine.recorder = recorder
        with np.errstate(all="ignore"):  # a wild move may overflow, and the engine deals with that
            engine.start(x0)
            self._end_iteration()
            while not engine.finished:
                engine.begin_iteration()
                method.step(Swarm(engine, engine.rows))
                self._end_iteration()
                if should_stop is not None and self.evaluator.as_caller(should_stop):
                    return False
        self.finish()
        return True

    def finish(self) -> None:
        """Polish each run's best point, if that was asked for. It counts as part of the last iteration."""
        if self.settings.polish:
            with np.errstate(all="ignore"):
                for run in range(self.evaluator.runs):
                    polish(self.evaluator, run, self.settings.maxfev)
            self.history.update_last()

    def _end_iteration(self) -> None:
        self.history.append()
        if self.engine.recorder is not None:
            self.engine.recorder.end_iteration(self.engine.x, self.evaluator.best[0])
