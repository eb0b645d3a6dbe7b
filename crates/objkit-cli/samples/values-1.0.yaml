# How many pods to run.
replicas: 1
timeout: 30
