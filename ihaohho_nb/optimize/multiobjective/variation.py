"""New candidates when there are several objectives. The moves are this project's, made of the paper's equations.

A candidate is made in four steps: choose a parent, choose a target, cross the two, and sometimes mutate the result.
There is no single best point, so a parent's prey is another agent, usually a neighbour on the front. Each move is a
position plus a difference, so the origin is not a special place.
"""

import numpy as np
from numpy.random import Generator
from scipy.spatial import KDTree

from ...arrays import Array, Indices, Points
from ...equations.energy import escaping_energy, nonlinear_envelope
from ...equations.hawks import hard_besiege, levy_dive
from ...equations.levy import levy_step
from ...equations.opposition import random_opposite
from ...swarm.evaluator import Evaluation, Evaluator

TOURNAMENT = 4  # a parent is the best of this many random agents
FROM_ENDS = 0.1  # the fraction of candidates that start from an end of the front
MUTATION = 0.5  # the probability of a mutation at the start. It falls to 0 near the end of the run


def candidates(population: Evaluation, evaluator: Evaluator, tau: float) -> Points:
    """One candidate for each agent. The population has its best agents first."""
    rng, space, count = evaluator.rng, evaluator.space, len(population.x)
    ends = int(FROM_ENDS * count)
    parents = rng.integers(count, size=(TOURNAMENT, count)).min(axis=0)
    parents[:ends] = rng.choice(_ends_of_front(population), ends)
    x = population.x[parents]
    prey, other = population.x[_partners(population.values, parents, rng)]

    target = _target(x, prey, other, rng.permutation(population.x), tau, rng)
    child = np.where(_crossover_mask(count, space.high > space.low, rng), target, x)
    # An end of the front often lies between two constraints, so all its coordinates must move together.
    child[:ends] = x[:ends] + rng.random((ends, 1)) * (prey - other)[:ends]

    mutates = rng.random(count) < MUTATION * (1 - tau**3)
    mutates[:ends] = False
    unchanged = (evaluator.clip(child) == x).all(axis=1)
    return np.where((mutates | unchanged)[:, None], _mutated(evaluator.clip(child), evaluator), child)


def _ends_of_front(population: Evaluation) -> Indices:
    """The feasible agent that is best in each objective. If none is feasible, the first agent."""
    feasible = max(1, np.count_nonzero(population.fitness == 0))
    return population.values[:feasible].argmin(axis=0)


def _partners(values: Array, parents: Indices, rng: Generator, neighbours: int = 10, local: float = 0.65) -> Indices:
    """Two agents for each parent, (2, n). The better one is first, so their difference points towards better values.

    With the probability `local`, they are among the nearest neighbours of the parent.
    Distance is measured in ranks along each objective, so the units of the objectives do not matter.
    """
    count = len(values)
    places = values.argsort(axis=0, kind="stable").argsort(axis=0)
    _, nearest = KDTree(places).query(places[parents], k=min(neighbours + 1, count))
    near = nearest[np.arange(count), rng.integers(1, nearest.shape[1], size=(2, count))]
    partners = np.where(rng.random(count) < local, near, rng.integers(count, size=(2, count)))
    return np.sort(partners, axis=0)


def _target(x: Points, prey: Points, other: Points, random_agent: Points, tau: float, rng: Generator) -> Points:
    """One of four targets for each parent."""
    # Half of the opposites use the full difference between two agents, which is often the distance between two basins.
    zero, reach = np.zeros(x.shape[1]), rng.uniform(0.2, 1.8, (len(x), 1)).clip(max=1)
    opposite = prey + random_opposite(x - other, zero, zero, reach)  # Eq. 26, measured from the other agent
    besiege = hard_besiege(x, prey, escaping_energy(nonlinear_envelope(tau), rng.random(x.shape)))  # Eq. 15
    # Copying from a random agent spreads a good coordinate along the front. A parent that stays is only mutated.
    choice = rng.choice(4, (len(x), 1), p=[0.4, 0.15, 0.25, 0.2])
    return np.choose(choice, [opposite, besiege, random_agent, x])


def _crossover_mask(count: int, free: Array, rng: Generator, take_all: float = 0.15) -> Array:
    """Which coordinates come from the target. There is at least one, and usually fewer than half.

    With the probability `take_all`, all of them do. That lets the search follow a rotated valley.
    """
    rate = np.where(rng.random((count, 1)) < take_all, 1, rng.uniform(0, 0.5, (count, 1)))
    mask = rng.random((count, len(free))) < rate
    return mask | _one_coordinate(count, free, rng)


def _one_coordinate(count: int, free: Array, rng: Generator) -> Array:
    """A mask that marks one random coordinate in each row. It avoids the variables that are fixed."""
    return np.arange(len(free)) == (rng.random((count, len(free))) * free).argmax(axis=1, keepdims=True)


def _mutated(x: Points, evaluator: Evaluator, step: float = 0.15, reset: float = 0.25) -> Points:
    """Change one coordinate of each point, which lets the search leave a local front.

    With the probability `reset`, the coordinate is drawn again from its whole range. Otherwise it makes a Lévy dive
    (Eq. 17), whose typical size is the fraction `step` of the range.
    """
    rng, space = evaluator.rng, evaluator.space
    width = space.high - space.low
    size = np.where(space.unordered, width, np.maximum(step * width, 2 * space.integers))
    dive = levy_dive(x, size * levy_step(*rng.standard_normal((2, *x.shape))), rng.random(x.shape))
    changed = np.where(rng.random((len(x), 1)) < reset, evaluator.sample(len(x)), dive)
    return np.where(_one_coordinate(len(x), width > 0, rng), changed, x)
