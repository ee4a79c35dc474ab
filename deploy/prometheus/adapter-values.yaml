# Helm values for prometheus-adapter, which gives the workers' autoscaler the depth of each queue.
# Every gateway reports the same depth, so it takes the greatest and not the sum.
rules:
  external:
    - seriesQuery: dueshop_queue_depth
      resources:
        overrides:
          namespace: {resource: namespace}
      metricsQuery: max by (queue) (<<.Series>>{<<.LabelMatchers>>})
