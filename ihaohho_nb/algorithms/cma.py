"""CMA-ES: a normal search distribution that learns its mean, its step size and its covariance.

The symbols and the equation numbers are those of Hansen, "The CMA Evolution Strategy: A Tutorial", arXiv:1604.00772,
Appendix A. The method is that of Hansen and Ostermeier (2001), in the short form of Beyer and Sendhoff (2017).
That form updates a factor A of the covariance C = A Aᵀ, so it never decomposes C. Both evolution paths are therefore
sums of the standard normal steps z, and not of y = A z. Each other departure from the tutorial has a comment.
"""

import math

import numpy as np

from ..arrays import Points, Vector

FULL_COVARIANCE_UP_TO = 100  # variables. Above that number, C is diagonal (Ros and Hansen 2008)
LARGEST_SIGMA = 0.5  # of the box. On a plateau, sigma would otherwise grow without end
EXTRA_DAMPING = 1.3  # a departure: mirrored samples make sigma shrink too fast with the tutorial's d_sigma


class SearchDistribution:
    """Its samples are mean + sigma · A z, for standard normal z. `popsize` is λ, and must be even."""

    def __init__(self, mean: Vector, sigma: float, popsize: int, learns_covariance: bool = True) -> None:
        n = len(mean)
        self.mean, self.sigma, self.popsize = mean, sigma, popsize
        self.full = n <= FULL_COVARIANCE_UP_TO
        self.factor = np.eye(n) if self.full else np.ones(n)  # A
        self.p_sigma, self.p_c = np.zeros((2, n))

        raw = np.log((popsize + 1) / 2) - np.log(np.arange(popsize) + 1)  # Eq. 49
        positive, negative = raw.clip(min=0), raw.clip(max=0)
        self.weights = positive / positive.sum()  # Eq. 53
        self.mu_eff = mu_eff = 1 / np.sum(self.weights**2)
        self.c_sigma = (mu_eff + 2) / (n + mu_eff + 5)  # Eq. 55
        self.d_sigma = EXTRA_DAMPING * (1 + self.c_sigma + 2 * max(0, np.sqrt((mu_eff - 1) / (n + 1)) - 1))
        self.c_c = (4 + mu_eff / n) / (n + 4 + 2 * mu_eff / n)  # Eq. 56
        speed = learns_covariance * (1 if self.full else (n + 2) / 3)  # a diagonal C can be learnt faster
        self.c_1 = speed * 2 / ((n + 1.3) ** 2 + mu_eff)  # Eq. 57
        c_mu = min(1 - self.c_1, speed * 2 * (mu_eff - 1.75 + 1 / mu_eff) / ((n + 2) ** 2 + mu_eff))  # Eq. 58
        # The negative weights times c_mu have this sum. The first limit is Eq. 50. The second is three times Eq. 52,
        # which is a departure: Eq. 52 keeps C positive definite, but A Aᵀ has no negative eigenvalue for any A.
        # We do not use Eq. 51, and we do not rescale the negative weights as Eq. 46 does.
        negative_sum = min(c_mu + self.c_1, (1 - c_mu) / n * 3)
        rank_mu_weights = c_mu * self.weights - negative_sum * negative / negative.sum()
        # The weights of the rank-μ and the rank-one update are halved, because A is a square root of C.
        self.update_weights = np.append(rank_mu_weights, self.c_1) / 2
        self.chi_n = math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n**2))  # the expected length of a random z

    def draw(self, rng: np.random.Generator, mirrored: bool = True) -> Points:
        """The z of one generation, Eq. 38. Mirrored samples are opposite pairs, and orthogonal to other pairs."""
        n = len(self.mean)
        if not mirrored:
            return rng.standard_normal((self.popsize, n))
        z = rng.standard_normal((self.popsize // 2, n))
        z[:n] = np.linalg.qr(z[:n].T).Q.T * np.linalg.norm(z[:n], axis=1, keepdims=True)
        return np.concatenate([z, -z])

    def points(self, z: Points) -> Points:
        """Eqs. 39 and 40."""
        return self.mean + self.sigma * (z @ self.factor.T if self.full else z * self.factor)

    def update(self, z: Points) -> None:
        """Learn from the z of one generation, sorted with the best first."""
        n, z_w = len(self.mean), self.weights @ z  # Eq. 41
        self.mean = self.points(z_w)  # Eq. 42
        self.p_sigma = self._cumulate(self.p_sigma, z_w, self.c_sigma)  # Eq. 43
        self.p_c = self._cumulate(self.p_c, z_w, self.c_c)  # Eq. 45, without the switch h_sigma

        # Eq. 47: the rank-μ and the rank-one update.
        rows, weights = np.concatenate([z, self.p_c[None]]), self.update_weights
        if self.full:
            self.factor = (1 - weights.sum()) * self.factor + (self.factor @ rows.T * weights) @ rows
        else:
            self.factor = self.factor * np.exp(weights @ (rows**2 - 1))

        # Eq. 44: sigma grows if the path is longer than a random one. We limit one change to a factor of e.
        length = math.sqrt(self.p_sigma @ self.p_sigma)
        change = np.exp(min(1, self.c_sigma / self.d_sigma * (length / self.chi_n - 1)))
        # A departure: the overall scale of A moves into sigma, so that sigma alone tells when a run has converged.
        scale = math.sqrt(np.vdot(self.factor, self.factor) / n)
        self.sigma, self.factor = min(self.sigma * change * scale, LARGEST_SIGMA), self.factor / scale

    def _cumulate(self, path: Vector, step: Vector, rate: float) -> Vector:
        return (1 - rate) * path + math.sqrt(rate * (2 - rate) * self.mu_eff) * step
