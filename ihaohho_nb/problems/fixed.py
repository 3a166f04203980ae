"""F14–F23 (Table 3), each of one dimension. The paper omits their constants; these are the standard ones."""

import numpy as np

from ..arrays import Array, Points, Values

FOXHOLE_GRID = np.array([-32.0, -16, 0, 16, 32])

KOWALIK_A = np.array([0.1957, 0.1947, 0.1735, 0.16, 0.0844, 0.0627, 0.0456, 0.0342, 0.0323, 0.0235, 0.0246])
KOWALIK_B = 1 / np.array([0.25, 0.5, 1, 2, 4, 6, 8, 10, 12, 14, 16])

HARTMANN_DEPTHS = np.array([1, 1.2, 3, 3.2])
HARTMANN_3_A = np.array([[3, 10, 30], [0.1, 10, 35], [3, 10, 30], [0.1, 10, 35]])
HARTMANN_3_P = np.array(
    [[0.3689, 0.117, 0.2673], [0.4699, 0.4387, 0.747], [0.1091, 0.8732, 0.5547], [0.03815, 0.5743, 0.8828]]
)
HARTMANN_6_A = np.array(
    [
        [10, 3, 17, 3.5, 1.7, 8],
        [0.05, 10, 17, 0.1, 8, 14],
        [3, 3.5, 1.7, 10, 17, 8],
        [17, 8, 0.05, 10, 0.1, 14],
    ]
)
HARTMANN_6_P = np.array(
    [
        [0.1312, 0.1696, 0.5569, 0.0124, 0.8283, 0.5886],
        [0.2329, 0.4135, 0.8307, 0.3736, 0.1004, 0.9991],
        [0.2348, 0.1451, 0.3522, 0.2883, 0.3047, 0.665],  # many programs have 0.1415 for the standard 0.1451
        [0.4047, 0.8828, 0.8732, 0.5743, 0.1091, 0.0381],
    ]
)

SHEKEL_A = np.array(
    [
        [4, 1, 8, 6, 3, 2, 5, 8, 6, 7],
        [4, 1, 8, 6, 7, 9, 5, 1, 2, 3.6],
        [4, 1, 8, 6, 3, 2, 3, 8, 6, 7],
        [4, 1, 8, 6, 7, 9, 3, 1, 2, 3.6],
    ]
).T
SHEKEL_C = np.array([0.1, 0.2, 0.2, 0.4, 0.4, 0.6, 0.3, 0.7, 0.5, 0.5])


def foxholes(x: Points) -> Values:
    """F14: 25 narrow holes of different depth in a plateau."""
    square = (x[..., None] - FOXHOLE_GRID) ** 2
    sixth = square * square * square
    holes = np.arange(1, 26).reshape(5, 5) + sixth[..., 0, None, :] + sixth[..., 1, :, None]
    return 1 / (1 / 500 + np.sum(1 / holes, axis=(-2, -1)))


def kowalik(x: Points) -> Values:
    """F15: the squared error of a rational model of eleven measurements."""
    x1, x2, x3, x4 = (x[..., j, None] for j in range(4))
    b = KOWALIK_B
    return np.sum((KOWALIK_A - x1 * (b**2 + b * x2) / (b**2 + b * x3 + x4)) ** 2, axis=-1)


def six_hump_camel(x: Points) -> Values:
    """F16: six basins, two of them equally deep."""
    x1, x2 = x[..., 0], x[..., 1]
    a, b = x1**2, x2**2
    return 4 * a - 2.1 * a**2 + a**2 * a / 3 + x1 * x2 - 4 * b + 4 * b**2


def branin(x: Points) -> Values:
    """F17: a rippled valley. The paper's box holds one of its three usual minima."""
    x1, x2 = x[..., 0], x[..., 1]
    valley = x2 - 5.1 * x1**2 / (4 * np.pi**2) + 5 * x1 / np.pi - 6
    return valley**2 + 10 * (1 - 1 / (8 * np.pi)) * np.cos(x1) + 10


def goldstein_price(x: Points) -> Values:
    """F18: values that span six powers of ten."""
    x1, x2 = x[..., 0], x[..., 1]
    first = 1 + (x1 + x2 + 1) ** 2 * (19 - 14 * x1 + 3 * x1**2 - 14 * x2 + 6 * x1 * x2 + 3 * x2**2)
    second = 30 + (2 * x1 - 3 * x2) ** 2 * (18 - 32 * x1 + 12 * x1**2 + 48 * x2 - 36 * x1 * x2 + 27 * x2**2)
    return first * second


def hartmann(x: Points, steepness: Array, centres: Array) -> Values:
    """F19 and F20: four bell-shaped wells."""
    distance = np.einsum("...kd,kd->...k", (x[..., None, :] - centres) ** 2, steepness)
    return -np.sum(HARTMANN_DEPTHS * np.exp(-distance), axis=-1)


def shekel(x: Points, wells: int) -> Values:
    """F21–F23: five, seven or ten narrow wells in a plain."""
    offset = x[..., None, :] - SHEKEL_A[:wells]
    return -np.sum(1 / (np.einsum("...d,...d->...", offset, offset) + SHEKEL_C[:wells]), axis=-1)
