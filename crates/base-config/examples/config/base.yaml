port: 8080
db:
  host: localhost
  pool_size: 5
  url: postgres://${parent.host}/shop
