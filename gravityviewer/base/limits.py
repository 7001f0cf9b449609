"""The largest inputs accepted. Each is checked before memory is allocated for it."""

MAX_DEGREE = 5540
MAX_FILE_BYTES = 2 * 1024**3
MAX_TABLE_ROWS = 5_000_000
MAX_GRID_NODES = 50_000_000
