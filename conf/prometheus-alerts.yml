# Prometheus alert rules: name this file in rule_files. They expect each NameNode's and DataNode's
# /prom page to be scraped, which takes hadoop.prometheus.endpoint.enabled=true. Each runbook
# is a section of the manual, which says what to do.
groups:
  # These read the file that the weekly line in docs/operating/verify.md writes for node_exporter.
  - name: hadoop-lrc-verify
    rules:
      - alert: LrcVerifyFailed
        expr: lrc_verify_exit_code != 0
        labels:
          severity: critical
        annotations:
          summary: 'hdfs lrc verify on {{ $labels.instance }} ended with exit code {{ $value }}.'
          description: 'Read its log. See docs/operating/verify.md#every-week.'

      - alert: LrcVerifyOverdue
        expr: time() - node_textfile_mtime_seconds{file=~".*lrc-verify.prom"} > 15 * 86400
        labels:
          severity: warning
        annotations:
          summary: 'No hdfs lrc verify has ended on {{ $labels.instance }} for 15 days.'
          description: 'See whether cron starts it. See docs/operating/verify.md#every-week.'

  - name: hadoop-lrc
    rules:
      - alert: LrcHooksNotInstalled
        expr: lrc_hooks_installed == 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: '{{ $labels.instance }} runs without the hadoop-lrc hooks.'
          description: 'Run hdfs lrc doctor for the cause and the fix.'
          runbook: docs/operating/alerts.md#lrchooksnotinstalled

      # Every Hadoop daemon has JVM metrics, so this finds one that never had the plugin too.
      - alert: LrcPluginMissing
        expr: >-
          max by (instance) (jvm_metrics_mem_heap_used_m{processname=~"NameNode|DataNode"})
          unless on (instance) lrc_hooks_installed
        for: 15m
        labels:
          severity: critical
        annotations:
          summary: '{{ $labels.instance }} has no hadoop-lrc metrics.'
          description: 'It lacks the jar or the plugin setting. Run hdfs lrc doctor.'
          runbook: docs/operating/alerts.md#lrcpluginmissing

      - alert: LrcHookErrors
        expr: lrc_hook_errors > 0
        labels:
          severity: warning
        annotations:
          summary: 'A hadoop-lrc hook has failed on {{ $labels.instance }} since it started.'
          description: 'Its log has the cause. Check the data with hdfs lrc status.'
          runbook: docs/operating/alerts.md#lrchookerrors

  # Only the active NameNode counts. On the others these gauges are 0.
  - name: hadoop-lrc-health
    rules:
      - alert: LrcGroupsLost
        expr: lrc_groups_lost > 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: 'LRC block groups that cannot be decoded on {{ $labels.instance }}: {{ $value }}.'
          description: 'Bring back dead DataNodes, and wipe none. hdfs lrc status / names the files.'
          runbook: docs/operating/alerts.md#lrcgroupslost

      - alert: LrcGroupsOneLossFromDeath
        expr: lrc_groups_one_loss_from_death > 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: 'LRC block groups one loss from death on {{ $labels.instance }}: {{ $value }}.'
          description: 'Stop no DataNode, and bring back those that are stale, dead or in maintenance.'
          runbook: docs/operating/alerts.md#lrcgroupsonelossfromdeath

      # Twice as long as Hadoop may wait for a task before it hands the work out again.
      - alert: LrcRepairStalled
        expr: lrc_repair_stalled_seconds > 1200
        labels:
          severity: warning
        annotations:
          summary: 'Repair on {{ $labels.instance }} has regained no block for {{ $value | humanizeDuration }}.'
          description: 'Run hdfs lrc doctor. Often no DataNode is spare, or one lacks the jar.'
          runbook: docs/operating/alerts.md#lrcrepairstalled

      # The first gauge goes by the files' times, and the second by the queue, which a failover refills.
      - alert: LrcCompletionsOverdue
        expr: >-
          max by (instance) (lrc_groups_local_parities_overdue) > 0
          or max by (instance) (lrc_oldest_completion_seconds) > 600
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: 'RS-LRC block groups on {{ $labels.instance }} still lack their local parities.'
          description: 'Until they have them, they survive fewer losses. Run hdfs lrc doctor.'
          runbook: docs/operating/alerts.md#lrccompletionsoverdue

      # Without this one, a NameNode that cannot count would silence all of the above.
      - alert: LrcHealthUnknown
        expr: >-
          max by (instance) (lrc_is_active) == 1 and on (instance)
          (lrc_health_known == 0 or lrc_health_age_seconds > 300 or lrc_health_partial == 1)
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: '{{ $labels.instance }} has no full, current count of its LRC block groups.'
          description: 'The other alerts may miss something. Run hdfs lrc status --summary.'
          runbook: docs/operating/alerts.md#lrchealthunknown
