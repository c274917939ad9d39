"""The largest input that is accepted."""

FILE_BYTES = 2 * 1024 * 1024
NESTING = 40
VALUES = 20_000
TEXT_LENGTH = 2_000
# No quantity of these courses is outside this range, and within it every formula stays printable.
LARGEST = 1e12
SMALLEST = 1e-12
