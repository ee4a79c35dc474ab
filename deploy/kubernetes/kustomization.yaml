# Needs a secret named dueshop, and an image that the cluster can pull. See docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: dueshop
resources:
  - redis.yaml
  - gateway.yaml
  - worker.yaml
  - worker-scaling.yaml
images:
  - name: dueshop
    newTag: 0.1.0
configMapGenerator:
  - name: dueshop-settings
    literals:
      - DUESHOP_LOG_FORMAT=json
  - name: dueshop-redis
    files:
      - redis.conf
