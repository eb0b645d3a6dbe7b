//! `resolve` and `explain` with the expanded syntax and the environment.

use crate::scratch::Scratch;

const BASE: &str = "\
db:
  host: localhost
  port: 5432
  poolSize: 5
  url: \"postgres://${parent.host}:${parent.port}/shop\"
port: ${root.db.port}
version: \"1.0\"
ci: ${{ github.sha }} ${HOME}
";

fn shop() -> Scratch {
    Scratch::new()
        .with("base.yaml", BASE)
        .with("prod.toml", "# production\n[db]\nhost = \"db.example.org\"\n")
}

fn layers(texts: &[&str]) -> Scratch {
    let names = ["a.json", "b.json", "c.json"];
    names.iter().zip(texts).fold(Scratch::new(), |files, (name, text)| files.with(name, text))
}

#[test]
fn placeholders_bind_late_and_a_lone_one_keeps_its_type() {
    assert_eq!(
        shop().ok(
            "objkit resolve -x base.yaml prod.toml | objkit select '$..[\"url\",\"port\",\"ci\"]'"
        ),
        "5432\n\"${{ github.sha }} ${HOME}\"\n\"postgres://db.example.org:5432/shop\"\n5432"
    );
}

#[test]
fn a_variable_finds_the_real_key_and_takes_its_type() {
    let resolve = "APP__DB__POOL_SIZE=9 APP__VERSION=1.10 objkit resolve -x --env APP base.yaml";
    let script = format!("{resolve} | objkit select '$..[\"version\",\"poolSize\"]'");
    assert_eq!(shop().ok(&script), "\"1.10\"\n9");
}

#[test]
fn a_variable_of_the_wrong_type_is_named_and_its_value_is_not() {
    let run = shop()
        .fails("APP__DB__PORT=hunter2 objkit resolve -x --env APP base.yaml", &["APP__DB__PORT"]);
    assert!(!run.err.contains("hunter2"));
}

#[test]
fn set_wins_over_a_variable_which_wins_over_the_env_file() {
    let files = shop().with("vars", "APP__DB__PORT=1\n");
    let resolve = "objkit resolve -x --at port base.yaml --env APP --env-file vars";
    assert_eq!(files.ok(resolve), "1");
    assert_eq!(files.ok(&format!("APP__DB__PORT=2 {resolve}")), "2");
    assert_eq!(files.ok(&format!("APP__DB__PORT=2 {resolve} --set db.port=3")), "3");
}

#[test]
fn explain_names_files_and_lines() {
    let explanation = shop().ok("objkit explain -x db.url base.yaml prod.toml");
    for place in ["base.yaml:5", "prod.toml:3", "base.yaml:2"] {
        assert!(explanation.contains(place), "{explanation}");
    }
}

#[test]
fn placeholders_take_variables_fallbacks_and_an_escape() {
    let files = layers(&[r#"{"a":"${env.A}","b":"x${env.NOT_SET:-80}","c":"$${root.a}"}"#]);
    assert_eq!(
        files.ok("A='${root.b}' objkit resolve -cx a.json"),
        r#"{"a":"${root.b}","b":"x80","c":"${root.a}"}"#
    );
}

#[test]
fn a_cycle_of_placeholders_is_an_error() {
    layers(&[r#"{"a":"x${root.b}","b":"y${root.a}"}"#])
        .fails("objkit resolve -x a.json", &["cycle"]);
}

#[test]
fn files_extend_files_from_their_own_folder_and_by_pattern() {
    let files = layers(&[r#"{"a":0,"b":0,"c":0}"#])
        .with("env/prod.json", r#"{"$extends":["../a.json","conf.d/*.yaml"],"c":3}"#)
        .with("env/conf.d/10.yaml", "a: 1\nb: 1\n")
        .with("env/conf.d/20.yaml", "b: 2\n");
    assert_eq!(files.ok("objkit resolve -cx env/prod.json"), r#"{"a":1,"b":2,"c":3}"#);
}

#[test]
fn a_cycle_of_files_is_an_error() {
    let files = layers(&[r#"{"$extends":"b.json"}"#, r#"{"$extends":"./a.json"}"#]);
    files.fails("objkit resolve -x a.json", &["a.json", "b.json", "cycle"]);
}

#[test]
fn every_missing_value_is_listed_at_once() {
    let files =
        layers(&[r#"{"db":{"password":{"$required":"ask the vault"}},"name":{"$required":true}}"#]);
    let run = files.run("objkit resolve -x a.json");
    assert_eq!(run.code, Some(2));
    assert!(["db.password", "ask the vault", "name"].iter().all(|part| run.err.contains(part)));
}

#[test]
fn lists_are_appended_to_or_merged_by_a_key() {
    let files = layers(&[
        r#"{"l":[1],"env":[{"name":"A","v":1},{"name":"B","v":2}]}"#,
        r#"{"l":{"$append":[2]},"env":{"$mergeBy":"name","$items":[{"name":"B","v":3},{"name":"C","v":4}]}}"#,
    ]);
    assert_eq!(
        files.ok("objkit resolve -cx a.json b.json"),
        r#"{"l":[1,2],"env":[{"name":"A","v":1},{"name":"B","v":3},{"name":"C","v":4}]}"#
    );
}

#[test]
fn an_override_inside_a_reference_keeps_the_other_fields() {
    let files = layers(&[
        r#"{"pool":{"host":"h","size":1},"jobs":"$root.pool"}"#,
        r#"{"jobs":{"size":8}}"#,
        r#"{"pool":{"host":"late"}}"#,
    ]);
    assert_eq!(
        files.ok("objkit resolve -cx --at jobs a.json b.json c.json"),
        r#"{"host":"late","size":8}"#
    );
}

#[test]
fn a_secret_is_masked_by_explain_and_on_request_by_resolve() {
    let files =
        layers(&[r#"{"pw":{"$secret":"changeme"},"dsn":"u:${root.pw}@h"}"#, r#"{"pw":"hunter2"}"#]);
    let explanation = files.ok("objkit explain -x dsn a.json b.json");
    assert!(explanation.contains("***") && explanation.contains("b.json"));
    assert!(!explanation.contains("hunter2") && !explanation.contains("changeme"));
    assert_eq!(files.ok("objkit resolve -rx --at dsn a.json b.json"), "u:hunter2@h");
    assert_eq!(files.ok("objkit resolve -rx --mask --at pw a.json b.json"), "***");
}

#[test]
fn closed_catches_a_mistyped_key() {
    let files = Scratch::new()
        .with("a.yaml", "replicas: 1\nlabels: {}\n")
        .with("b.yaml", "labels:\n  team: x\nreplcias: 3\n");
    let run = files.fails(
        "objkit resolve --closed a.yaml b.yaml",
        &["b.yaml", "line 3", "replcias", "replicas"],
    );
    assert!(!run.err.contains("team"));
}

#[test]
fn nothing_is_expanded_without_the_flag_and_a_hint_says_so() {
    let files = layers(&[r#"{"$extends":"b.json","a":"${root.b}"}"#]);
    assert_eq!(files.notes("objkit resolve -c a.json", 0, &["--expand"]), files.read("a.json"));
}

fn hosts() -> Scratch {
    Scratch::new().with("b.yaml", "hosts: [a]\nports: [80]\ndb:\n  host: h\n  password: \"\"\n")
}

#[test]
fn variables_make_lists_and_add_to_them() {
    let resolve =
        |variables: &str, at| format!("{variables} objkit resolve -cx --env APP --at {at} b.yaml");
    let files = hosts();
    assert_eq!(files.ok(&resolve("APP_HOSTS_1=b APP_HOSTS_2=c", "hosts")), r#"["a","b","c"]"#);
    assert_eq!(files.ok(&resolve("APP_HOSTS=x,1.10", "hosts")), r#"["x","1.10"]"#);
    assert_eq!(files.ok(&resolve("APP_PORTS='1, 2'", "ports")), "[1,2]");
    files.fails(&resolve("APP_HOSTS_3=b", "."), &["APP_HOSTS_3"]);
    files.fails(&resolve(r#"APP_HOSTS='["x","y"'"#, "."), &["APP_HOSTS"]);
}

#[test]
fn a_secret_comes_from_the_file_that_a_variable_names() {
    let files = hosts().with("pw", "hunter2\n");
    let run = |command| {
        files.ok(&format!(
            "APP_DB_PASSWORD_FILE=pw objkit {command} -x --env APP --secret-files b.yaml"
        ))
    };
    assert_eq!(run("resolve --at db.password"), r#""hunter2""#);
    assert_eq!(
        run("resolve --blame --at db.password"),
        r#"db.password = "***"  # APP_DB_PASSWORD_FILE"#
    );
    let told = run("explain db.password");
    assert!(told.contains("from APP_DB_PASSWORD_FILE") && !told.contains("hunter2"), "{told}");
}

#[test]
fn each_mistyped_variable_gets_the_nearest_name() {
    let said =
        hosts().ok("APP_DB_HOTS=x APP_PROTS=1 objkit resolve --env APP b.yaml 2>&1 >/dev/null");
    assert!(said.contains("mean APP_DB_HOST?") && said.contains("mean APP_PORTS?"), "{said}");
}

#[test]
fn closed_lists_every_stray_key() {
    let files = hosts().with("o.yaml", "prots: [1]\ndb:\n  hots: x\n");
    let said = files.ok("! objkit resolve --closed b.yaml o.yaml 2>&1");
    assert!(said.contains("`prots`") && said.contains("`hots`"), "{said}");
}

#[test]
fn a_file_counts_each_time_it_is_named_or_chosen() {
    let files = layers(&[r#"{"n":1}"#, r#"{"n":2}"#, r#"{"$extends":"a{,.local}.json"}"#]);
    assert_eq!(files.ok("objkit resolve -cx a.json b.json a.json"), r#"{"n":1}"#);
    let files = files.with("a.local.json", r#"{"m":2}"#);
    assert_eq!(files.ok("objkit resolve -cx c.json"), r#"{"n":1,"m":2}"#);
}

#[test]
fn blame_gives_the_source_of_every_value() {
    let files = hosts().with("o.toml", "none = []\n[db]\nhost = \"x\"\n");
    assert_eq!(
        files.ok("objkit resolve -x --blame b.yaml o.toml"),
        r#"hosts[0] = "a"  # b.yaml:1
ports[0] = 80  # b.yaml:2
db.host = "x"  # o.toml:3
db.password = ""  # b.yaml:5
none = []  # o.toml:1"#
    );
}

#[test]
fn layers_keep_their_spelling_in_their_own_format() {
    let check = |flags: &str, lower: &str, higher: &str, expected: &str| {
        let files = Scratch::new().with("a.yaml", lower).with("b.yaml", higher);
        assert_eq!(
            files.ok(&format!("objkit resolve -x --to yaml {flags} a.yaml b.yaml")),
            expected
        );
    };
    check("", "mode: 0644\nn: 1", "debug: off", "mode: 0644\nn: 1\ndebug: off");
    check("", "a: !Ref x\nb: !Ref y", "b: 2001-01-01", "a: !Ref x\nb: 2001-01-01");
    check(
        "",
        "a: !T {b: no}\nc: !T [1]",
        "a: {d: 010}\nc: [2]",
        "a: !T\n  b: no\n  d: 010\nc:\n  - 2",
    );
    check(
        "",
        "a: &a [0x10]\nb: *a",
        "b: {$append: [.inf]}",
        "a:\n  - 0x10\nb:\n  - 0x10\n  - .inf",
    );
    check("", "a: 0644", "b: ${root.a}\nc: {$val: [0700]}", "a: 0644\nb: 0644\nc:\n  - 0700");
    check("", "a: x", "b: !Sub ${root.a}-${B}", "a: x\nb: !Sub x-${B}");
    check("--keep-refs", "a: !T 1", "b: $root.a\n$$type: no", "a: !T 1\nb: $root.a\n$$type: no");
    check("--set a=no", "a: !Ref x", "on: {$secret: 0700}", "a: \"no\"\non: 0700");
    check("--mask", "a: {$secret: !hunter2 x}", "b: {$secret: 0700}", "a: \"***\"\nb: \"***\"");

    let files =
        Scratch::new().with("a.toml", "day = 1984-03-07\n").with("b.toml", "mode = 0o644\n");
    assert_eq!(
        files.ok("objkit resolve --to toml a.toml b.toml"),
        "day = 1984-03-07\nmode = 0o644"
    );
}

#[test]
fn what_the_output_cannot_say_gets_one_warning_that_shows_no_secret() {
    let files = Scratch::new()
        .with("a.yaml", "mode: 0644\nrun: chmod ${root.mode}\n")
        .with("b.toml", "born = { \"$secret\" = 1984-03-07 }\n")
        .with("c.yaml", "password: {$secret: !hunter2 x}\n");
    files.notes(
        "objkit resolve -x --to yaml a.yaml b.toml",
        0,
        &["b.toml: line 1", "the date becomes"],
    );
    files.notes(
        "objkit resolve -x --to toml a.yaml b.toml",
        0,
        &["a.yaml: line 1", "leading zero"],
    );
    files.notes("objkit resolve -x --to yaml a.yaml", 0, &["a.yaml: line 1", "leading zero"]);
    files.notes(
        "objkit resolve -x --mask c.yaml",
        0,
        &["c.yaml: line 1, column 21: a tag is dropped"],
    );
}

#[test]
fn an_error_names_its_file_once() {
    let files = Scratch::new()
        .with("a.yaml", "$extends: bad.yaml")
        .with("bad.yaml", "[")
        .with("bad.env", "?");
    for arguments in
        ["bad.yaml", "a.yaml", "--env-file bad.env a.yaml", "--env-file bad.none a.yaml"]
    {
        let said = files.fails(&format!("objkit resolve -x {arguments}"), &[]).err;
        assert_eq!(said.matches("bad.").count(), 1, "{said}");
    }
    files.fails("objkit resolve --blame --to yaml a.yaml", &["--to cannot be used with --blame"]);
}

#[test]
fn json_has_the_same_lines_whether_or_not_it_extends() {
    let files = layers(&["\n\n{\"a\":\n1}", "\n\n{\"$ext\\u0065nds\": \"a.json\", \"b\":\n2}"]);
    assert_eq!(files.ok("objkit resolve --blame a.json"), "a = 1  # a.json:4");
    assert_eq!(
        files.ok("objkit resolve -x --blame b.json"),
        "a = 1  # a.json:4\nb = 2  # b.json:4"
    );
}
