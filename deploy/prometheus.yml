# Scrapes every service through the console, with a viewer's token. See docs/deploying.md.
rule_files: [alerts.yml]

scrape_configs:
  - job_name: haulage
    scrape_interval: 1m
    scrape_timeout: 30s
    authorization:
      credentials_file: haulage-token
    static_configs:
      - targets: [passthrough, tariffs, metering, billing, console]
    relabel_configs:
      - source_labels: [__address__]
        target_label: instance
      - source_labels: [__address__]
        target_label: __metrics_path__
        replacement: /v1/$1/metrics
      - target_label: __address__
        replacement: 127.0.0.1:8000 # The console.
