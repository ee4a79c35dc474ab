apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: dueshop, app.kubernetes.io/component: worker}
  template:
    metadata:
      labels: {app.kubernetes.io/name: dueshop, app.kubernetes.io/component: worker}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # The longest search (DUESHOP_SHUTDOWN_SECONDS), and time to store its result.
      terminationGracePeriodSeconds: 630
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: worker
          image: dueshop
          args: [worker]
          envFrom:
            - configMapRef: {name: dueshop-settings}
          env:
            - name: REDIS_PASSWORD
              valueFrom:
                secretKeyRef: {name: dueshop, key: REDIS_PASSWORD}
            - name: DUESHOP_REDIS_URL
              value: redis://:$(REDIS_PASSWORD)@redis:6379/0
            - name: DUESHOP_WEBHOOK_SECRET
              valueFrom:
                secretKeyRef: {name: dueshop, key: DUESHOP_WEBHOOK_SECRET}
            - name: DUESHOP_SHUTDOWN_SECONDS
              value: "600"
            - name: DUESHOP_CORES
              valueFrom:
                resourceFieldRef: {resource: requests.cpu}
          startupProbe:
            exec: {command: [dueshop, worker, --check]}
            periodSeconds: 5
            timeoutSeconds: 15
            failureThreshold: 60
          livenessProbe:
            exec: {command: [dueshop, worker, --check]}
            periodSeconds: 30
            timeoutSeconds: 15
            failureThreshold: 4
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 6Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {}}
