"""What a gateway and a worker do to the store, by hand."""

from dueshop.methods import SEARCH, run_method
from dueshop.schedule import Candidate
from dueshop_schemas import Submission, read_problem
from dueshop_store import Run, Store
from dueshop_store.claims import Claim, claim
from dueshop_store.finishing import finish
from tests.service import paper_case

AT_18, AT_17 = "forward_lptr", "backward_forward_lptr"


def case(**more) -> Submission:
    return read_problem(paper_case(**more))


def found(held: Claim, like: str) -> Candidate:
    """What the dispatching method `like` finds, as the claimed method's candidate."""
    return Candidate(held.method, 0.5, run_method(like, held.problem()).schedule)


def answer(store: Store, run: Run, *methods: str) -> None:
    for method in methods or run.methods:
        held = claim(store, run.id, method, "worker")
        held.settle(found(held, AT_18 if method == SEARCH else method))


def complete(store: Store, run: Run) -> Run:
    answer(store, run)
    finish(store.redis, run.id)
    return store.get(run.id)


def contents(store: Store) -> dict[bytes, bytes]:
    return {key: store.redis.dump(key) for key in store.redis.scan_iter("dueshop:*")}
