"""A machine's own record, drawn towards that of its class by as much as the machines really resemble each other."""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, softmax

from forewarn.orders import Floats

_SPREADS = np.linspace(0.05, 3.0, 30)  # of the machines' true rates: their deviation over their mean
_USUAL_SPREAD = 1.0  # the mean of its exponential prior, which matters only for a class of a few
_MEAN_STEPS = np.linspace(-4, 4, 25)  # in standard errors of the logarithm of the class's mean rate
LIKE_ORDERS = 3  # the class's mean cost counts as this many of a machine's own orders


class PooledRates(NamedTuple):
    """Each machine's rate, as the mean and variance of its posterior."""

    mean: Floats
    variance: Floats


def pooled_rates(failures: Floats, times: Floats) -> PooledRates:
    """For the machines of one class, of which at least one has failed. One that is new has a time of 0.

    With n ~ Poisson(rate x time) and rate ~ Gamma(a, b), a machine's posterior is Gamma(a + n, b + time). That is
    averaged over a grid of a and b, each weighted by how well it explains the whole class.
    """
    # Most machines were watched equally long and failed a few times, so few records differ.
    records, of_machine, machines = np.unique(
        np.column_stack([failures, times]), axis=0, return_inverse=True, return_counts=True
    )
    n, time = records.T
    spread = _SPREADS[:, None, None]
    error = np.sqrt(spread**2 / np.count_nonzero(times) + 1 / failures.sum())
    class_mean = failures.sum() / times.sum() * np.exp(error * _MEAN_STEPS[:, None])
    a = 1 / spread**2
    b = a / class_mean

    negative_binomial = gammaln(a + n) - gammaln(a) + a * np.log(b) - (a + n) * np.log(b + time)
    prior = -spread / _USUAL_SPREAD + np.log(error)  # flat in the mean's logarithm, whose steps are `error` long
    weights = softmax((negative_binomial * machines).sum(axis=2, keepdims=True) + prior)

    means = (a + n) / (b + time)
    mean = (weights * means).sum(axis=(0, 1))
    variance = (weights * (means / (b + time) + (means - mean) ** 2)).sum(axis=(0, 1))
    return PooledRates(mean[of_machine], variance[of_machine])


def pooled_means(totals: Floats, counts: Floats) -> Floats:
    """The cost or stop of one breakdown, from tables with a row for each machine and a column for each part.

    A machine's few orders for a part are eked out with the class's, scaled by how dear the machine is on the whole.
    """
    overall = totals.sum() / counts.sum()
    if overall <= 0:
        return np.zeros_like(totals)
    part_totals, part_counts = totals.sum(axis=0).clip(0), counts.sum(axis=0)
    part_means = np.divide(part_totals, part_counts, out=np.full_like(part_totals, overall), where=part_counts > 0)
    cushion = LIKE_ORDERS * overall
    dearness = (totals.sum(axis=1).clip(0) + cushion) / (counts @ part_means + cushion)
    expected = np.outer(dearness, part_means)
    return np.asarray((totals.clip(0) + LIKE_ORDERS * expected) / (counts + LIKE_ORDERS))
