image:
  name: shop
  tag: "1.10" # pinned
ports:
  - 80 # web
