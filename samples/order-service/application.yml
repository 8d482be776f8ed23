server:
  host: 127.0.0.1
  port: 3000
  logging: true

orders:
  minutes-to-pay: 30
  expiry-cron: '0 * * * * *'
