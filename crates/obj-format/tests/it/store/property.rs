//! A random struct, printed by hand with comments and unknown keys, changed at random and stored.

use obj_format::Format::{Env, Json, Toml, Yaml};
use obj_format::{ErrorKind, File, Format};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Settings {
    #[serde(alias = "heading")]
    title: String,
    port: Option<u16>,
    #[serde(default = "default_retries")]
    retries: u8,
    #[serde(flatten)]
    tuning: Tuning,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    servers: Vec<Server>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Tuning {
    #[serde(alias = "share")]
    ratio: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Server {
    host: String,
    #[serde(alias = "load")]
    weight: usize,
    note: Option<String>,
}

fn default_retries() -> u8 {
    3
}

/// What a program does to one server.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Change {
    Keep,
    Remove,
    Rename,
    Reweigh,
    ToggleNote,
}

/// A server of the file, and what becomes of it.
#[derive(Clone, Debug)]
struct Plan {
    uses_alias: bool,
    has_note: bool,
    change: Change,
    /// The servers are sorted by this if the list is shuffled.
    rank: u8,
}

/// A line of the file, and whether it must stay as it is.
type Line = (String, bool);

/// The values of the fields outside the list.
fn head() -> impl Strategy<Value = Settings> {
    let title = prop::sample::select(vec!["shop", "1.10", "no", "a b", "it's", "é: #"]);
    let ratio = prop_oneof![Just(0.1), any::<f64>().prop_filter("finite", |it| it.is_finite())];
    (title, prop::option::of(0..3_u16), 2..5_u8, ratio).prop_map(|(title, port, retries, ratio)| {
        Settings {
            title: title.into(),
            port,
            retries,
            tuning: Tuning { ratio },
            servers: Vec::new(),
        }
    })
}

fn plan() -> impl Strategy<Value = Plan> {
    use Change::{Keep, Remove, Rename, Reweigh, ToggleNote};
    let change = prop::sample::select(vec![Keep, Keep, Keep, Remove, Rename, Reweigh, ToggleNote]);
    (any::<bool>(), any::<bool>(), change, any::<u8>()).prop_map(
        |(uses_alias, has_note, change, rank)| Plan { uses_alias, has_note, change, rank },
    )
}

fn server(id: usize, plan: &Plan) -> Server {
    Server { host: format!("h{id}"), weight: 100 + id, note: plan.has_note.then(|| "spare".into()) }
}

fn changed(id: usize, plan: &Plan) -> Option<Server> {
    let mut server = server(id, plan);
    match plan.change {
        Change::Keep => {}
        Change::Remove => return None,
        Change::Rename => server.host += "x",
        Change::Reweigh => server.weight += 100,
        Change::ToggleNote => server.note = (!plan.has_note).then(|| "spare".into()),
    }
    Some(server)
}

/// One entry, with a comment that no other line has.
fn entry(format: Format, margin: &str, key: &str, value: Value, owner: &str) -> String {
    match format {
        Json => format!("{margin}\"{key}\": {value}, // {key} of {owner}"),
        Yaml => format!("{margin}{key}: {value} # {key} of {owner}"),
        Toml => format!("{key} = {value} # {key} of {owner}"),
        _ => format!("{key}={value} # {key} of {owner}"),
    }
}

fn head_lines(format: Format, old: &Settings, new: &Settings, uses_aliases: bool) -> Vec<Line> {
    let margin = if format == Json { "  " } else { "" };
    let line = |key, value, stays| (entry(format, margin, key, value, "all"), stays);
    let [title, ratio] = if uses_aliases { ["heading", "share"] } else { ["title", "ratio"] };
    let mut lines = vec![
        line("first", json!("mine"), true),
        line(title, json!(old.title), old.title == new.title),
    ];
    lines.extend(old.port.map(|port| line("port", json!(port), old.port == new.port)));
    if old.retries != default_retries() {
        lines.push(line("retries", json!(old.retries), old.retries == new.retries));
    }
    lines.push(line(
        ratio,
        json!(old.tuning.ratio),
        old.tuning.ratio.to_bits() == new.tuning.ratio.to_bits(),
    ));
    lines.push(line("last", json!("mine"), true));
    lines
}

fn server_lines(format: Format, id: usize, plan: &Plan) -> Vec<Line> {
    let Server { host, weight, note } = server(id, plan);
    let line = |margin, key, value, changed_by| {
        let stays = plan.change != changed_by && plan.change != Change::Remove;
        (entry(format, margin, key, value, &host), stays)
    };
    let (first, margin) = if format == Json { ("      ", "      ") } else { ("  - ", "    ") };
    let weight_key = if plan.uses_alias { "load" } else { "weight" };
    let mut lines = vec![
        line(first, "host", json!(host), Change::Rename),
        line(margin, weight_key, json!(weight), Change::Reweigh),
    ];
    lines.extend(note.map(|note| line(margin, "note", json!(note), Change::ToggleNote)));
    lines.push(line(margin, "owner", json!(id), Change::Remove));
    lines
}

fn print(format: Format, head: Vec<Line>, plans: &[Plan]) -> Vec<Line> {
    let bare = |text: &str| (!text.is_empty()).then(|| (text.to_owned(), false));
    let [open, open_list, open_item, close_item, close_list, close] = match format {
        Json => ["{", "  \"servers\": [", "    {", "    },", "  ],", "}"],
        Yaml => ["", "servers:", "", "", "", ""],
        _ => ["", "", "[[servers]]", "", "", ""],
    };
    let mut lines: Vec<_> = bare(open).into_iter().chain(head).collect();
    lines.extend(bare(open_list).filter(|_| !plans.is_empty()));
    for (id, plan) in plans.iter().enumerate() {
        lines.extend(
            bare(open_item)
                .into_iter()
                .chain(server_lines(format, id, plan))
                .chain(bare(close_item)),
        );
    }
    lines.extend(bare(close_list).filter(|_| !plans.is_empty()));
    lines.extend(bare(close));
    lines
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_stored_value_reads_back_and_leaves_the_rest_alone(
        format in prop::sample::select(vec![Json, Yaml, Toml, Env]),
        mut old in head(),
        mut new in head(),
        mut plans in prop::collection::vec(plan(), 0..6),
        (uses_aliases, shuffles, mut adds) in any::<(bool, bool, bool)>(),
    ) {
        if format == Env {
            plans.clear();
            adds = false;
        }
        old.servers = plans.iter().enumerate().map(|(id, plan)| server(id, plan)).collect();
        let mut survivors: Vec<_> =
            plans.iter().enumerate().filter_map(|(id, plan)| Some((Some(id), changed(id, plan)?))).collect();
        if shuffles {
            survivors.sort_by_key(|(id, _)| id.map(|id| plans[id].rank));
        }
        survivors.extend(adds.then(|| (None, Server { host: "new".into(), weight: 7, note: uses_aliases.then(|| "spare".into()) })));
        new.servers = survivors.iter().map(|(_, server)| server.clone()).collect();

        let lines = print(format, head_lines(format, &old, &new, uses_aliases), &plans);
        let text: String = lines.iter().map(|(line, _)| format!("{line}\n")).collect();
        let mut file = File::parse(&text, format).unwrap();
        prop_assert_eq!(&file.get::<Settings>("").unwrap(), &old);
        file.store("", &old).unwrap();
        prop_assert_eq!(file.text(), &text);

        if let Err(error) = file.store("", &new) {
            let has = |change| plans.iter().any(|plan| plan.change == change);
            let is_ambiguous = (has(Change::Rename) && shuffles) || (has(Change::Remove) && adds);
            prop_assert!(is_ambiguous && error.kind() == ErrorKind::Refused, "{}\n{}", error, text);
            prop_assert_eq!(file.text(), &text);
            return Ok(());
        }
        let saved = File::parse(file.text(), format).unwrap();
        prop_assert_eq!(&saved.get::<Settings>("").unwrap(), &new);
        for (line, _) in lines.iter().filter(|(_, stays)| *stays) {
            prop_assert!(saved.text().lines().any(|it| it == line), "{} in\n{}", line, saved.text());
        }
        let data: Value = serde_json::from_str(&saved.document().unwrap().root().format(Default::default())).unwrap();
        for (position, (id, _)) in survivors.iter().enumerate() {
            prop_assert_eq!(&data["servers"][position]["owner"], &json!(id), "{}", saved.text());
        }
        let is_default_written = data.get("retries").is_some() && old.retries == default_retries();
        prop_assert!(!is_default_written || old.retries != new.retries, "{}", saved.text());
        prop_assert_eq!(data.get("port").is_some(), new.port.is_some());
    }
}
