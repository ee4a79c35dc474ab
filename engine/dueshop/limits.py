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

# The gateway and webhooks
FORM_PARTS = 100
WAIT_SECONDS = 30
HELD_WAITS = 48  # in one gateway process
PAGE_RUNS = 200
IDEMPOTENCY_KEY_LENGTH = 255
CHART_WIDTH = 20_000
WEBHOOK_SECONDS = 15
