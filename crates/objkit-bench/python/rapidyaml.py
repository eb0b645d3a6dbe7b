"""rapidyaml's parse alone, timed inside Python. It answers the requests of `js/serve.js`."""

import json
import sys
import time

import ryml


def strings_at(tree: ryml.Tree, path: str) -> list[str]:
    root = tree.root_id()
    nodes = list(ryml.children(tree, root)) if tree.is_stream(root) else [root]
    for key in path.split("."):
        nodes = [tree.find_child(node, key.encode()) for node in nodes]
    return [bytes(tree.val(node)).decode() for node in nodes]


job = json.loads(input())
with open(job["file"], "rb") as file:
    text = file.read()
for request in sys.stdin:
    start = time.perf_counter_ns()
    tree = ryml.parse_in_arena(text)
    elapsed = time.perf_counter_ns() - start
    reply = elapsed if request.strip() == "time" else strings_at(tree, job["path"])
    del tree
    print(json.dumps(reply), flush=True)
