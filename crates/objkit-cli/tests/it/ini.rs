//! INI and Java properties.

use crate::input::unicode_forms;
use crate::scratch::{Scratch, edited};

const TOX: &str = "[tox]\nmin_version: 4.10\n\n; each run\n[testenv]\ndeps =\n  ruff\n";
const UNIT: &str = "[Service]\nExecStartPre=/bin/a\nExecStartPre=/bin/b\nUser=root\n";
const SPRING: &str = "! web\nserver.port = 80\nmotd: ol\\u00e1 \\\n   mundo\n";

#[test]
fn both_are_read_alike_however_they_are_saved() {
    for (name, text, json) in [
        ("tox.ini", TOX, r#"{"tox":{"min_version":"4.10"},"testenv":{"deps":"\nruff"}}"#),
        (
            ".editorconfig",
            "root=true\n[*.{c,h}]\ntab_width=8\n",
            r#"{"root":"true","*.{c,h}":{"tab_width":"8"}}"#,
        ),
        ("a.properties", SPRING, r#"{"server.port":"80","motd":"olá mundo"}"#),
    ] {
        for bytes in unicode_forms(&text.replace('\n', "\r\n")) {
            assert_eq!(
                Scratch::new().with(name, bytes).ok(&format!("objkit get -c . {name}")),
                json
            );
        }
    }
}

#[test]
fn an_edit_of_ini_changes_only_its_lines() {
    let set = edited("tox.ini", TOX, "objkit set -i tox.min_version 4.20 tox.ini");
    assert_eq!(set, TOX.replace("4.10", "4.20"));
    let filter =
        r#"objkit jq -i '.testenv.deps += "\nmypy" | .tox.skip = true | .flake8.max = 99' tox.ini"#;
    let wanted = TOX.replace("4.10\n", "4.10\nskip: true\n") + "  mypy\n\n[flake8]\nmax: 99\n";
    assert_eq!(edited("tox.ini", TOX, filter), wanted);
}

#[test]
fn a_repeated_key_survives_and_is_not_set() {
    let user = edited("a.service", UNIT, "objkit set -i -s Service.User web a.service");
    assert_eq!(user, UNIT.replace("root", "web"));
    let rebuilt = edited("a.service", UNIT, "objkit jq -i '.Service |= with_entries(.)' a.service");
    assert_eq!(rebuilt, UNIT);

    let scratch = Scratch::new().with("a.service", UNIT);
    scratch.fails(
        "objkit set -i -s Service.ExecStartPre /bin/c a.service",
        &["ExecStartPre", "repeated"],
    );
    scratch.fails("objkit set -i Service.a.b 1 a.service", &["INI has only two levels"]);
    scratch.fails("objkit set -i -s Service.User 'a\n[Install]' a.service", &["a section"]);
    assert_eq!(scratch.read("a.service"), UNIT);
}

#[test]
fn a_dotted_path_names_a_property() {
    let scratch = Scratch::new().with("a.properties", SPRING);
    scratch.ok("objkit set -i --existing server.port 81 a.properties");
    scratch.ok(
        r"objkit set -i -s log.dir 'D:\logs #2' a.properties && objkit del -i motd a.properties",
    );
    assert_eq!(scratch.read("a.properties"), "! web\nserver.port = 81\nlog.dir: D:\\\\logs #2\n");
    assert_eq!(scratch.ok("objkit get -r server.port a.properties"), "81");
    assert_eq!(scratch.ok("objkit del log.dir a.properties"), "! web\nserver.port = 81");
}

#[test]
fn other_formats_convert_to_both() {
    let scratch = Scratch::new().with("a.yaml", "db:\n  port: 1\n  hosts: [x, y]\n");
    assert_eq!(
        scratch.ok("objkit get --to properties . a.yaml"),
        "db.port=1\ndb.hosts[0]=x\ndb.hosts[1]=y"
    );
    assert_eq!(scratch.ok("objkit jq --to ini 'del(.db.hosts)' a.yaml"), "[db]\nport = 1");
    scratch.fails("objkit get --to ini . a.yaml", &["db.hosts", "no lists"]);
}

#[test]
fn as_layers_they_take_the_types_below_them() {
    let scratch = Scratch::new()
        .with("a.yaml", "db: {port: 1, tls: false, name: x}\n")
        .with("b.properties", "db.port=2\ndb.hosts[0]=h\n")
        .with("c.ini", "[db]\ntls = true\nname = 007\n");
    let resolved = scratch.ok("objkit resolve -c a.yaml b.properties c.ini");
    assert_eq!(resolved, r#"{"db":{"port":2,"tls":true,"name":"007","hosts":["h"]}}"#);
}

#[test]
fn a_name_that_was_read_in_another_format_still_is() {
    let files = Scratch::new().with("cloud.cfg", "a:\n  b: 1\n").with(".env.desktop", "A='x'\n");
    assert_eq!(files.ok("objkit get --from yaml a.b cloud.cfg"), "1");
    assert_eq!(files.ok("objkit get -r A .env.desktop"), "x");
    files.with("bad.cfg", "a:\n  b: [\n").fails("objkit set -i --from yaml c 1 bad.cfg", &["YAML"]);
}

#[test]
fn lines_that_the_data_lacks_are_compared_and_not_lost_in_silence() {
    let files = Scratch::new()
        .with("a.service", UNIT)
        .with("b.service", UNIT.replace("/bin/a", "/bin/c"))
        .with("c.cnf", "[a]\nskip\nport=1\n[b]\n")
        .with("d.cnf", "[a]\n");
    let run = files.run("objkit diff a.service b.service");
    let lines =
        "- /Service: the line ExecStartPre=/bin/a\n+ /Service: the line ExecStartPre=/bin/c\n";
    assert_eq!((run.code, &*run.out), (Some(1), lines));
    files.notes("objkit get . a.service", 0, &["line 2", "repeated"]);
    files.notes("objkit merge -i d.cnf c.cnf", 0, &["c.cnf: line 2", "no value"]);
    files.fails("objkit jq -i '.b += .a | del(.a)' c.cnf", &["line 2", "would be lost"]);
}

#[test]
fn a_dotted_property_is_placed_and_renamed_whole() {
    let edit =
        |command| edited("a.properties", "a.b=1\nz=2\n", &format!("objkit {command} a.properties"));
    assert_eq!(edit("set -i --after a.b a.c 3"), "a.b=1\na.c=3\nz=2\n");
    assert_eq!(edit("mv -i a.b a.c"), "a.c=1\nz=2\n");
    let files = Scratch::new().with("a.properties", "a.b=1\na.c=2\n");
    files.fails("objkit mv -i a.b a.c a.properties", &["exists"]);
}
