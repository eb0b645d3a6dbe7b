kind: Service
metadata:
  name: web
spec:
  ports: [80]
---
kind: Deployment
metadata:
  name: web
spec:
  replicas: 2 # one for each zone
  template:
    spec:
      containers:
        - name: shop
          image: shop:1.10
