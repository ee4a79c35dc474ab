import re
from pathlib import Path

from dueshop import limits

PAGE = Path(__file__).parents[2] / "docs/limits.md"


def test_the_table_in_the_manual_has_every_limit_at_its_value():
    rows = re.findall(r"^\| `([A-Z_]+)` \| ([\d,]+)( MiB)? \|", PAGE.read_text(), re.MULTILINE)
    listed = {name: int(digits.replace(",", "")) * (2**20 if unit else 1) for name, digits, unit in rows}
    assert listed == {name: value for name, value in vars(limits).items() if name.isupper()}
