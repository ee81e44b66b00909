# Prometheus rules for a scrape job named forecaster. docs/monitoring.md says what to do when each one fires.
groups:
  - name: forecaster
    rules:
      - alert: ForecasterDown
        expr: max(up{job="forecaster"}) == 0 or absent(up{job="forecaster"})
        for: 5m
        annotations:
          summary: No worker answers.

      - alert: ForecasterNotReady
        expr: forecaster_ready == 0
        for: 10m
        annotations:
          summary: A worker cannot write to its database, reach its broker, or keep its schedule.

      - alert: ForecasterRunOverdue
        # The first line suits any schedule. The others are for a nightly one, and also catch a run that never ends.
        # The age is absent until a first run completes.
        expr: >-
          max(forecaster_run_overdue_seconds) > 900
          or min(forecaster_last_run_age_seconds) > 26 * 3600
          or (count(forecaster_ready offset 26h) unless count(last_over_time(forecaster_last_run_age_seconds[26h])))
        annotations:
          summary: A run that is due has not started, or none has completed for over a day.

      - alert: ForecasterEventsStuck
        expr: max(forecaster_outbox_age_seconds) > 900
        for: 5m
        annotations:
          summary: Events have waited in the outbox for a quarter of an hour.

      - alert: ForecasterEventsUnrouted
        expr: sum(increase(forecaster_events_total{outcome="unrouted", kind="forecast.published"}[1d])) > 0
        annotations:
          summary: Forecasts were published that no queue was bound to.

      - alert: ForecasterSubmissionsDeferred
        expr: sum(increase(forecaster_submissions_total{outcome="deferred"}[10m])) > 0
        for: 15m
        annotations:
          summary: A worker keeps failing on a submission, which waits on the queue.

      - alert: ForecasterMessagesKept
        expr: max(forecaster_kept_messages) > 0
        for: 1h
        annotations:
          summary: Refused messages await an operator.

      - alert: ForecasterCountsHeld
        expr: max(forecaster_held_counts) > 0
        for: 1h
        annotations:
          summary: Suspect counts are left out of the forecasts until somebody confirms or corrects them.

      - alert: ForecasterSeriesFailing
        expr: max(forecaster_last_run_failed_series) > 0
        annotations:
          summary: The last run could not forecast some series.
