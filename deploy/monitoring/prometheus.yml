global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  # Each replica by itself: through nginx, the counts of two would be mixed up.
  - job_name: trmarket
    authorization: {credentials_file: /run/secrets/metrics-key}
    # The metrics name their service already. The label below is for `up`.
    honor_labels: true
    static_configs:
      - targets: ["bids-1:8000", "bids-2:8000"]
        labels: {service: bids, __metrics_path__: /v1/bids/metrics}
      - targets: ["clearing-1:8000", "clearing-2:8000"]
        labels: {service: clearing, __metrics_path__: /v1/clearing/metrics}
      - targets: ["deposits-1:8000", "deposits-2:8000"]
        labels: {service: deposits, __metrics_path__: /v1/deposits/metrics}
      - targets: ["settlement-1:8000", "settlement-2:8000"]
        labels: {service: settlement, __metrics_path__: /v1/settlement/metrics}
