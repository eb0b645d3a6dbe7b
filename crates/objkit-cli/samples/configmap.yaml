kind: ConfigMap
data:
  app.yaml: |
    # the server
    port: 80   # behind the proxy
    hosts:
    - shop.example
