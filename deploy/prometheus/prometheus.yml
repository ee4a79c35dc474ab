global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

# To be woken, name your Alertmanager:
# alerting:
#   alertmanagers:
#     - static_configs: [{targets: ["alertmanager:9093"]}]

scrape_configs:
  # List every gateway itself, not a balancer before them. Workers need no scraping.
  - job_name: dueshop
    static_configs:
      - targets: ["gateway:8000"]
