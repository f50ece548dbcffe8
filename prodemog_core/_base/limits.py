"""Limits far above real use, so that an absurd input is refused before it fills the memory."""

MAX_FILE_BYTES = 1024**3
LARGE_BYTES = 32 * 2**20  # From this size on, only the selected series are read.
MAX_SERIES = 2_000_000
MAX_PERIODS = 1000
