micronaut.server.host: 127.0.0.1
shop:
  limit: 5
  password: MARK
