# How many pods to run, at the least.
replicas: 1
maxReplicas: 10
timeout: 60
