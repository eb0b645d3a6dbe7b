image:
  tag: "2.1.0-rc.3"   # pinned

env:
# where to log
- name: LOG
  value: stderr
- name: DEBUG         # for now
  value: "no"
