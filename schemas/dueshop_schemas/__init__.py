"""Documents and files, to and from the engine's model."""

from dueshop_schemas.bundle import Example, examples
from dueshop_schemas.evaluation import evaluate_document
from dueshop_schemas.export import FORMATS, render
from dueshop_schemas.json_text import UnreadableJSON, parse_json
from dueshop_schemas.problem import Submission, read_problem
from dueshop_schemas.schedule import schedule_document
from dueshop_schemas.timescale import number

__all__ = [
    "FORMATS",
    "Example",
    "Submission",
    "UnreadableJSON",
    "evaluate_document",
    "examples",
    "number",
    "parse_json",
    "read_problem",
    "render",
    "schedule_document",
]
