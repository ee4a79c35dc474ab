apiVersion: 1
providers:
  - name: dueshop
    type: file
    options:
      path: /etc/grafana/dashboards
