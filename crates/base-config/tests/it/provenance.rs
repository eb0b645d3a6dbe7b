use crate::{BASE, PROD, builder, error, stack};

#[test]
fn explain_names_files_and_lines() {
    let more = "$types:\n  web:\n    region: ${env.REGION}-${env.ZONE:-a}\napi: {$type: web}\nmain: $root.db\nhost: $root.main.host\n";
    let layers = builder().text("base.yaml", BASE).text("prod.toml", PROD).text("more.yaml", more);
    let variables = [("APP_DB_POOL_SIZE", "9"), ("REGION", "eu")];
    let config = layers.env("APP").variables(variables).load().unwrap();
    let paths = ["db.url", "db.poolSize", "port", "api.region", "host", "db"];
    let report = paths.map(|path| config.explain(path).unwrap().to_string()).join("\n\n");
    // The order of an object's keys depends on serde_json's features.
    let lines: Vec<_> = report.lines().filter(|line| !line.starts_with("db = ")).collect();
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn errors_in_a_layer_name_its_line() {
    let text = "{\n \"a\": 1,\n \"b\": \"$root.nope\"\n}";
    let message = error(builder().text("a.json", text).expand(false));
    assert!(message.starts_with("a.json: line 3, column 7: at `b`: "), "{message}");
    let message = error(stack(&["a: 1\n---\nb:\n  c: 1\n  $type: nope"]));
    assert!(message.starts_with("1.yaml (document 2): line 5, column 10: at `b`: "), "{message}");
    let error = stack(&["a: 1\nb: [}"]).load().unwrap_err();
    assert_eq!((error.layer(), error.position().map(|(line, _)| line)), (Some("1.yaml"), Some(2)));
}

#[test]
fn a_value_keeps_its_line_through_escapes_and_wrappers() {
    let upper = "l:\n  $append:\n    - 2\n$$type: 3\npw:\n  $secret: é\n'é': 4";
    let config = stack(&["l: [1]", upper]).load().unwrap();
    let positions = ["l[0]", "l[1]", "$type", "pw", "é"]
        .map(|path| config.source(path).unwrap().position().unwrap());
    assert_eq!(positions, [(1, 5), (3, 7), (4, 9), (6, 12), (7, 6)]);
}

#[test]
fn a_variable_that_only_the_type_places_has_a_source() {
    #[derive(serde::Deserialize)]
    struct Settings {
        db: Db,
        url: String,
    }
    #[derive(serde::Deserialize)]
    struct Db {
        pool_size: u8,
    }
    let layers = || crate::with(&["url: n${root.db.pool_size}"], &[("APP_DB_POOL_SIZE", "9")]);
    let untyped = layers().load().unwrap();
    assert_eq!(untyped.source("db.pool_size").unwrap().to_string(), "APP_DB_POOL_SIZE");
    assert!(
        untyped.explain("db.pool_size").unwrap().to_string().ends_with("from APP_DB_POOL_SIZE")
    );
    assert!(untyped.source("db.other").is_err());

    let (settings, typed) = layers().load_as::<Settings>().unwrap();
    assert_eq!((settings.db.pool_size, &*settings.url), (9, "n9"));
    assert!(typed.explain("url").unwrap().to_string().ends_with("from APP_DB_POOL_SIZE"));
}

#[test]
fn a_program_words_its_own_error_like_the_loaders() {
    let config = crate::with(&["a: 1\nb: $root.a\nc: 1"], &[("APP_C", "2")]).load().unwrap();
    assert_eq!(config.invalid("a", "too low").kind(), base_config::ErrorKind::Invalid);
    assert_eq!(
        ["b", "c", "d"].map(|path| config.invalid(path, "too low").to_string()),
        ["1.yaml: line 1, column 4: at `b`: too low", "APP_C: at `c`: too low", "at `d`: too low"]
    );
}
