"""Limits far above real use, so that an absurd input is refused before it fills the memory."""

MAX_FILE_BYTES = 1024**3
MAX_SERIES = 2_000_000
MAX_PERIODS = 1000
