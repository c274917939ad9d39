"""Numbers as Ukrainian text: decimal comma, true minus, groups of three and powers of ten."""

import decimal
import re
from decimal import Decimal

from reportgen.formula.tree import to_decimal

NO_BREAK_SPACE = "\u00a0"
MINUS = "−"
_RAISED, _PLAIN = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789" + MINUS
_EXPONENT = re.compile(f"((?<=·10)[{_RAISED}]+|⁻[{_RAISED}]+)")

_UNLIMITED = decimal.Context(prec=decimal.MAX_PREC, rounding=decimal.ROUND_HALF_UP)
_TRUSTED = decimal.Context(prec=34, rounding=decimal.ROUND_HALF_UP)
_LARGE_FROM = 9  # powers of ten


def denoise(number: Decimal) -> Decimal:
    """2.4999…9 back to the 2.5 that it is by hand, without trailing zeros."""
    return number.normalize(_TRUSTED)


def decimals_of(number: Decimal) -> int:
    return -int(number.as_tuple().exponent)


def decimals_for(number: Decimal, digits: int) -> int:
    """The decimals that show so many significant digits. A whole part that is written out is never rounded."""
    decimals = digits - 1 - number.adjusted()
    return decimals if number.adjusted() >= _LARGE_FROM else max(decimals, 0)


def round_half_up(number: Decimal, decimals: int) -> Decimal:
    return denoise(number).quantize(Decimal(1).scaleb(-decimals), context=_UNLIMITED)


def split(number: Decimal, among_plain: bool = False) -> tuple[str, int | None]:
    """The digits as printed, and the power of ten if one is needed. `among_plain` numbers it is needed later."""
    if not number:
        return "0", None
    sign = MINUS if number < 0 else ""
    power, one_digit = number.adjusted(), len(number.as_tuple().digits) == 1
    if power >= _LARGE_FROM or (power < -3 and decimals_of(number) > (8 if among_plain else 6 if one_digit else 5)):
        return sign + f"{number.copy_abs().scaleb(-power, _UNLIMITED):f}".replace(".", ","), power
    whole, _, fraction = f"{number.copy_abs():f}".partition(".")
    if len(whole) > 4:
        whole = f"{int(whole):,}".replace(",", NO_BREAK_SPACE)
    return sign + whole + ("," + fraction if fraction else ""), None


def spell(number: Decimal, among_plain: bool = False) -> str:
    """Exactly these digits, as plain text."""
    digits, power = split(number, among_plain)
    if power is None:
        return digits
    return f"{digits}·10" + str(power).replace("-", MINUS).translate(str.maketrans(_PLAIN, _RAISED))


def split_powers(text: str) -> list[str]:
    """Ordinary text and its exponents (10⁴, год⁻¹), in turn. The font lacks some of the raised digits."""
    parts = _EXPONENT.split(text)
    parts[1::2] = [part.translate(str.maketrans(_RAISED, _PLAIN)) for part in parts[1::2]]
    return parts


def typed(number: float) -> str:
    """A given number, with all its digits."""
    return spell(to_decimal(number))


def about(number: float, digits: int = 4) -> str:
    """A number that is mentioned, and that nothing printed is calculated from."""
    exact = to_decimal(number)
    return spell(round_half_up(exact, min(decimals_for(exact, digits), decimals_of(exact))))


def with_unit(number: str, unit: str) -> str:
    return f"{number} {unit}".strip().replace(" ", NO_BREAK_SPACE)


def unit_power(unit: str, power: str) -> str:
    """год⁻¹, but (тис. км)⁻¹."""
    return unit + power if unit.isalpha() else f"({unit}){power}"
