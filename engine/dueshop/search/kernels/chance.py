"""Random numbers whose state is an argument, so that a seed repeats on any thread."""

import numpy as np

from dueshop.search.compiled import inlined
from dueshop.search.kernels.arrays import Array


def new_dice(*seeds: int) -> Array:
    return np.random.SeedSequence([seed % 2**64 for seed in seeds]).generate_state(1, np.uint64)


@inlined
def uniform(dice: Array) -> float:
    """In (0, 1), from the high bits of Knuth's 64-bit congruential generator."""
    dice[0] = dice[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float((np.int64(dice[0] >> np.uint64(12)) + 0.5) * 2.0**-52)


@inlined
def below(dice: Array, count: int) -> int:
    return int(uniform(dice) * count)


@inlined
def signed(dice: Array) -> float:
    """In (-1, 1)."""
    return 2 * uniform(dice) - 1


@inlined
def tolerance(dice: Array, temperature: float) -> float:
    """How much worse the next move may be. Drawn beforehand, so that a bad move can be dropped early."""
    return float(-temperature * np.log(uniform(dice)))
