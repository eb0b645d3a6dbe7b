$types:
  service: {url: "https://${parent.name}.${root.domain}", replicas: 1}
domain: localhost
region: ${env.REGION:-eu}
password: {$secret: {$required: ask the vault}}
dsn: app:${root.password}@${root.pool.host}
pool: {host: db, size: 1}
jobs: $root.pool
size: ${root.jobs.size}
hosts: [a]
variables:
  - {name: A, value: 1}
  - {name: B, value: 2}
api: {$type: service, name: api}
script: echo $${root.domain} ${HOME} ${{ github.sha }}
$$secret: data
