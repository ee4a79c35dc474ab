# The metric comes from prometheus-adapter, set up with ../prometheus/adapter-values.yaml.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: worker
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: worker}
  # Never none: workers also send the webhooks and repair lost runs.
  minReplicas: 1
  maxReplicas: 20
  metrics:
    - type: External
      external:
        metric:
          name: dueshop_queue_depth
          selector:
            matchLabels: {queue: search}
        target: {type: AverageValue, averageValue: "4"}
    - type: External
      external:
        metric:
          name: dueshop_queue_depth
          selector:
            matchLabels: {queue: methods}
        target: {type: AverageValue, averageValue: "200"}
  behavior:
    scaleDown:
      # An empty queue may mean that there are just enough workers, so they go one at a time.
      stabilizationWindowSeconds: 300
      policies:
        - {type: Pods, value: 1, periodSeconds: 120}
