# (umask 077; deploy/make-secrets.sh > .env) && docker compose up --build -d
# docs/deployment.md has the rest.

x-settings: &settings
  DUESHOP_REDIS_URL: redis://:${REDIS_PASSWORD:?run deploy/make-secrets.sh > .env}@redis:6379/0
  DUESHOP_RETENTION_SECONDS: ${DUESHOP_RETENTION_SECONDS:-}
  DUESHOP_LOG_LEVEL: ${DUESHOP_LOG_LEVEL:-}

x-dueshop: &dueshop
  build: .
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  stop_grace_period: 40s
  depends_on:
    redis: {condition: service_healthy}

services:
  gateway:
    <<: *dueshop
    command: [gateway, --host, 0.0.0.0, --port, "8000"]
    environment:
      <<: *settings
      DUESHOP_API_KEYS: ${DUESHOP_API_KEYS:?run deploy/make-secrets.sh > .env}
      DUESHOP_SHUTDOWN_SECONDS: "30"  # as long as a request may be held
    ports: ["${GATEWAY_ADDRESS:-127.0.0.1}:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/readyz')"]
      interval: 10s
      timeout: 5s
      start_period: 30s

  worker:
    <<: *dueshop
    command: [worker]
    environment:
      <<: *settings
      DUESHOP_WEBHOOK_SECRET: ${DUESHOP_WEBHOOK_SECRET:?run deploy/make-secrets.sh > .env}
      DUESHOP_WEBHOOK_ALLOW: ${DUESHOP_WEBHOOK_ALLOW:-}
      DUESHOP_CORES: ${DUESHOP_CORES:-}
    healthcheck:
      test: [CMD, dueshop, worker, --check]
      interval: 30s
      timeout: 15s
      start_period: 60s

  redis:
    image: redis:7.4-alpine
    command: [redis-server, /etc/redis/redis.conf, --requirepass, "${REDIS_PASSWORD:?}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?}
    volumes:
      - ./deploy/kubernetes/redis.conf:/etc/redis/redis.conf:ro
      - redis:/data
    restart: unless-stopped
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s
      timeout: 3s
      start_period: 60s

  prometheus:
    image: prom/prometheus:v2.53.0
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:9090/-/ready"]
      interval: 15s
      timeout: 3s

  grafana:
    image: grafana/grafana:11.6.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?run deploy/make-secrets.sh > .env}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/dueshop.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
    volumes:
      - ./deploy/grafana/provisioning:/etc/grafana/provisioning:ro
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    ports: ["127.0.0.1:3000:3000"]
    depends_on: [prometheus]
    restart: unless-stopped
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]
      interval: 15s
      timeout: 3s
      start_period: 60s

volumes:
  redis:
  prometheus:
  grafana:
