"""How many digits each quantity is printed with.

A quantity is printed the same way wherever it appears. It starts with a few significant digits and gains more
until every line that uses it checks on a calculator. The cells of a column gain them together.
"""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from reportgen.formula.numerals import decimals_for, decimals_of, denoise, round_half_up
from reportgen.formula.tree import Expr, Operation, Quantity, Series, evaluate, leaves

Printed = Quantity | Series

# A value that ends within so many significant digits is printed whole.
_SHORT = 6
_SHORT_IN_COLUMN = 7
# In units of the result's last digit; a little under one, so that nobody's calculator lands on the edge.
_TOLERANCE = Decimal("0.9")
_INFINITE = Decimal("Infinity")


def has_substitution(definition: Expr | None) -> bool:
    return definition is not None and not (isinstance(definition, Operation) and definition.operator.form == "solved")


class Digits:
    """The printed value of every quantity of one task."""

    def __init__(
        self,
        printed: Sequence[Printed],
        compared: Sequence[tuple[Quantity, Quantity]] = (),
        aligned: Sequence[Sequence[Printed]] = (),
    ) -> None:
        self._owner: dict[Quantity, Printed] = {cell: item for item in printed for cell in _cells(item)}
        self._exact = {cell: denoise(cell.exact) for cell in self._owner}
        self._whole = {item: max(decimals_of(self._exact[cell]) for cell in _cells(item)) for item in printed}
        self._decimals = {item: self._first_decimals(item) for item in printed}
        lines = [cell for cell in reversed(self._owner) if has_substitution(cell.definition)]
        # More digits in one place can undo a lucky rounding in another, so go round until nothing moves.
        while sum(map(self._align, aligned)) + sum(map(self._separate, compared)) + sum(map(self._settle, lines)):
            pass

    def shown(self, quantity: Quantity) -> Decimal:
        owner = self._owner[quantity]
        return round_half_up(quantity.exact, min(self._last_place(quantity), self._whole[owner]))

    def _last_place(self, quantity: Quantity) -> int:
        exact, decimals = self._exact[quantity], self._decimals[self._owner[quantity]]
        # A small cell in a column of large ones must neither turn into 0 nor lose digits of its whole part.
        return max(decimals, decimals_for(exact, 1)) if exact else decimals

    def _first_decimals(self, item: Printed) -> int:
        cells = _cells(item)
        largest = max(abs(self._exact[cell]) for cell in cells)
        decimals = decimals_for(largest, cells[0].digits)
        if cells[0].probability and 0 < largest < 1:
            decimals = max(decimals, decimals_for(1 - largest, 2))
        short = decimals_for(largest, _SHORT_IN_COLUMN if isinstance(item, Series) else _SHORT)
        if cells[0].definition is None or self._whole[item] <= short:
            return max(decimals, self._whole[item])
        return decimals

    def _rounded(self, quantities: Iterable[Printed]) -> list[Printed]:
        """The owners of those quantities that are printed inexactly, each once."""
        cells = (cell for cell in quantities if isinstance(cell, Quantity))
        return list(dict.fromkeys(self._owner[cell] for cell in cells if self.shown(cell) != self._exact[cell]))

    def _settle(self, result: Quantity) -> bool:
        """Give digits to the operand whose rounding hurts most, until the line checks. True if any was given."""
        assert result.definition is not None
        allowed = _TOLERANCE.scaleb(-self._last_place(result))
        changed = False
        while self._miss(result, self.shown(result)) > allowed:
            suspects = self._rounded(leaves(result.definition))
            if not suspects:
                break
            self._decimals[max(suspects, key=lambda item: self._miss(result, result.exact, item))] += 1
            changed = True
        return changed

    def _miss(self, result: Quantity, target: Decimal, only: Printed | None = None) -> Decimal:
        """How far the line lands from `target`, with all its operands as printed or `only` one of them."""
        assert result.definition is not None

        def lookup(operand: Quantity) -> Decimal:
            return self.shown(operand) if only is None or self._owner[operand] is only else operand.exact

        try:
            return abs(evaluate(result.definition, lookup) - target)
        except ArithmeticError:
            return _INFINITE

    def _align(self, group: Sequence[Printed]) -> bool:
        decimals = {self._decimals[item] for item in group}
        self._decimals |= dict.fromkeys(group, max(decimals))
        return len(decimals) > 1

    def _separate(self, pair: tuple[Quantity, Quantity]) -> bool:
        """Give digits to two magnitudes that the text compares, until they are in their true order as printed."""
        first, second = pair
        order = self._exact[first].compare_total_mag(self._exact[second])
        changed = False
        while order and self.shown(first).copy_abs().compare(self.shown(second).copy_abs()) != order:
            for item in self._rounded(pair):
                self._decimals[item] += 1
            changed = True
        return changed


def _cells(item: Printed) -> tuple[Quantity, ...]:
    return item.cells if isinstance(item, Series) else (item,)
