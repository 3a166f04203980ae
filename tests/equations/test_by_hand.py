"""Eqs. 1–26 against numbers worked by hand."""

import numpy as np
import pytest
from numpy import array

from ihaohho_nb.equations import aquila, energy, hawks, levy, opposition

X, BEST, MEAN, OTHER = array([2.0, 6]), array([4.0, -2]), array([1.0, 3]), array([-3.0, -1])
LOW, HIGH, LEVY = array([-10.0, 0]), array([10.0, 4]), array([0.5, -1])

CASES = {
    "1": (aquila.expanded_exploration, (X, BEST, 0.25, 0.4), [3, 0.9]),
    "1 printed": (aquila.expanded_exploration_printed, (BEST, MEAN, 0.25, 0.4), [2.4, 2.3]),
    "2, 10": (aquila.mean_position, (array([X, BEST, OTHER]),), [1, 1]),
    "3": (aquila.narrowed_exploration, (BEST, OTHER, LEVY, array([10, 20]), 0.1), [0, 3]),
    "4, 18": (levy.levy_step, (array([1, -2]), array([0.125, -8])), [2.786298, -0.34828725]),
    "4, 18 printed": (levy.levy_step_printed, (0.5, 0.125), 0.01393149),
    "5, 19": (levy.levy_sigma, (), 0.6965745),
    "5, 19 for Cauchy steps": (levy.levy_sigma, (1.0,), 1),
    "6": (aquila.spiral, (2,), [10.0265 * (0.9999875 - 0.00499998), 10.053 * (0.99995 - 0.00999983)]),
    "6 printed": (aquila.spiral, (1, 0.00565), [10.00565 * (0.9999875 - 0.00499998)]),
    "7": (aquila.expanded_exploitation, (BEST, MEAN, LOW, HIGH, 0.4, 0.75), [0.4, -0.6]),
    "8": (aquila.narrowed_exploitation, (X, BEST, LEVY, 2, 0.5, 1.5, 0.4, 0.2), [6.95, -3.6]),
    "8 QF": (aquila.quality_function, (4, 3, 1.0), 2**0.5),
    "8 QF at T = 1": (aquila.quality_function, (1, 1, 0.5), 1),
    "8 G1": (aquila.prey_motion, (0.1,), -0.8),
    "8 G2": (aquila.flight_slope, (0.25,), 1.5),
    "9 by a hawk": (hawks.perch_by_hawk, (X, OTHER, 0.5, 0.25), [-5, -3]),
    "9 by the family": (hawks.perch_by_family, (BEST, MEAN, LOW, HIGH, 0.5, 0.75), [0.5, -6.5]),
    "11": (energy.linear_envelope, (0.3,), 1.4),
    "12": (hawks.soft_besiege, (X, BEST, -0.5, 1.5), [4, -3.5]),
    "13": (hawks.gap_to_prey, (X, BEST), [2, -8]),
    "14": (hawks.jump_strength, (0.2,), 1.6),
    "15": (hawks.hard_besiege, (X, BEST, 0.25), [3.5, -4]),
    "16": (hawks.rapid_dive, (X, BEST, 0.5, 1.5), [2, -6.5]),
    "21": (hawks.rapid_dive, (MEAN, BEST, -0.25, 1.5), [5.25, -0.5]),
    "17, 22": (hawks.levy_dive, (X, LEVY, array([0.2, 0.5])), [2.1, 5.5]),
    "20, 23": (hawks.improves, (array([1, 2, 3]), array([2, 2, 2])), [1, 0, 0]),
    "24": (energy.escaping_energy, (1.5, 0.1), -1.2),
    "25": (energy.nonlinear_envelope, (array([0, 343 / 512, 1]),), [2, 1, 0]),
    "26": (opposition.random_opposite, (X, LOW, HIGH, array([0.5, 0.25])), [-1, 2.5]),
}


@pytest.mark.parametrize("name", CASES)
def test_equation(name):
    equation, arguments, by_hand = CASES[name]
    np.testing.assert_allclose(np.asarray(equation(*arguments), float), by_hand, rtol=1e-7, atol=1e-12)


def test_eq_1_takes_each_agents_own_mean():
    stack = aquila.expanded_exploration(array([X, OTHER]), BEST, 0.25, array([[0.4], [1.0]]))
    np.testing.assert_allclose(stack, [[3, 0.9], [-3, -1.5]])
