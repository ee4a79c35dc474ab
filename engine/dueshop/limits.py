"""Every limit on input, each above what real shops bring. docs/limits.md lists them."""

BODY_BYTES = 64 * 2**20
NESTING = 64
JOBS = 100_000
OPERATIONS = 250_000
MACHINES = 5_000
MAGNITUDE = 10**12  # of any time, in the problem's units
COST_RATE = 10**9
CALENDAR_STOPS = 1_000_000
TIME_LIMIT = 600
THREADS = 64
SEED = 2**31 - 1
JSON_VALUES = 4_000_000  # counted as commas and opening brackets, before parsing
ALTERNATIVES = 1_000_000  # over all operations
SHOP_ENTRIES = 250_000  # stops, their machines, calendars, shifts, closed days and setups together
TEXT_LENGTH = 2_000  # of an id, a name or a URL
FIRST_YEAR = 1900
LAST_YEAR = 2999
FAULTS = 200  # reported at once; also warnings and violations

# The gateway and webhooks
FORM_PARTS = 100
WAIT_SECONDS = 30
HELD_WAITS = 48  # in one gateway process
PAGE_RUNS = 200
IDEMPOTENCY_KEY_LENGTH = 255
CHART_WIDTH = 20_000
WEBHOOK_SECONDS = 15
