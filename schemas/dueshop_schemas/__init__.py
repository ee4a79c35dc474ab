"""Documents and files, to and from the engine's model."""

from dueshop_schemas.bundle import Example, examples
from dueshop_schemas.json_text import UnreadableJSON, parse_json
from dueshop_schemas.problem import Submission, read_problem
from dueshop_schemas.timescale import number

__all__ = ["Example", "Submission", "UnreadableJSON", "examples", "number", "parse_json", "read_problem"]
