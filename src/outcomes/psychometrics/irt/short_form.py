"""Choosing a short form as the BARC-10 was chosen from the ARC (Vilsaint et al., 2017)."""

from collections.abc import Sequence

import numpy as np

from outcomes.psychometrics.arrays import Flags, NotEstimable
from outcomes.psychometrics.irt.bank import ItemBank

_THETA = np.linspace(-2.5, 2.5, 21)


def choose_short_form(
    bank: ItemBank, subscales: Sequence[Sequence[int]], has_dif: Flags
) -> list[int]:
    """One item of each subscale, free of DIF wherever the subscale has such an item.

    Minimises the error variance averaged over the trait's range. That asks for steep items, and
    for difficulties spread out, since an uncovered stretch costs most.
    """
    information, rising = bank.information(_THETA), np.nan_to_num(bank.slopes) > 0
    pools = []
    for items in subscales:
        usable = [item for item in items if rising[item]]
        if not usable:
            raise NotEstimable("a subscale has no item that rises with the total")
        pools.append([item for item in usable if not has_dif[item]] or usable)
    chosen = [max(pool, key=lambda item: information[item].sum()) for pool in pools]
    for _ in range(20):
        before = list(chosen)
        for place, pool in enumerate(pools):
            others = 1 + information[chosen].sum(axis=0) - information[chosen[place]]
            chosen[place] = pool[(1 / (others + information[pool])).mean(axis=1).argmin()]
        if chosen == before:
            break
    return chosen
