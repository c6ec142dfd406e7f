# For `promtool test rules`, which .ci/matrix runs.
rule_files:
  - ../conf/prometheus-alerts.yml
tests:
  - interval: 1d
    input_series:
      - {series: 'lrc_verify_exit_code{instance="well"}', values: 0+0x20}
      - {series: 'lrc_verify_exit_code{instance="faulty"}', values: 0 4+0x19}
      - {series: 'node_textfile_mtime_seconds{instance="well",file="/d/lrc-verify.prom"}', values: 0+86400x20}
      - {series: 'node_textfile_mtime_seconds{instance="well",file="/d/other.prom"}', values: 0+0x20}
      - {series: 'node_textfile_mtime_seconds{instance="idle",file="/d/lrc-verify.prom"}', values: 0+0x20}
    alert_rule_test:
      - {eval_time: 0d, alertname: LrcVerifyFailed}
      - {eval_time: 14d, alertname: LrcVerifyOverdue}
      - eval_time: 1d
        alertname: LrcVerifyFailed
        exp_alerts:
          - exp_labels: {severity: critical, instance: faulty}
            exp_annotations:
              summary: hdfs lrc verify on faulty ended with exit code 4.
              description: Read its log. See docs/operating/verify.md#every-week.
      - eval_time: 16d
        alertname: LrcVerifyOverdue
        exp_alerts:
          - exp_labels: {severity: warning, instance: idle, file: /d/lrc-verify.prom}
            exp_annotations:
              summary: No hdfs lrc verify has ended on idle for 15 days.
              description: See whether cron starts it. See docs/operating/verify.md#every-week.
  - interval: 1m
    input_series:
      - {series: 'jvm_metrics_mem_heap_used_m{instance="well",processname="DataNode"}', values: 9+0x30}
      - {series: 'lrc_hooks_installed{instance="well"}', values: 1+0x30}
      - {series: 'lrc_hook_errors{instance="well"}', values: 0+0x30}
      - {series: 'jvm_metrics_mem_heap_used_m{instance="journal",processname="JournalNode"}', values: 9+0x30}
      - {series: 'jvm_metrics_mem_heap_used_m{instance="bare",processname="DataNode"}', values: 9+0x30}
      - {series: 'lrc_hooks_installed{instance="unhooked"}', values: 0+0x30}
      - {series: 'lrc_hook_errors{instance="erring"}', values: 0+0x9 1+0x20}
    alert_rule_test:
      - {eval_time: 4m, alertname: LrcHooksNotInstalled}
      - {eval_time: 4m, alertname: LrcPluginMissing}
      - {eval_time: 4m, alertname: LrcHookErrors}
      - eval_time: 20m
        alertname: LrcHooksNotInstalled
        exp_alerts:
          - exp_labels: {severity: critical, instance: unhooked}
            exp_annotations:
              summary: unhooked runs without the hadoop-lrc hooks.
              description: Run hdfs lrc doctor for the cause and the fix.
              runbook: docs/operating/alerts.md#lrchooksnotinstalled
      - eval_time: 20m
        alertname: LrcPluginMissing
        exp_alerts:
          - exp_labels: {severity: critical, instance: bare}
            exp_annotations:
              summary: bare has no hadoop-lrc metrics.
              description: It lacks the jar or the plugin setting. Run hdfs lrc doctor.
              runbook: docs/operating/alerts.md#lrcpluginmissing
      - eval_time: 20m
        alertname: LrcHookErrors
        exp_alerts:
          - exp_labels: {severity: warning, instance: erring}
            exp_annotations:
              summary: A hadoop-lrc hook has failed on erring since it started.
              description: Its log has the cause. Check the data with hdfs lrc status.
              runbook: docs/operating/alerts.md#lrchookerrors

  - name: Danger that lasts is told, until it has passed
    interval: 1m
    input_series:
      - {series: 'lrc_groups_lost{instance="standby"}', values: 0+0x30}
      - {series: 'lrc_groups_lost{instance="active"}', values: 0 0 1 0 0 3+0x9 0+0x15}
      - {series: 'lrc_groups_one_loss_from_death{instance="active"}', values: 0 7 7 0 0 40+0x9 0+0x15}
    alert_rule_test:
      - {eval_time: 2m, alertname: LrcGroupsLost}
      - {eval_time: 2m, alertname: LrcGroupsOneLossFromDeath}
      - eval_time: 6m
        alertname: LrcGroupsLost
        exp_alerts:
          - exp_labels: {severity: critical, instance: active}
            exp_annotations:
              summary: 'LRC block groups that cannot be decoded on active: 3.'
              description: Bring back dead DataNodes, and wipe none. hdfs lrc status / names the files.
              runbook: docs/operating/alerts.md#lrcgroupslost
      - eval_time: 7m
        alertname: LrcGroupsOneLossFromDeath
        exp_alerts:
          - exp_labels: {severity: critical, instance: active}
            exp_annotations:
              summary: 'LRC block groups one loss from death on active: 40.'
              description: Stop no DataNode, and bring back those that are stale, dead or in maintenance.
              runbook: docs/operating/alerts.md#lrcgroupsonelossfromdeath
      - {eval_time: 16m, alertname: LrcGroupsLost}
      - {eval_time: 16m, alertname: LrcGroupsOneLossFromDeath}

  - name: A repair that stands still is told, and one that waited for a failed task is not
    interval: 1m
    input_series:
      - {series: 'lrc_repair_stalled_seconds{instance="stuck"}', values: 0+60x30}
      - {series: 'lrc_repair_stalled_seconds{instance="retried"}', values: 0+60x11 0+60x11 0+0x6}
    alert_rule_test:
      - {eval_time: 20m, alertname: LrcRepairStalled}
      - eval_time: 22m
        alertname: LrcRepairStalled
        exp_alerts:
          - exp_labels: {severity: warning, instance: stuck}
            exp_annotations:
              summary: Repair on stuck has regained no block for 22m 0s.
              description: Run hdfs lrc doctor. Often no DataNode is spare, or one lacks the jar.
              runbook: docs/operating/alerts.md#lrcrepairstalled

  - name: Completions are overdue by either gauge, and not after a short copy of old files
    interval: 1m
    input_series:
      - {series: 'lrc_groups_local_parities_overdue{instance="closed"}', values: 5+0x30}
      - {series: 'lrc_oldest_completion_seconds{instance="closed"}', values: 660+60x30}
      - {series: 'lrc_groups_local_parities_overdue{instance="open"}', values: 0+0x30}
      - {series: 'lrc_oldest_completion_seconds{instance="open"}', values: 0+60x30}
      - {series: 'lrc_groups_local_parities_overdue{instance="copying"}', values: 9+0x10 0 9+0x10 0+0x7}
      - {series: 'lrc_oldest_completion_seconds{instance="copying"}', values: 4+0x30}
    alert_rule_test:
      - {eval_time: 14m, alertname: LrcCompletionsOverdue}
      - eval_time: 27m
        alertname: LrcCompletionsOverdue
        exp_alerts:
          - exp_labels: {severity: warning, instance: closed}
            exp_annotations:
              summary: RS-LRC block groups on closed still lack their local parities.
              description: Until they have them, they survive fewer losses. Run hdfs lrc doctor.
              runbook: docs/operating/alerts.md#lrccompletionsoverdue
          - exp_labels: {severity: warning, instance: open}
            exp_annotations:
              summary: RS-LRC block groups on open still lack their local parities.
              description: Until they have them, they survive fewer losses. Run hdfs lrc doctor.
              runbook: docs/operating/alerts.md#lrccompletionsoverdue

  - name: Only the active NameNode must have a count
    interval: 1m
    input_series:
      - {series: 'lrc_is_active{instance="standby"}', values: 0+0x30}
      - {series: 'lrc_health_known{instance="standby"}', values: 0+0x30}
      - {series: 'lrc_is_active{instance="started"}', values: 1+0x30}
      - {series: 'lrc_health_known{instance="started"}', values: 0+0x5 1+0x24}
      - {series: 'lrc_is_active{instance="blind"}', values: 1+0x30}
      - {series: 'lrc_health_known{instance="blind"}', values: 0+0x5 1+0x24}
      - {series: 'lrc_health_age_seconds{instance="blind"}', values: 0+60x10 3+0x19}
      - {series: 'lrc_health_partial{instance="blind"}', values: 0+0x10 1+0x19}
    alert_rule_test:
      - eval_time: 20m
        alertname: LrcHealthUnknown
        exp_alerts:
          - exp_labels: {severity: warning, instance: blind}
            exp_annotations:
              summary: blind has no full, current count of its LRC block groups.
              description: The other alerts may miss something. Run hdfs lrc status --summary.
              runbook: docs/operating/alerts.md#lrchealthunknown
