reminders:
  grace-weeks: 2
  locale: de-DE
outbox:
  sender: billing@shop.example
  file: ${java.io.tmpdir}/reminders.jsonl
