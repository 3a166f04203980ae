"""Eqs. 11, 24 and 25: the prey's escaping energy E. An agent explores where |E| ≥ 1."""

from ..arrays import Column

__all__ = ["escaping_energy", "linear_envelope", "nonlinear_envelope"]


def linear_envelope(tau: Column) -> Column:
    """Eq. 11: HHO's largest possible |E|, which falls from 2 to 0 in a straight line."""
    return 2 * (1 - tau)


def nonlinear_envelope(tau: Column) -> Column:
    """Eq. 25: E₁, IHAOHHO's largest possible |E|. It falls fast, then slowly, then fast again."""
    return 2 * (1 - tau ** (1 / 3)) ** (1 / 3)


def escaping_energy(envelope: Column, r: Column) -> Column:
    """Eqs. 11 and 24: E, uniform between minus and plus the envelope."""
    return envelope * (2 * r - 1)
