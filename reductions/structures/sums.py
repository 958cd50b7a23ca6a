"""Finding the choices among some integers that have a given sum."""

from collections.abc import Iterator, Sequence

from reductions.structures.program import CountProgram, Row

# A gadget's numbers are rows of small digits in some base. Its largest few show which.
_BASES = range(2, 101)
_SAMPLE = 24


def sums_kept(numbers: Sequence[int]) -> int:
    """At most about how many sums `choices` holds in memory."""
    by_choices = 1 << (len(numbers) // 2 + 2)
    by_values = len(numbers) * (sum(map(abs, numbers)) + 1)
    return min(by_choices, by_values)


def choices(numbers: Sequence[int], total: int) -> Iterator[list[int]]:
    """Every list of indices whose numbers add up to `total`, by meeting in the middle.

    Each half of the list makes few sums, and a choice is one from each half that fit together.
    """
    middle = len(numbers) // 2
    left, right = numbers[:middle], numbers[middle:]
    left_sums, right_sums = _sums_of_prefixes(left), _sums_of_prefixes(right)
    for part in sorted(part for part in left_sums[-1] if total - part in right_sums[-1]):
        for first in _ways(left, left_sums, part):
            for second in _ways(right, right_sums, total - part):
                yield [*first, *(middle + index for index in second)]


def _sums_of_prefixes(numbers: Sequence[int]) -> list[set[int]]:
    """For each k, the sums that the first k numbers can make."""
    sums = [{0}]
    for number in numbers:
        sums.append(sums[-1] | {earlier + number for earlier in sums[-1]})
    return sums


def _ways(numbers: Sequence[int], sums: list[set[int]], total: int) -> Iterator[list[int]]:
    """Decide the numbers from the last, and go only where the earlier ones can make the rest."""
    pending: list[tuple[int, int, list[int]]] = [(len(numbers), total, [])]
    while pending:
        undecided, rest, taken = pending.pop()
        if rest not in sums[undecided]:
            continue
        if undecided == 0:
            yield taken
            continue
        last = undecided - 1
        pending.append((last, rest, taken))
        pending.append((last, rest - numbers[last], [last, *taken]))


def sum_program(numbers: Sequence[int], total: int) -> CountProgram:
    """The addition as it is done on paper: a row for each column of digits, with its carries.

    That is right in any base. In a gadget's own base there are hardly any carries, and the rows are
    much like the clauses that the gadget was made from.
    """
    entries = [(index, index + 1) for index in range(len(numbers))]
    # Taking a negative number is the same as leaving out its opposite, with a larger total.
    rests = {x if n > 0 else -x: abs(n) for x, n in enumerate(numbers, 1) if n}
    total -= sum(number for number in numbers if number < 0)
    if total < 0:
        return CountProgram(len(numbers), [Row([])], entries)
    base = _likely_base(list(rests.values()))

    variables, rows = len(numbers), []
    carry: dict[int, int] = {}  # its binary digits: a variable, and what that is worth
    while rests or carry or total:
        total, digit = divmod(total, base)
        column = {x: rest % base for x, rest in rests.items() if rest % base} | carry
        rests = {x: rest // base for x, rest in rests.items() if rest >= base}
        largest_carry = max(sum(column.values()) - digit, 0) // base
        carry = {variables + 1 + bit: 1 << bit for bit in range(largest_carry.bit_length())}
        variables += len(carry)
        # column = digit + base · carry, with the carry negated so that every weight is positive.
        column |= {-x: base * worth for x, worth in carry.items()}
        wanted = digit + base * sum(carry.values())
        rows.append(Row(list(column), wanted, wanted, list(column.values())))
    return CountProgram(variables, rows, entries)


def _likely_base(numbers: list[int]) -> int:
    """The largest base in which the digits of the numbers add up to least."""
    # Not the very largest: a number that only balances the others has digits of any size.
    sample = sorted(numbers)[-_SAMPLE - 2 : -2]

    def digit_sum(base: int) -> int:
        digits = 0
        for number in sample:
            while number:
                number, digit = divmod(number, base)
                digits += digit
        return digits

    return min(reversed(_BASES), key=digit_sum)
