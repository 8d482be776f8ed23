database:
  pool-size: 10
