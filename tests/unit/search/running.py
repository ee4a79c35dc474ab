from dataclasses import replace

from dueshop import Options, Watch
from dueshop.checker import violations
from dueshop.search import search


def searched(problem, work=0.2, watch=None, **options):
    schedule = search(replace(problem, options=Options(work_limit=work, **options)), watch or Watch())
    assert violations(schedule) == []
    return schedule
