# How many pods to run.
replicas: 4  # for the sale
timeout: 30
