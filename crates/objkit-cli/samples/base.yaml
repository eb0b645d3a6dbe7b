# What every deployment starts from.
db:
  host: localhost
  port: 5432
  url: postgres://${parent.host}:${parent.port}/shop
log: debug
