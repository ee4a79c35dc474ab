from prometheus_client.parser import text_string_to_metric_families

from dueshop_store import Settings, Store
from dueshop_store.claims import claim
from dueshop_store.exposition import count_request, expose
from dueshop_store.finishing import finish
from dueshop_store.upkeep import report_alive
from tests.integration.store.steps import AT_17, AT_18, case, complete, found
from tests.service import free_port


def scrape(store):
    families = text_string_to_metric_families(expose(store).decode())
    return {(each.name, *each.labels.values()): each.value for family in families for each in family.samples}


def test_counts_are_the_same_whichever_process_made_them_or_is_asked(open_store):
    one, other = open_store(), open_store()
    complete(one, other.accept(case()))
    complete(other, one.accept(case()))
    one.accept(case(time_limit=5))
    for values in (scrape(one), scrape(other)):
        assert values["dueshop_runs_accepted_total",] == 3
        assert (values["dueshop_runs_total", "succeeded"], values["dueshop_runs_total", "failed"]) == (2, 0)
        assert values["dueshop_method_wins_total", AT_17] == 2
        assert (values["dueshop_queue_depth", "methods"], values["dueshop_queue_depth", "search"]) == (4, 1)
        assert values["dueshop_queue_wait_seconds_count", "methods"] == 8
        assert values["dueshop_method_duration_seconds_sum", AT_18] == 1
        assert values["dueshop_method_duration_seconds_bucket", "0.25", AT_18] == 0
        assert values["dueshop_method_duration_seconds_bucket", "0.5", AT_18] == 2
        assert values["dueshop_stored_runs", "finished"] == 2


def test_the_search_is_credited_with_what_it_saves_over_the_best_of_the_others(store):
    run = store.accept(case(time_limit=5))
    for method in run.methods:
        held = claim(store, run.id, method, "worker")
        held.settle(found(held, AT_17 if method == "search" else AT_18))
    finish(store.redis, run.id)
    assert scrape(store)["dueshop_search_saving_ratio_sum",] == round(1 / 18, 6)


def test_a_worker_counts_as_live_until_its_word_runs_out(store):
    report_alive(store, "one", 600)
    report_alive(store, "other", 600)
    report_alive(store, "other", 0)
    assert scrape(store)["dueshop_workers",] == 1


def test_with_the_store_down_metrics_say_so_and_still_count_errors():
    count_request("BREW", "/test/only", 503, 0.1)
    values = scrape(Store(Settings(redis_url=f"redis://127.0.0.1:{free_port()}")))
    assert values["dueshop_store_up",] == 0
    assert values["dueshop_http_requests_total", "other", "/test/only", "503"] == 1
