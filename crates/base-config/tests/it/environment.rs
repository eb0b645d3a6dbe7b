use base_config::ErrorKind;
use serde_json::json;

use crate::{BASE, at, error, resolve, stack, with};

#[test]
fn a_variable_finds_the_real_key_and_takes_its_type() {
    for name in ["APP__DB__POOL_SIZE", "APP_DB_POOL_SIZE", "APP_db_poolsize", "APP__DB_POOL-SIZE"] {
        assert_eq!(at(with(&[BASE], &[(name, "9")]), "db.poolSize"), 9, "{name}");
    }
    assert_eq!(at(with(&[BASE], &[("APP__VERSION", "1.10")]), "version"), "1.10");
    assert_eq!(at(with(&[BASE], &[("APP_PORT", "1")]), "port"), 1);
    assert_eq!(at(with(&[BASE], &[("APP_DB_URL", "1")]), "db.url"), "1");
    assert_eq!(at(with(&[BASE], &[("APPX_PORT", "1"), ("PORT", "1")]), "port"), 5432);
    let variables =
        [("APP_L", "[2]"), ("APP_O", r#"{"b": "$root"}"#), ("APP_F", "TRUE"), ("APP_N", "3")];
    let config = resolve(with(&["{l: [0, 1], o: {a: 1}, f: false, n: null}"], &variables));
    assert_eq!(
        config.unwrap(),
        json!({"l": [2], "o": {"a": 1, "b": "$root"}, "f": true, "n": "3"})
    );
}

#[test]
fn digits_pick_an_element_and_keep_the_others() {
    let variables = [("APP_L_1_A", "7"), ("APP__L__3", "y"), ("APP__L__2", "x")];
    let list = at(with(&["l: [0, {a: 1, b: 2}]"], &variables), "l");
    assert_eq!(list, json!([0, {"a": 7, "b": 2}, "x", "y"]));
    assert_eq!(at(stack(&["l: [0, 1]"]).set("l[-1]=5").set("l[-]=x"), "l"), json!([0, 5, "x"]));
}

#[test]
fn a_new_key_is_split_at_two_underscores_and_is_data() {
    let variables =
        [("APP__MY_DB__NEW_KEY", "${root.a}"), ("APP_X_Y", "$root"), ("APP__$TYPE", "t")];
    let config = resolve(with(&["myDb: {a: 1}"], &variables)).unwrap();
    assert_eq!(
        config,
        json!({"myDb": {"a": 1, "new_key": "${root.a}"}, "x_y": "$root", "$type": "t"})
    );
}

#[test]
fn two_underscores_settle_what_one_leaves_open() {
    let layer = "{db: {pool_size: 1}, db_pool: {size: 1}}";
    assert_eq!(at(with(&[layer], &[("APP__DB_POOL__SIZE", "2")]), "db_pool.size"), 2);
    let error = with(&[layer], &[("APP_DB_POOL_SIZE", "2")]).load().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Ambiguous);
}

#[test]
fn a_variable_behind_a_reference_keeps_what_is_beside_it() {
    let layer = "{pool: {host: h, size: 1, l: [1, 2]}, jobs: $root.pool, m: $root.pool.l}";
    let variables = [("APP_JOBS_SIZE", "8"), ("APP_POOL_HOST", "late"), ("APP_M_0", "5")];
    for expand in [false, true] {
        let config = resolve(with(&[layer], &variables).expand(expand)).unwrap();
        assert_eq!(config["jobs"], json!({"host": "late", "size": 8, "l": [1, 2]}));
        assert_eq!((&config["pool"]["size"], &config["m"]), (&json!(1), &json!([5, 2])));
    }
}

#[test]
fn set_wins_over_the_environment_which_wins_over_the_env_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("vars");
    std::fs::write(
        &path,
        "APP_DB_PORT=1\nAPP_DB_HOST=a\nexport APP_DB_POOL_SIZE='3'\nVERSION=4\nX=5",
    )
    .unwrap();
    let real = [("APP__DB__PORT", "1"), ("APP__DB__HOST", "b")];
    let config = with(&[BASE], &real).set("db.port=2").env_file(&path).load().unwrap();
    assert_eq!(config.get::<String>("db.url").unwrap(), "postgres://b:2/shop");
    let source = config.source("db.poolSize").unwrap().to_string();
    assert_eq!(source, format!("APP_DB_POOL_SIZE in {}:3", path.display()));
    assert_eq!(config.files(), std::slice::from_ref(&path));

    let without_prefix = stack(&["{version: 1, y: '${env.X}'}"]).env_file(&path);
    assert_eq!(resolve(without_prefix).unwrap(), json!({"version": 4, "y": "5"}));
}

#[test]
fn errors_name_the_variable_and_never_its_value() {
    let layer = "db: {port: 1, pool_size: 1, poolSize: 2}\nl: [1]\nf: true\ns: a";
    let names =
        ["APP__DB__PORT", "APP_DB", "APP_L", "APP_F", "APP_DB_POOL_SIZE", "APP__L__5", "APP__F__X"];
    let mut report = names.map(|name| error(with(&[layer], &[(name, "hunter2")]))).to_vec();
    report.push(error(with(&[layer], &[("APP_S", "hunter2"), ("APP__S", "hunter3")])));
    report.push(error(with(&[layer], &[("APP__DB__PROT", "hunter2")]).closed(true)));
    report.extend(
        ["hunter2", "db.port=hunter2", "db[0]=hunter2"].map(|it| error(stack(&[layer]).set(it))),
    );
    let report = report.join("\n");
    assert!(!report.contains("hunter"));
    insta::assert_snapshot!(report);
}

#[cfg(unix)]
#[test]
fn a_variable_that_is_not_unicode_matters_only_where_it_is_used() {
    use std::os::unix::ffi::OsStringExt;

    let bad = |name| [(name, std::ffi::OsString::from_vec(vec![0xff]))];
    assert_eq!(at(with(&["a: x"], &[]).variables(bad("OTHER")), "a"), "x");
    assert!(error(with(&["a: x"], &[]).variables(bad("APP_A"))).contains("not Unicode"));
    assert!(error(stack(&["a: ${env.B}"]).variables(bad("B"))).contains("B is not Unicode"));
}

#[test]
fn a_new_key_that_lacks_its_double_underscore_is_pointed_out() {
    let load = |name| with(&["db: {host: h}"], &[(name, "ada")]).load().unwrap();
    let config = load("APP_DB_USER");
    assert!(config.hints()[0].to_string().starts_with("APP_DB_USER makes a new key `db_user`;"));
    for name in ["APP_DB__USER", "APP_DB_HOST", "APP_DBASE"] {
        assert_eq!(load(name).hints(), [], "{name}");
    }
}

#[test]
fn a_new_key_near_an_old_one_suggests_its_variable() {
    let hints = |name| {
        let config = with(&[BASE], &[(name, "1")]).load().unwrap();
        config.hints().iter().map(ToString::to_string).collect::<String>()
    };
    assert_eq!(
        hints("APP_DB_HOTS"),
        "APP_DB_HOTS makes a new key `db_hots`; did you mean APP_DB_HOST?"
    );
    assert!(hints("APP__DB__POOL_SZIE").ends_with("did you mean APP__DB__POOL_SIZE?"));
    assert_eq!(hints("APP__DB__SSL"), "");
}

#[test]
fn commas_make_a_list_whose_items_are_typed_like_those_below() {
    let list = |below: &str, text| resolve(with(&[&format!("l: {below}")], &[("APP_L", text)]));
    assert_eq!(list("[a]", "x,1.10").unwrap()["l"], json!(["x", "1.10"]));
    assert_eq!(list("[80]", "1, 2").unwrap()["l"], json!([1, 2]));
    assert_eq!(list("[true]", "0").unwrap()["l"], json!([false]));
    assert_eq!(list("[]", "1").unwrap()["l"], json!(["1"]));
    assert_eq!(list("[a]", "").unwrap()["l"], json!([]));
    for (below, text) in [("[a]", r#"["x","y""#), ("[a]", "{}"), ("[1]", "1,x"), ("[{a: 1}]", "x")]
    {
        assert_eq!(list(below, text).unwrap_err().layer(), Some("APP_L"), "{text}");
    }
}

#[test]
fn the_next_position_appends_and_a_gap_is_an_error() {
    let layer = "{hosts: [a], ports: [80], servers: [{name: a, poolSize: 1}]}";
    let variables = [
        ("APP_HOSTS_2", "c"),
        ("APP_HOSTS_1", "b"),
        ("APP_PORTS_1", "81"),
        ("APP_SERVERS_2_NAME", "c"),
        ("APP_SERVERS_1_POOL_SIZE", "2"),
        ("APP_SERVERS_1_NAME", "b"),
    ];
    let servers =
        json!([{"name": "a", "poolSize": 1}, {"name": "b", "poolSize": 2}, {"name": "c"}]);
    assert_eq!(
        resolve(with(&[layer], &variables)).unwrap(),
        json!({"hosts": ["a", "b", "c"], "ports": [80, 81], "servers": servers})
    );
    assert_eq!(
        error(with(&[layer], &[("APP_HOSTS_3", "x")])),
        "APP_HOSTS_3: at `hosts`: the list takes an index from 0 to 1"
    );
}

#[test]
fn an_ignored_variable_overrides_nothing_and_still_fills_placeholders() {
    let layers =
        with(&["{a: 1, b: '${env.APP_A}'}"], &[("APP_A", "x")]).ignore_variables(["APP_A"]);
    assert_eq!(resolve(layers).unwrap(), json!({"a": 1, "b": "x"}));
}

#[test]
fn a_variable_finds_a_key_with_punctuation_unless_a_plainer_one_fits() {
    let variables = [("APP_MEMORY_LIMIT", "2"), ("APP_K8S_IO_NAME", "2"), ("APP_HIDDEN", "2")];
    let set = |layer| crate::resolve(crate::with(&[layer], &variables)).unwrap();
    assert_eq!(
        set("{memory.limit: 1, k8s.io/name: 1, .hidden: 1}"),
        json!({"memory.limit": 2, "k8s.io/name": 2, ".hidden": 1, "hidden": "2"})
    );
    let both = set("{memory.limit: 1, memory: {limit: 1}}");
    assert_eq!((&both["memory.limit"], &both["memory"]["limit"]), (&json!(1), &json!(2)));
}
