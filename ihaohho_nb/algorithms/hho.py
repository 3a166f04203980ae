"""Harris Hawks Optimization (Heidari et al. 2019): the prey's energy and a coin choose each hawk's move."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..equations import hawks
from ..equations.energy import linear_envelope
from ..swarm import Swarm
from .draws import draw_energy, draw_levy


@dataclass(frozen=True)
class HHO:
    """HHO as its authors' program runs it. Only the dives are greedy."""

    name = "hho"
    many_runs = True

    def step(self, swarm: Swarm) -> None:
        energy = draw_energy(swarm, linear_envelope(swarm.tau))
        explorers, hunters = swarm.split(abs(energy) >= 1)
        if explorers:
            explore_like_hawks(explorers)
        exploit_like_hawks(hunters, energy)


def explore_like_hawks(agents: Swarm) -> None:
    """Eq. 9: one of two ways to perch, by the toss of a coin."""
    social, lone = agents.split(agents.rand() >= 0.5)
    perch = hawks.perch_by_hawk(social.x, social.random_agent(), social.rand(), social.rand())
    social.move_to(perch, "perch by a hawk")
    perch = hawks.perch_by_family(lone.best, lone.mean, lone.low, lone.high, lone.rand(), lone.rand())
    lone.move_to(perch, "perch by the family")


def exploit_like_hawks(agents: Swarm, energy: Array, printed: bool = False) -> None:
    """Eqs. 12–23: besiege or dive, by the toss of a coin. `energy` is the whole swarm's column."""
    besiegers, divers = agents.split(agents.rand() >= 0.5)
    besiege(besiegers, energy)
    dive(divers, energy, printed)


def besiege(agents: Swarm, energy: Array) -> None:
    """Eq. 12 while the prey has strength left, and else Eq. 15. Both are kept, better or not."""
    soft, hard = agents.split(abs(energy[agents.rows]) >= 0.5)
    jump = hawks.jump_strength(soft.rand())
    soft.move_to(hawks.soft_besiege(soft.x, soft.best, energy[soft.rows], jump), "soft besiege")
    hard.move_to(hawks.hard_besiege(hard.x, hard.best, energy[hard.rows]), "hard besiege")


def dive(agents: Swarm, energy: Array, printed: bool) -> None:
    """Try Y of Eq. 16 or 21, and where that fails, Z of Eq. 17 or 22."""
    is_soft = abs(energy[agents.rows, 0]) >= 0.5
    soft, hard = agents.split(is_soft)
    y, hit = np.empty((len(agents), agents.dim)), np.empty(len(agents), bool)
    y[is_soft] = hawks.soft_dive(soft.x, soft.best, energy[soft.rows], hawks.jump_strength(soft.rand()))
    y[~is_soft] = hawks.hard_dive(hard.mean, hard.best, energy[hard.rows], hawks.jump_strength(hard.rand()))
    hit[is_soft] = soft.try_move(y[is_soft], "soft dive")
    hit[~is_soft] = hard.try_move(y[~is_soft], "hard dive")

    missed = agents.where(~hit)
    z = hawks.levy_dive(y[~hit], draw_levy(missed, printed), missed.rand_per_coordinate())
    missed.try_move(z, "Lévy dive")
