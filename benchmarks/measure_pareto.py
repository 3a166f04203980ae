"""`pareto` beside pymoo's NSGA-II, with 100 agents and 20,000 evaluations each. See docs/evidence/pareto.md.

python benchmarks/measure_pareto.py hard       rare feasible regions and local fronts; used in tuning
python benchmarks/measure_pareto.py tuning     the other problems that were used in tuning
python benchmarks/measure_pareto.py held-out   problems that played no part in tuning
python benchmarks/measure_pareto.py failures   how many of 50 runs end far below the others, on the hard problems
python benchmarks/measure_pareto.py many       the distance from the true front as the number of objectives grows
python benchmarks/measure_pareto.py store      remakes NSGA-II's stored fronts, which lesson 13 shows
"""

import argparse
import warnings

import moocore
import numpy as np
import pymoo.optimize
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.problems import get_problem
from scipy.optimize import NonlinearConstraint
from scipy.stats import mannwhitneyu

import ihaohho_nb as ih
from ihaohho_nb.course.fronts import FILE

AGENTS, EVALUATIONS, FIRST_SEED = 100, 20_000, 10_001  # the method was tuned on other seeds
ZDT = ["zdt1", "zdt2", "zdt3", "zdt6"]
GROUPS = {
    "hard": ["mw1", "mw2", "mw11", "zdt4", "dtlz1"],
    "tuning": [*ZDT, *(f"{name} moved" for name in ZDT), "dtlz2", "bnh", "tnk", "welded_beam", "mw3", "mw9"],
    "held-out": [
        *(f"mw{number}" for number in (4, 5, 6, 7, 8, 10, 12, 13, 14)),
        *("zdt4 shifted", "dtlz1 shifted", "dtlz3", "dtlz7", "kursawe", "srn", "osy", "truss2d", "wfg4"),
    ],
}
STORED, STORED_SEEDS = ["spring", "zdt1", "zdt1 moved"], range(5)


class Moved(Problem):
    """A ZDT problem with the same front, but each variable after the first is best at a random place, not at 0."""

    def __init__(self, plain):
        super().__init__(n_var=plain.n_var, n_obj=2, xl=0.0, xu=1.0)
        self.plain, self.place = plain, np.random.default_rng(13).uniform(0.1, 0.9, plain.n_var - 1)

    def _evaluate(self, x, out, *args, **kwargs):
        away = np.abs(x[:, 1:] - self.place) / np.maximum(self.place, 1 - self.place)
        out["F"] = self.plain.evaluate(np.column_stack([x[:, 0], away]))


class Shifted(Problem):
    """ZDT4 and DTLZ1 have their true front at the centre of the box. This moves it by up to 30% of the width."""

    def __init__(self, plain):
        super().__init__(n_var=plain.n_var, n_obj=plain.n_obj, xl=plain.xl, xu=plain.xu)
        self.plain, self.shift = plain, np.random.default_rng(13).uniform(-0.3, 0.3, plain.n_var) * (self.xu - self.xl)
        self.shift[: plain.n_obj - 1] = 0  # these variables give the position along the front

    def _evaluate(self, x, out, *args, **kwargs):
        out["F"] = self.plain.evaluate(x - self.shift)


class Spring(Problem):
    """The paper's spring, with its shear stress as a second objective."""

    def __init__(self):
        self.design = ih.problem("spring")
        super().__init__(n_var=3, n_obj=2, n_ieq_constr=4, xl=self.design.low, xu=self.design.high)

    def _evaluate(self, x, out, *args, **kwargs):
        out["G"] = self.design.g(x)
        out["F"] = np.column_stack([self.design(x), out["G"][:, 1] + 1])


def subject(name):
    if name == "spring":
        return Spring()
    if name == "wfg4":
        return get_problem(name, n_var=12, n_obj=2)
    plain, _, change = name.partition(" ")
    return {"moved": Moved, "shifted": Shifted}[change](get_problem(plain)) if change else get_problem(plain)


def nsga2(problem, seed):
    """The feasible front. It has no rows if no feasible point was found."""
    front = pymoo.optimize.minimize(problem, NSGA2(AGENTS), ("n_eval", EVALUATIONS), seed=seed).F
    return np.empty((0, problem.n_obj)) if front is None else front


def pareto(problem, seed):
    def objectives(x):
        return problem.evaluate(x, return_values_of=["F"])

    limits = NonlinearConstraint(lambda x: problem.evaluate(x, return_values_of=["G"]), -np.inf, 0)
    bounds, constraints = np.column_stack([problem.xl, problem.xu]), limits if problem.n_ieq_constr else ()
    front = ih.pareto(objectives, bounds, constraints, population=AGENTS, maxfev=EVALUATIONS, rng=seed, batch=True)
    return front.fun if front.success else front.fun[:0]


def hypervolumes(fronts):
    """Each objective is scaled so that the best front of all the runs spans 0 to 1. The reference point is 1.1."""
    best = moocore.filter_dominated(np.vstack(fronts))
    low, span = best.min(axis=0), np.ptp(best, axis=0)
    reference = np.full(len(low), 1.1)
    return np.array([moocore.hypervolume((each - low) / span, ref=reference) if len(each) else 0 for each in fronts])


def spread(values, digits):
    return f"{np.median(values):.{digits}f} ({min(values):.{digits}f}–{max(values):.{digits}f})"


def compare(name, runs):
    problem, seeds = subject(name), range(FIRST_SEED, FIRST_SEED + runs)
    fronts = [[solve(problem, seed) for seed in seeds] for solve in (pareto, nsga2)]
    ours, theirs = hypervolumes([*fronts[0], *fronts[1]]).reshape(2, -1)
    ratio = f"{np.median(ours) / np.median(theirs):.3f}" if np.median(theirs) else "–"
    feasible = [sum(len(front) > 0 for front in each) for each in fronts]
    return name, spread(ours, 4), spread(theirs, 4), ratio, f"{mannwhitneyu(ours, theirs).pvalue:.3f}", *feasible


def failures(name):
    problem = subject(name)
    volumes = hypervolumes([pareto(problem, seed) for seed in range(FIRST_SEED, FIRST_SEED + 50)])
    return name, np.count_nonzero(volumes < 0.9 * np.median(volumes))


def distances(objectives):
    """The true front of DTLZ2 is part of the unit sphere, so a point's distance from it is its length minus 1."""
    problem = get_problem("dtlz2", n_var=objectives + 9, n_obj=objectives)
    fronts = [pareto(problem, seed) for seed in range(FIRST_SEED, FIRST_SEED + 5)]
    random_points = problem.evaluate(np.random.default_rng(0).random((EVALUATIONS, problem.n_var)))
    *ours, random = (np.median(np.linalg.norm(each, axis=1)) - 1 for each in [*fronts, random_points])
    return objectives, spread(ours, 3), f"{random:.3f}"


def main(task):
    warnings.simplefilter("ignore")  # some problems divide by zero, and many objectives cause a warning
    if task == "store":
        fronts = {f"{name}/{seed}": nsga2(subject(name), seed) for name in STORED for seed in STORED_SEEDS}
        np.savez_compressed(FILE, **fronts)
    elif task == "failures":
        for name in GROUPS["hard"]:
            print(*failures(name), sep=" | ", flush=True)
    elif task == "many":
        print("objectives | pareto: median (range) | random points")
        for objectives in range(2, 8):
            print(*distances(objectives), sep=" | ", flush=True)
    else:
        print("problem | pareto: median (range) | NSGA-II | ratio | rank-sum p | feasible runs: pareto | NSGA-II")
        for name in GROUPS[task]:
            print(*compare(name, runs=10 if task == "hard" else 5), sep=" | ", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("task", choices=[*GROUPS, "failures", "many", "store"])
    main(parser.parse_args().task)
