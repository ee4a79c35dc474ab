"""Which jobs should give way: the shop seen as one machine, on which that is quick to work out."""

from dueshop.search.compiled import entry, inlined
from dueshop.search.kernels.arrays import Array

_REACH = 400  # places that a job may move at once; fewer where there are too many jobs for that
_MOST_TRIED = 2_000_000
_PASSES = 6


@entry
def rank_jobs(ranking: Array, load: Array, due: Array, weight: Array, keys: Array) -> int:
    """Reorder `ranking` for the least weighted tardiness, and set each key to when its job should end."""
    work, reach = 0, min(len(ranking), _REACH, 1 + _MOST_TRIED // len(ranking))
    for _ in range(_PASSES):
        moved, start, rank = False, 0.0, 0
        for _ in range(2 * len(ranking)):
            if rank == len(ranking):
                break
            target = _best_place(ranking, load, due, weight, rank, start, reach)
            job, step = ranking[rank], 1 if target > rank else -1
            for place in range(rank, target, step):
                ranking[place] = ranking[place + step]
            ranking[target] = job
            moved = moved or target != rank
            if target <= rank:
                start, rank = start + load[job], rank + 1
            work += reach // 2
        if not moved:
            break
    end = 0.0
    for job in ranking:
        end += load[job]
        keys[job] = max(end, due[job])
    for rank in range(len(ranking) - 2, -1, -1):
        following = ranking[rank + 1]
        keys[ranking[rank]] = min(keys[ranking[rank]], keys[following] - load[following])
    return work


@inlined
def _best_place(
    ranking: Array, load: Array, due: Array, weight: Array, rank: int, start: float, reach: int
) -> int:
    job = ranking[rank]
    present = weight[job] * max(0.0, start + load[job] - due[job])
    best, least = rank, -1e-9 * present - 1e-9
    for step in (1, -1):
        end, others = start + load[job], 0.0
        for place in range(rank + step, min(max(rank + step * reach, -1), len(ranking)), step):
            other = ranking[place]
            was = end + load[other] if step > 0 else end - load[job]
            now = was - step * load[job]
            others += weight[other] * (max(0.0, now - due[other]) - max(0.0, was - due[other]))
            end += step * load[other]
            change = others + weight[job] * max(0.0, end - due[job]) - present
            if change < least:
                best, least = place, change
    return best
