"""The known mistakes of `alias_table`."""

from collections.abc import Callable
from typing import Any

import numpy as np

from autograder.properties import mistake
from course.core import Array

SECTION = "2.2 The alias method"

# Which columns a solution takes next: the last of each list, the first of each, or the first short
# one for a donor that stays at the front.
ORDERS = ("stack", "queue", "same donor")

# A donor's new height, from its old one and the short column's.
Payment = Callable[[float, float], float]
PAYMENTS: tuple[Payment, ...] = (lambda d, h: d - (1 - h), lambda d, h: d + h - 1)


def _with_fault(
    probs: Array, order: str, fault: str = "", pay: Payment = PAYMENTS[0], blank: int = 0
) -> Any:
    k, height = len(probs), (len(probs) * probs).tolist()
    short = [j for j in range(k) if height[j] < 1 and (height[j] or fault != "skips zeros")]
    tall = [j for j in range(k) if height[j] >= 1]
    if fault == "in both lists":
        short = [j for j in range(k) if height[j] <= 1]
    keep, alias = np.zeros(k) if "unfilled" in fault else np.ones(k), np.full(k, blank)
    end = -1 if order == "stack" else 0
    while short and (tall or fault == "expects a donor"):
        j, donor = short.pop(end), tall.pop(end)
        keep[j], alias[j] = height[j], donor
        height[donor] = pay(height[donor], height[j])
        if height[donor] < 1 and fault != "stays tall":
            short += [] if fault == "short donor lost" else [donor]
        elif fault != "tall donor lost":
            tall.insert(0 if order == "same donor" else len(tall), donor)
    keep[{"short unfilled": tall, "tall unfilled": short}.get(fault, [])] = 1
    return keep, alias


@mistake(
    "columns_never_topped_up",
    "No column of your table was topped up. Are the heights k·probs[j]? Without the factor k, none "
    "is above 1.",
    SECTION,
    keep=(np.ones_like, np.copy),
    alias=(0, -1),
)
def columns_never_topped_up(probs: Array, keep: Any, alias: int) -> Any:
    return keep(probs), np.full(len(probs), alias)


@mistake(
    "donor_pays_the_wrong_amount",
    "Your donor's height changes by the wrong amount. It must fall by just what the short column "
    "lacks of 1.",
    SECTION,
    order=ORDERS,
    pay=(
        lambda d, h: d - h,
        lambda d, h: d - 1,
        lambda d, h: d - 1 - h,
        lambda d, h: 1 - h,
    ),
)
def donor_pays_the_wrong_amount(probs: Array, order: str, pay: Payment) -> Any:
    return _with_fault(probs, order, pay=pay)


@mistake(
    "donor_stays_tall",
    "A donor that has given too much is never topped up. Take each gift off its height. Once that "
    "is below 1 it is a short column, and must join that list.",
    SECTION,
    order=ORDERS,
    fault=("stays tall", "short donor lost"),
)
def donor_stays_tall(probs: Array, order: str, fault: str) -> Any:
    return _with_fault(probs, order, fault)


@mistake(
    "donor_used_once",
    "Each of your donors gives only once. One that is still tall after its gift must go back on "
    "the list of tall columns.",
    SECTION,
    order=ORDERS[:2],
)
def donor_used_once(probs: Array, order: str) -> Any:
    return _with_fault(probs, order, "tall donor lost")


@mistake(
    "leftovers_not_filled",
    "The columns that are left when your loop ends never get their entry of keep. They are full, "
    "whichever list they are in.",
    SECTION,
    order=ORDERS,
    fault=("unfilled", "short unfilled", "tall unfilled"),
    blank=(0, -1),
)
def leftovers_not_filled(probs: Array, order: str, fault: str, blank: int) -> Any:
    return _with_fault(probs, order, fault, blank=blank)


@mistake(
    "trusts_exact_arithmetic",
    "Your table goes wrong where rounding leaves a height just below or above 1, so that one list "
    "runs out before the other. Stop as soon as either is empty, and count what is left as full.",
    SECTION,
    order=ORDERS,
    pay=PAYMENTS,
)
def trusts_exact_arithmetic(probs: Array, order: str, pay: Payment) -> Any:
    return _with_fault(probs, order, "expects a donor", pay)


@mistake(
    "keep_reversed",
    "Your keep[j] is the chance of taking the alias. It should be the chance of keeping j.",
    SECTION,
    order=ORDERS,
    full=(0, 1),
)
def keep_reversed(probs: Array, order: str, full: int) -> Any:
    keep, alias = _with_fault(probs, order)
    return np.where(keep == 1, full, 1 - keep), alias


@mistake(
    "keep_not_the_height",
    "Your aliases are right, but keep is not. It is the column's height when it is topped up: on "
    "the scale where a full column is 1, less its gifts, and not rounded to a whole number.",
    SECTION,
    order=ORDERS,
    stored=("old height", "probability", "old probability", "whole number"),
)
def keep_not_the_height(probs: Array, order: str, stored: str) -> Any:
    finished, alias = _with_fault(probs, order)
    wrong = {"old height": len(probs) * probs, "probability": finished / len(probs)}
    wrong |= {"old probability": probs, "whole number": np.zeros(len(probs))}
    return np.where(finished == 1, 1, wrong[stored]), alias


@mistake(
    "alias_wrong",
    "Your keep is right, but alias is not. The entry of the short column must be the donor's "
    "index in probs, counted from 0.",
    SECTION,
    order=ORDERS,
    fault=("alias reversed", "alias reversed, own index", "from 1"),
)
def alias_wrong(probs: Array, order: str, fault: str) -> Any:
    keep, donors = _with_fault(probs, order)
    if fault == "from 1":
        return keep, donors + 1
    alias = np.arange(len(probs)) * fault.endswith("own index")
    for j in np.flatnonzero(keep < 1)[:: -1 if order == "stack" else 1]:
        alias[int(donors[j])] = j
    return keep, alias


@mistake(
    "column_misfiled",
    "A column whose height is exactly 0 or 1 is in neither of your lists, or in both. Each column "
    "belongs in just one, and an empty column is short.",
    SECTION,
    order=ORDERS,
    fault=("skips zeros", "in both lists"),
)
def column_misfiled(probs: Array, order: str, fault: str) -> Any:
    return _with_fault(probs, order, fault)


@mistake(
    "results_swapped",
    "You return alias first. The pair is (keep, alias).",
    SECTION,
    own_index=(False, True),
)
def results_swapped(probs: Array, own_index: bool) -> Any:
    keep, alias = _with_fault(probs, "stack")
    return np.where(own_index & (keep == 1), np.arange(len(probs)), alias), keep
