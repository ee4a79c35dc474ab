"""Every limit on input, each above what real shops bring. docs/limits.md lists them."""

BODY_BYTES = 64 * 2**20
NESTING = 64
JOBS = 100_000
OPERATIONS = 250_000
MACHINES = 5_000
MAGNITUDE = 10**12  # of any time, in the problem's units
COST_RATE = 10**9
CALENDAR_STOPS = 1_000_000
CALENDAR_SHIFTS = 100_000  # the same for a calendar that follows the wall clock, which is slower to read
TIME_LIMIT = 600
THREADS = 64
SEED = 2**31 - 1
JSON_VALUES = 4_000_000  # counted as commas and opening brackets, before parsing
ALTERNATIVES = 1_000_000  # over all operations
SHOP_ENTRIES = 250_000  # stops, their machines, calendars, shifts, closed days and setups together
TEXT_LENGTH = 2_000  # of an id, a name or a URL
FIRST_YEAR = 1900
LAST_YEAR = 2999
FAULTS = 200  # reported at once; also warnings
VIOLATIONS = 10_000  # listed by one evaluation

# The gateway and webhooks
FORM_PARTS = 300
WAIT_SECONDS = 30
PAGE_RUNS = 200
IDEMPOTENCY_KEY_LENGTH = 255
CHART_WIDTH = 20_000
STALL_SECONDS = 30  # of silence in the middle of a body
LARGE_BODY_BYTES = 2**20
LARGE_BODIES = 8  # in hand at once, in one gateway process
WEBHOOK_SECONDS = 15
WEBHOOK_ATTEMPTS_KEPT = 20
WEBHOOKS_TO_A_URL = 8  # at once, from one worker, as are the next two
WEBHOOKS_TO_A_HOST = 32
WEBHOOKS_AT_ONCE = 512
WEBHOOK_BACKLOG = 1_000  # for one URL, in one worker's hands

FILES = 100  # in one submission, and sheets in one workbook
UNPACKED_BYTES = 256 * 2**20  # of all the workbooks in one submission
TABLE_ROWS = 300_000  # of all the tables in one submission
TABLE_COLUMNS = 1_000
TABLE_CELLS = 10_000_000  # of all the tables in one submission
