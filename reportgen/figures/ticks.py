"""Round values along an axis, labelled with a decimal comma."""

from decimal import Decimal

from matplotlib.ticker import MaxNLocator

from reportgen.formula.numerals import decimals_of, round_half_up, spell


def choose_ticks(low: float, high: float, most: int, whole: bool) -> dict[float, str]:
    locator = MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole)
    found = [float(value) for value in locator.tick_values(low, high)]
    decimals = decimals_of(Decimal(f"{found[1] - found[0]:.1g}").normalize())
    slack = (high - low) * 1e-9
    inside = [value for value in found if low - slack <= value <= high + slack]
    return {value: spell(round_half_up(Decimal(value), decimals)) for value in inside}
