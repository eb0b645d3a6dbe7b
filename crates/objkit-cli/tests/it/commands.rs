//! What each command prints, and its exit status.

use crate::scratch::Scratch;

fn files() -> Scratch {
    Scratch::new()
        .with("a.json", r#"{"name": "a\tb", "n": 1.50, "tags": ["x", "y"], "db": {"port": 1, "opts": {}}}"#)
        .with("b.json", r#"{"n": 1.5, "tags": ["z"], "db": {"port": null, "big": 123456789012345678901234567890.10}}"#)
        .with("lines.jsonl", "{\"id\":1}\n\n{\"other\":2}\n{\"id\":3}")
        .with("spec.json", r#"{"id": {"$rename": "other"}, /* keep */ "db": {"$remove": true},}"#)
}

#[test]
fn queries() {
    insta::assert_snapshot!(files().transcript(
        r#"
        objkit get db a.json
        objkit get -r name a.json
        objkit -c get . a.json - < lines.jsonl
        objkit get id lines.jsonl
        objkit get id --default -1 lines.jsonl
        objkit get nope a.json
        objkit walk a.json
        objkit walk --shallow --step 2 --json a.json
        objkit walk --nested --regex '^/db' a.json
        objkit walk --glob '/db' a.json
        objkit walk --glob '/nope' a.json
        echo '{"n":{"n":[]},"m":1}' | objkit walk --follow n
        printf '%s' '{"a\tb":1,"\u009b":2,"é/":3}' | objkit walk
        objkit flatten a.json
        objkit flatten b.json | objkit unflatten -c
        echo '7 [] {}' | objkit flatten -c | objkit unflatten -c
        objkit diff a.json b.json
        objkit diff --patch -c a.json b.json
        objkit diff a.json a.json
        "#
    ));
}

#[test]
fn edits() {
    insta::assert_snapshot!(files().transcript(
        r#"
        objkit set db.opts.wait -1e-3 a.json
        objkit set -c tags.- -s -- -z a.json
        objkit set id 0 lines.jsonl
        objkit del 'tags[0]' a.json
        objkit del -c nope a.json
        objkit transform spec.json a.json
        objkit transform -c spec.json lines.jsonl
        objkit merge -c a.json b.json
        objkit merge -c --arrays concat --null-deletes a.json b.json
        objkit merge -c --arrays index --depth 1 a.json b.json
        echo '[{"k":1,"a":1}] [{"k":2},{"k":1,"b":2}]' | objkit merge -c --arrays key=k
        "#
    ));
}

#[test]
fn layers() {
    let files = Scratch::new()
        .with(
            "base.json",
            r#"{"host": "a", "url": "$root.host", "id": 98765432109876543210987.50, "v": [1, 2]}"#,
        )
        .with("top.json", r#"{"host": "b", "v": [3] /* shorter */}"#);
    insta::assert_snapshot!(files.transcript(
        r#"
        objkit resolve -c base.json top.json
        objkit resolve -c --bare base.json top.json
        objkit resolve -c --keep-refs base.json top.json
        objkit resolve -r --at url base.json top.json
        cat base.json top.json | objkit explain url
        objkit resolve --at hots base.json
        echo '{"host": "$root.url"}' | objkit resolve base.json -
        echo '{"x": {"$type": "nope"}}' | objkit resolve base.json -
        "#
    ));
}

#[test]
fn errors() {
    insta::assert_snapshot!(files().transcript(
        r#"
        objkit get 'a[' a.json
        objkit get a missing.json
        objkit get a --default nope a.json
        objkit set name hello a.json
        objkit set n.x 1 a.json
        objkit del . a.json
        objkit walk --glob '/@(a|b)' a.json
        objkit walk --regex 'a(' a.json
        objkit diff a.json lines.jsonl
        echo '{"a": 1, "a.b": 2}' | objkit unflatten
        echo '{"a": {"$renmae": "b"}}' | objkit transform - a.json
        printf '{"id":1}\n{"id":2,"other":3}\n' | objkit transform -c spec.json
        printf '{"id":1}\n{"id":2,"x":[tru]}\n{"id":3}\n' | objkit get id
        objkit get a < /dev/null
        objkit set -i a 1 < a.json
        objkit set -i a 1 /dev/null
        "#
    ));
}
