"""Numbers as a report shows them."""

import math
from typing import SupportsFloat

# For a test that passes although the figure that it shows is on the wrong side of its limit.
BY_CHANCE = " Chance can explain the difference."


def number(value: float, digits: int = 4) -> str:
    """
    Examples
    --------
    >>> number(18445.0), number(0.123456)
    ('18,445', '0.1235')
    >>> number(2.345, 3), number(math.nextafter(2.345, 0), 3)
    ('2.35', '2.35')
    """
    value = _without_noise(value, digits)
    return f"{value:,.0f}" if 10 ** (digits - 1) <= abs(value) < 1e12 else f"{value:.{digits}g}"


def percent(share: SupportsFloat) -> str:
    share = _without_noise(float(share))
    digits = 3 if share < 0.995 else 4 if share < 0.9995 else 6
    return f"{100 * share:.{digits}g}%"


def rounded_up(value: float) -> str:
    """Two digits, never less than the value, so that a stated sensitivity is safe.

    Examples
    --------
    >>> rounded_up(0.01201)
    '0.013'
    """
    if not 0 < value < math.inf:
        return f"{value:g}"
    unit = 10.0 ** (math.floor(math.log10(value)) - 1)
    return number(math.ceil(value / unit - 1e-9) * unit, 3)


def _without_noise(value: float, digits: int = 6) -> float:
    """The last bits of a sum differ between processors, and must not decide a tie."""
    return float(f"{value:.{digits + 9}g}")
