"""The speed benchmark: python tests/speed.py [--mealpy PYTHON] [--quick]. It needs NiaPy, and pytest skips it.

Every figure is a ratio of times taken side by side, since a shared machine's speed drifts by the second.
mealpy caps NumPy, so it needs a venv of its own: pass that venv's Python.
"""

import argparse
import os
import subprocess
import sys
import time

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before NumPy loads

import numpy as np
import psutil
from niapy.algorithms.basic import HarrisHawksOptimization
from niapy.problems import Sphere
from niapy.task import Task

import ihaohho_nb as ih

BOX = [(-100, 100)] * 30
MEALPY = """
import time, numpy as np
from mealpy import HHO, FloatVar
problem = dict(obj_func=lambda x: np.sum(x**2), bounds=FloatVar([-100] * 30, [100] * 30), minmax="min", log_to=None)
began = time.perf_counter()
HHO.OriginalHHO(epoch=500, pop_size=30).solve(problem, seed=0)
print(time.perf_counter() - began)
"""
EXPERIMENT = "import ihaohho_nb as ih; ih.benchmark(ih.paper.FUNCTIONS, ih.paper.METHODS, rng=0, jobs=2)"


def seconds(work, *args, **options):
    began = time.perf_counter()
    work(*args, **options)
    return time.perf_counter() - began


def niapy():
    task = Task(problem=Sphere(30, -100, 100), max_iters=500)
    return seconds(HarrisHawksOptimization(population_size=30, seed=0).run, task)


def study(method="hho", dim=30, runs=30, **options):
    return seconds(ih.benchmark, ih.problem("F1", dim), method, runs, rng=0, progress=False, **options)


def against_peers(mealpy_python, rounds=15):
    cases = {
        "a study of 30 runs": lambda: study() / 30,
        "one run, batch objective": lambda: seconds(
            ih.minimize, lambda x: np.sum(x**2, axis=1), BOX, "hho", batch=True, rng=0
        ),
        "one run, plain function": lambda: seconds(ih.minimize, lambda x: np.sum(x**2), BOX, "hho", rng=0),
    }
    peers = {"NiaPy": niapy}
    if mealpy_python:
        peers["mealpy"] = lambda: float(subprocess.check_output([mealpy_python, "-c", MEALPY]))
    times = [{name: case() for name, case in (peers | cases).items()} for _ in range(rounds)]
    print(f"HHO on the 30-D sphere, times faster per run: the median of {rounds} rounds, and their quartiles")
    for peer in peers:
        print(f"  {peer} takes {np.median([each[peer] for each in times]):.2f} s")
        for name in cases:
            low, median, high = np.percentile([each[peer] / each[name] for each in times], [25, 50, 75])
            print(f"    {name:26} {median:5.1f}  ({low:.1f} to {high:.1f})")


def whole_experiment():
    before = [niapy() for _ in range(10)]
    began, peak = time.perf_counter(), 0
    process = psutil.Popen([sys.executable, "-c", EXPERIMENT])
    while process.poll() is None:
        try:
            peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(recursive=True)]))
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.2)
    if process.returncode:
        sys.exit("The experiment failed.")
    took, unit = time.perf_counter() - began, np.mean([*before, *(niapy() for _ in range(10))])
    print(f"Table 5 on two cores: {took:.0f} s, or {took / unit:.0f} NiaPy runs, in {peak / 1e6:.0f} MB")


def growth(rounds=3):
    print("IHAOHHO, the time for ten times the size")
    for size in ({"dim": 300}, {"population": 300}, {"runs": 300}):
        ratios = [study("ihaohho", maxiter=200, **size) / study("ihaohho", maxiter=200) for _ in range(rounds)]
        print(f"  {next(iter(size)):12} {np.median(ratios):.1f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mealpy", metavar="PYTHON")
    parser.add_argument("--quick", action="store_true", help="only the comparison with the peers")
    arguments = parser.parse_args()
    against_peers(arguments.mealpy)
    if not arguments.quick:
        whole_experiment()
        growth()
