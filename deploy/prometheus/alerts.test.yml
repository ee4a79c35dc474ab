# promtool test rules deploy/prometheus/alerts.test.yml
# Each case lists every alert that is firing, so it also shows that the others are quiet.
rule_files: [alerts.yml]

tests:
  - name: a healthy service with a few failures, seen through two gateways, wakes nobody
    interval: 1m
    input_series:
      - {series: 'dueshop_store_up{job="dueshop", instance="a"}', values: 1x60}
      - {series: 'dueshop_store_up{job="dueshop", instance="b"}', values: 1x50 0x10}
      - {series: 'dueshop_store_writable{job="dueshop", instance="a"}', values: 1x60}
      - {series: 'dueshop_store_memory_used_bytes{job="dueshop", instance="a"}', values: 900x60}
      - {series: 'dueshop_store_memory_limit_bytes{job="dueshop", instance="a"}', values: 0x60}
      - {series: 'dueshop_workers{job="dueshop", instance="a"}', values: 1x59 0}
      - {series: 'dueshop_queue_oldest_wait_seconds{job="dueshop", queue="search"}', values: 600x60}
      - {series: 'dueshop_runs_total{job="dueshop", instance="a", outcome="failed"}', values: 0x50 2x10}
      - {series: 'dueshop_runs_total{job="dueshop", instance="b", outcome="failed"}', values: 0x50 2x10}
      - {series: 'dueshop_webhook_deliveries_total{job="dueshop", outcome="failed"}', values: 0+1x60}
      - {series: 'dueshop_webhook_deliveries_total{job="dueshop", outcome="delivered"}', values: 0+9x60}
      - {series: 'dueshop_webhook_deliveries_total{job="dueshop", outcome="abandoned"}', values: 4x60}
      - {series: 'dueshop_http_requests_total{job="dueshop", route="/v1/runs", status="500"}', values: 0+1x60}
      - {series: 'dueshop_http_requests_total{job="dueshop", route="/v1/runs", status="202"}', values: 0+99x60}
      - {series: 'dueshop_http_requests_total{job="dueshop", route="/readyz", status="503"}', values: 0+50x60}
    promql_expr_test:
      - {expr: &firing 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 1h, exp_samples: []}

  - name: no gateway is scraped
    interval: 1m
    input_series:
      - {series: 'dueshop_store_up{job="dueshop"}', values: 1x4 stale}
    promql_expr_test:
      - {expr: *firing, eval_time: 6m, exp_samples: []}
      - {expr: *firing, eval_time: 8m, exp_samples: [{labels: '{alertname="DueshopNoGateway"}', value: 1}]}

  - name: the store is down, which is not mistaken for having no workers
    interval: 1m
    input_series:
      - {series: 'dueshop_store_up{job="dueshop", instance="a"}', values: 1 0x9}
      - {series: 'dueshop_store_up{job="dueshop", instance="b"}', values: 1 0x9}
      - {series: 'dueshop_workers{job="dueshop", instance="a"}', values: 2 stale}
    promql_expr_test:
      - {expr: *firing, eval_time: 1m, exp_samples: []}
      - {expr: *firing, eval_time: 9m, exp_samples: [{labels: '{alertname="DueshopStoreDown"}', value: 1}]}

  - name: the store fills, and then refuses runs
    interval: 1m
    input_series:
      - &up {series: 'dueshop_store_up{job="dueshop"}', values: 1x60}
      - {series: 'dueshop_store_memory_used_bytes{job="dueshop"}', values: 70x19 80x19 90x20}
      - {series: 'dueshop_store_memory_limit_bytes{job="dueshop"}', values: 100x60}
      - {series: 'dueshop_store_writable{job="dueshop"}', values: 1x39 0x20}
    promql_expr_test:
      - {expr: *firing, eval_time: 19m, exp_samples: []}
      - expr: *firing
        eval_time: 45m
        exp_samples:
          - {labels: '{alertname="DueshopStoreNearlyFull"}', value: 1}
          - {labels: '{alertname="DueshopStoreRefusesRuns"}', value: 1}
    alert_rule_test:
      - alertname: DueshopStoreNearlyFull
        eval_time: 35m
        exp_alerts:
          - exp_labels: {job: dueshop, severity: ticket}
            exp_annotations:
              summary: The store is 80% full. New runs are refused at 90%.
              runbook_url: docs/runbook.md#dueshopstorenearlyfull

  - name: the last worker dies
    interval: 1m
    input_series:
      - *up
      - {series: 'dueshop_workers{job="dueshop"}', values: 1x4 0x9}
    promql_expr_test:
      - {expr: *firing, eval_time: 6m, exp_samples: []}
      - {expr: *firing, eval_time: 8m, exp_samples: [{labels: '{alertname="DueshopNoWorkers"}', value: 1}]}

  - name: both queues stand still, and the search queue is given longer
    interval: 1m
    input_series:
      - *up
      - {series: 'dueshop_queue_oldest_wait_seconds{job="dueshop", queue="methods"}', values: 0+60x30}
      - {series: 'dueshop_queue_oldest_wait_seconds{job="dueshop", queue="search"}', values: 0+60x30}
    promql_expr_test:
      - {expr: *firing, eval_time: 5m, exp_samples: []}
      - {expr: *firing, eval_time: 10m, exp_samples: [{labels: '{alertname="DueshopQueueTooOld"}', value: 1}]}
      - {expr: *firing, eval_time: 20m, exp_samples: [{labels: '{alertname="DueshopQueueTooOld"}', value: 2}]}

  - name: a fifth of runs fail, counted once though two gateways report it
    interval: 1m
    input_series:
      - *up
      - {series: 'dueshop_runs_total{job="dueshop", instance="a", outcome="failed"}', values: 0+1x30}
      - {series: 'dueshop_runs_total{job="dueshop", instance="b", outcome="failed"}', values: 0+1x30}
      - {series: 'dueshop_runs_total{job="dueshop", instance="a", outcome="succeeded"}', values: 0+4x30}
      - {series: 'dueshop_runs_total{job="dueshop", instance="b", outcome="succeeded"}', values: 0+4x30}
    alert_rule_test:
      - alertname: DueshopRunsFailing
        eval_time: 25m
        exp_alerts:
          - exp_labels: {job: dueshop, severity: page}
            exp_annotations:
              summary: 20% of runs are failing.
              runbook_url: docs/runbook.md#dueshoprunsfailing

  - name: webhooks fail, and then one is abandoned
    interval: 1m
    input_series:
      - *up
      - {series: 'dueshop_webhook_deliveries_total{job="dueshop", outcome="failed"}', values: 0+1x60}
      - {series: 'dueshop_webhook_deliveries_total{job="dueshop", outcome="delivered"}', values: 0+1x60}
      - {series: 'dueshop_webhook_deliveries_total{job="dueshop", outcome="abandoned"}', values: 0x40 1x20}
    promql_expr_test:
      - {expr: *firing, eval_time: 30m, exp_samples: [{labels: '{alertname="DueshopWebhooksFailing"}', value: 1}]}
      - expr: *firing
        eval_time: 45m
        exp_samples:
          - {labels: '{alertname="DueshopWebhooksFailing"}', value: 1}
          - {labels: '{alertname="DueshopWebhookAbandoned"}', value: 1}

  - name: one gateway of two answers 500, however many probes succeed
    interval: 1m
    input_series:
      - *up
      - {series: 'dueshop_http_requests_total{job="dueshop", instance="a", route="/v1/runs", status="500"}', values: 0+1x30}
      - {series: 'dueshop_http_requests_total{job="dueshop", instance="b", route="/v1/runs", status="202"}', values: 0+1x30}
      - {series: 'dueshop_http_requests_total{job="dueshop", instance="b", route="/healthz", status="200"}', values: 0+99x30}
    promql_expr_test:
      - {expr: *firing, eval_time: 25m, exp_samples: [{labels: '{alertname="DueshopServerErrors"}', value: 1}]}

  - name: a restart of the store, with a burst of 503s, wakes nobody
    interval: 1m
    input_series:
      - {series: 'dueshop_store_up{job="dueshop"}', values: 1x30}
      - {series: 'dueshop_http_requests_total{job="dueshop", route="/v1/runs", status="503"}', values: 0x4 50x25}
    promql_expr_test:
      - {expr: 'count(max_over_time(ALERTS{alertstate="firing"}[30m]))', eval_time: 30m, exp_samples: []}
