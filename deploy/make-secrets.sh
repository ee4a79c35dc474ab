#!/bin/sh
# Prints new secrets as NAME=value lines, for Compose's .env or for a Kubernetes secret.
set -eu
random() { head -c 24 /dev/urandom | od -An -tx1 | tr -d ' \n'; }

echo "DUESHOP_API_KEYS=mes:$(random)"
echo "DUESHOP_WEBHOOK_SECRET=whsec_$(head -c 33 /dev/urandom | base64)"
echo "REDIS_PASSWORD=$(random)"
echo "GRAFANA_PASSWORD=$(random)"
