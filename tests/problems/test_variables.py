"""Arrays, integers on a log scale and permutations, and values that must reach the objective unchanged."""

import collections
import enum
import json
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import Bounds, LinearConstraint
from scipy.sparse import csr_array

import ihaohho_nb as ih

METHOD = "ihaohho-relative"
SPACE = {
    "power": ih.Real(-3, 3, size=3),
    "layers": ih.Integer(1, 4096, log=True),
    "order": ih.Permutation(4),
    "crew": ih.Integer(0, 5, size=2),
}
BEST = {"power": [1, -2, 0.5], "layers": 300, "order": (2, 0, 3, 1), "crew": [5, 1]}


def cost(power, layers, order, crew):
    """It works for one point and for a batch."""
    misplaced = np.sum(np.not_equal(order, BEST["order"]), axis=-1)
    squares = np.sum((power - BEST["power"]) ** 2, axis=-1) + np.sum((crew - BEST["crew"]) ** 2, axis=-1)
    return squares + abs(np.log(layers / BEST["layers"])) + misplaced


def first_call(space, **options):
    seen = []
    ih.minimize(lambda **params: seen.append(params) or 0.0, space, maxfev=1, **options)
    return seen[0]


def test_each_kind_arrives_in_its_own_type():
    def checked(power, layers, order, crew):
        assert power.shape == (3,) and power.dtype == float and crew.shape == (2,) and crew.dtype == np.int64
        assert type(layers) is int and type(order) is tuple and sorted(order) == [0, 1, 2, 3]
        assert {type(item) for item in order} == {int}
        value = cost(power, layers, order, crew)
        power[:] = crew[:] = 99
        return value

    result = ih.minimize(checked, SPACE, METHOD, maxfev=300, polish=True, rng=0)
    assert cost(**result.params) == result.fun and result.x[3] == result.params["layers"]


def test_a_batch_follows_the_same_path_to_the_minimum():
    single, batch = (ih.minimize(cost, SPACE, METHOD, maxfev=300, batch=each, rng=0) for each in (False, True))
    assert np.array_equal(single.x, batch.x)
    result = ih.minimize(cost, SPACE, METHOD, maxfev=9000, batch=True, rng=0)
    assert all(np.allclose(result.params[name], BEST[name], atol=1e-3) for name in BEST)


def test_they_work_in_x0_problem_benchmark_and_pareto(tmp_path):
    assert ih.minimize(cost, SPACE, x0=json.loads(json.dumps(BEST)), maxfev=1).fun == 0
    problem = pickle.loads(pickle.dumps(ih.Problem(cost, SPACE, x_min=BEST)))
    assert problem.dim == len(problem.variables) == 10 and problem(BEST) == problem(problem.x_min) == 0
    assert problem(dict(zip(problem.variables, problem.x_min, strict=True))) == 0
    for _ in range(2):  # the second call resumes
        study = ih.benchmark(problem, METHOD, runs=2, maxfev=90, rng=0, path=tmp_path, progress=False)
        assert type(problem.params(study.points("cost", METHOD)[0])["layers"]) is int
    front = ih.pareto(lambda **params: (cost(**params), params["layers"]), SPACE, population=10, maxfev=100, rng=0)
    assert [cost(**params) for params in front.params] == front.fun[:, 0].tolist()


@given(order=st.integers(1, 30).flatmap(lambda size: st.permutations(range(size))))
def test_x0_gives_the_permutation_that_it_names(order):
    assert first_call({"order": ih.Permutation(len(order))}, x0={"order": order}) == {"order": tuple(order)}


def test_an_integer_on_a_log_scale_takes_each_value_as_often_as_its_width():
    space = {"n": ih.Integer(1, 8, log=True, size=4)}
    result = ih.minimize(lambda n: n[:, 0], space, population=5000, maxiter=0, batch=True, record=True, rng=0)
    values, counts = np.unique(result.trace.positions[0], return_counts=True)
    assert values.tolist() == list(range(1, 9))
    assert counts / counts.sum() == pytest.approx(np.log((values + 0.5) / (values - 0.5)) / np.log(17), abs=0.01)


class Grade(enum.IntEnum):
    LOW = 1
    HIGH = 2


LISTS = [
    [2, 10, 0.5],
    [1, True, 1.0],
    [0.0, False, 0],
    ["1", 1, None],
    [2**63, -1],
    [np.float32(0.1), np.uint8(3), 3],
    list(Grade),
    [(1, 1), 1, (1.0, 1.0), ((1, 2), 3), ()],
    [np.ones(2), np.ones(3), 1.0],
    list(np.array(["2025-03-01", "2025-06-01"], "datetime64[ns]")),
    list(np.array([1, 2], "timedelta64[ns]")),
]


@pytest.mark.parametrize("values", LISTS)
def test_a_listed_value_arrives_as_it_is_and_x0_finds_a_copy_of_it(values):
    space = {"v": ih.Categorical(values)}
    for value in values:
        assert first_call(space, x0={"v": pickle.loads(pickle.dumps(value))})["v"] is value
    columns = []
    batch = ih.Problem(lambda v: columns.append(v) or np.zeros(len(v)), space, batch=True)
    batch(np.arange(len(values))[:, None])
    assert [repr(each) for each in columns[0]] == [repr(each) for each in values]


def test_an_array_gives_python_numbers_but_keeps_its_dates():
    days = np.array(["2025-03-01", "2025-06-01"], "datetime64[ns]")
    params = first_call({"day": ih.Categorical(days), "n": ih.Categorical(np.arange(3))})
    assert type(params["day"]) is np.datetime64 and type(params["n"]) is int


Row = collections.namedtuple("Row", ["height", "width"])
ROW = pd.Series({"height": 1.0, "width": 9.0})


@pytest.mark.parametrize("x0", [ROW, [ROW], ROW.to_frame().T, Row(1, 9), [Row(1, 9)], pd.Series([9, 1])])
def test_labels_are_read_by_name(x0):
    assert first_call({"width": (0, 10), "height": (0, 10)}, x0=x0) == {"width": 9, "height": 1}
    labelled = ih.Problem(lambda x: x[0] - x[1], [(0, 10)] * 2, variables=["width", "height"])
    assert ih.minimize(labelled, x0=x0, maxfev=1).fun == np.ravel(labelled(x0))[0] == 8


def test_a_table_keeps_the_type_of_each_column():
    table = pd.DataFrame({"z": [0.5], "v": [1]})
    assert type(first_call({"v": ih.Categorical([1.0, 1]), "z": (0, 1)}, x0=table)["v"]) is int


def test_a_linear_constraint_may_leave_categories_out():
    space = {"beam": ih.Categorical([10, 20]), "on": ih.Categorical([False, True]), "n": ih.Integer(0, 9, size=2)}
    limit = iter([LinearConstraint([0, 1, 1, 1], ub=5)])
    result = ih.maximize(
        lambda beam, on, n: beam + 2 * on + n.sum(), space, METHOD, constraints=limit, maxfev=900, rng=0
    )
    assert result.fun == 26


def test_the_text_by_which_stored_studies_know_a_variable():
    assert repr([ih.Real(0, 1.5), ih.Integer(1, 3), ih.Categorical([np.int64(1), "a"])]) == (
        "[Real(low=0, high=1.5, log=False), Integer(low=1, high=3), Categorical(categories=(1, 'a'))]"
    )
    assert repr(ih.Integer(1, 3, log=True, size=2)) == "Integer(low=1, high=3, log=True, size=2)"


BEAM = {"beam": ih.Categorical([10, 20, 40]), "bolts": ih.Integer(0, 30)}
ORDER = {"order": ih.Permutation(2)}


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: ih.Real(0, 1, size=0), "size"),
        (lambda: ih.Real(0, 1, size=(2, 3)), "size"),
        (lambda: ih.Problem(lambda n: 0, {"n": ih.Integer(0, 1, size=10**12)}), "limit.*sizes"),
        (lambda: ih.Integer(0, 9, log=True), "log scale.*zero"),
        (lambda: ih.Permutation(["a", "b"]), "size"),
        (lambda: first_call(SPACE, x0=BEST | {"power": [1, 2]}), r"x0\['power'\] must be 3 numbers"),
        (lambda: first_call(SPACE, x0=BEST | {"power": [1, 2, 4]}), r"variable 'power\[2\]'"),
        (lambda: first_call(SPACE, x0=BEST | {"order": [1, 2, 3, 4]}), r"x0\['order'\].*0 to 3 once"),
        (lambda: first_call(BEAM, x0=ROW), "x0 has the names"),
        (lambda: ih.problem("spring")(pd.Series({"N": 9, "D": 1, "wire": 0.1})), "x has the names"),
        (lambda: first_call({"heater": [False, True]}), "heater.*Categorical"),
        (lambda: first_call({"heater": np.array([False, True])}), "heater.*Categorical"),
        (lambda: first_call(BEAM, constraints=LinearConstraint([1, 1], ub=35)), r"constraints\[0\].*'beam'"),
        (lambda: first_call(BEAM, constraints=[LinearConstraint(csr_array([[1, 0]]), ub=35)]), "'beam'"),
        (lambda: first_call(BEAM, constraints=Bounds(ub=15)), "Bounds.*'beam'"),
        (lambda: ih.minimize(ih.Problem(dict, ORDER), constraints=Bounds(0, 1)), "Permutation"),
        (lambda: first_call(ORDER, method="ihaohho-binary"), "Permutation"),
        (lambda: ih.Problem(dict, ORDER, x_min={"order": (0, 1)}).shifted(), "permutation"),
        (lambda: ih.Problem(sum, [(0, 1)], vectorized=True), "Problem has no argument vectorized.*batch"),
        (lambda: ih.problem("F1").shifted(seed=1), "seed.*rng"),
    ],
)
def test_an_error_names_its_cause(attempt, words):
    with pytest.raises((TypeError, ValueError), match=words):
        attempt()
