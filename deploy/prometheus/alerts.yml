# Each gateway counts its own requests, so dueshop_http_* are summed. Every other series is the whole
# service's and is the same at each gateway, so those take the max.
groups:
  - name: dueshop
    rules:
      - alert: DueshopNoGateway
        expr: absent(dueshop_store_up)
        for: 2m
        labels: {severity: page}
        annotations:
          summary: No gateway answers Prometheus.
          runbook_url: docs/runbook.md#dueshopnogateway

      - alert: DueshopStoreDown
        expr: max by (job) (dueshop_store_up) == 0
        for: 1m
        labels: {severity: page}
        annotations:
          summary: No gateway can reach the store.
          runbook_url: docs/runbook.md#dueshopstoredown

      - alert: DueshopStoreRefusesRuns
        expr: max by (job) (dueshop_store_writable) == 0
        for: 1m
        labels: {severity: page}
        annotations:
          summary: The store is full or cannot write, so new runs are refused.
          runbook_url: docs/runbook.md#dueshopstorerefusesruns

      - alert: DueshopStoreNearlyFull
        expr: max by (job) (dueshop_store_memory_used_bytes / (dueshop_store_memory_limit_bytes > 0)) > 0.75
        for: 10m
        labels: {severity: ticket}
        annotations:
          summary: The store is {{ $value | humanizePercentage }} full. New runs are refused at 90%.
          runbook_url: docs/runbook.md#dueshopstorenearlyfull

      - alert: DueshopNoWorkers
        expr: max by (job) (dueshop_workers) == 0
        for: 2m
        labels: {severity: page}
        annotations:
          summary: No worker is alive, so no run ends and no webhook is sent.
          runbook_url: docs/runbook.md#dueshopnoworkers

      # A search may rightly wait behind one of ten minutes. The dispatching methods take moments.
      - alert: DueshopQueueTooOld
        expr: >-
          max by (job, queue) (dueshop_queue_oldest_wait_seconds{queue="methods"}) > 120
          or max by (job, queue) (dueshop_queue_oldest_wait_seconds{queue="search"}) > 900
        for: 3m
        labels: {severity: page}
        annotations:
          summary: A run has waited {{ $value | humanizeDuration }} in the {{ $labels.queue }} queue.
          runbook_url: docs/runbook.md#dueshopqueuetooold

      - alert: DueshopRunsFailing
        expr: >-
          (max by (job) (increase(dueshop_runs_total{outcome="failed"}[15m])) > 2)
          / sum by (job) (max by (job, outcome) (increase(dueshop_runs_total[15m]))) > 0.1
        for: 5m
        labels: {severity: page}
        annotations:
          summary: "{{ $value | humanizePercentage }} of runs are failing."
          runbook_url: docs/runbook.md#dueshoprunsfailing

      - alert: DueshopWebhooksFailing
        expr: >-
          (max by (job) (increase(dueshop_webhook_deliveries_total{outcome="failed"}[30m])) > 2)
          / sum by (job) (max by (job, outcome) (increase(dueshop_webhook_deliveries_total[30m]))) > 0.25
        for: 5m
        labels: {severity: ticket}
        annotations:
          summary: "{{ $value | humanizePercentage }} of attempts to deliver a webhook are failing."
          runbook_url: docs/runbook.md#dueshopwebhooksfailing

      - alert: DueshopWebhookAbandoned
        expr: max by (job) (increase(dueshop_webhook_deliveries_total{outcome="abandoned"}[1h])) > 0
        labels: {severity: ticket}
        annotations:
          summary: A webhook was given up, so someone has not been told of a result.
          runbook_url: docs/runbook.md#dueshopwebhookabandoned

      # Probes and scrapes are left out: they would outnumber a plant's few real requests.
      - alert: DueshopServerErrors
        expr: >-
          (sum by (job) (increase(dueshop_http_requests_total{route=~"/v1/.*", status=~"5.."}[10m])) > 2)
          / sum by (job) (increase(dueshop_http_requests_total{route=~"/v1/.*"}[10m])) > 0.05
        for: 10m
        labels: {severity: page}
        annotations:
          summary: "{{ $value | humanizePercentage }} of API requests get a 5xx answer."
          runbook_url: docs/runbook.md#dueshopservererrors
