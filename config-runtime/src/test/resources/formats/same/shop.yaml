# The same settings are in every file of this folder.
title: Café Malmö
db:
  url: jdbc:postgresql://db1:5432/shop?ssl=true&user=svc
  pool:
    max-size: 20
    timeout: 30s
price: 12.50
zip: 01234
audit: true
banner:
prompt: " go > "
share: D:\new\tmp
queues: [orders, refunds]
workers:
  - &worker
    id: w1
    threads: 4
  - <<: *worker
    id: w2
    threads: 8
connection-strings:
  main: Host=db1;Database=shop
