//! Which item of a list keeps which unknown keys and comments.

use std::collections::{BTreeSet, HashSet};

use obj_format::Format::{Toml, Yaml};
use serde::{Deserialize, Serialize};

use super::{refusal, stored};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Server {
    host: String,
    port: u16,
}

type Servers = Vec<Server>;

const A: &str = "- {host: a, port: 1, owner: ann}\n";
const B: &str = "- {host: b, port: 2, owner: bob}\n";
const C: &str = "- {host: c, port: 3, owner: cy}\n";

fn check(change: impl FnOnce(&mut Servers), wanted: &[&str]) {
    assert_eq!(stored(Yaml, &[A, B, C].concat(), change), wanted.concat());
}

#[test]
fn an_item_is_followed_through_a_reorder_and_an_edit() {
    check(|all| all.reverse(), &[C, B, A]);
    check(|all| (all[0].port = 9, all.reverse()).1, &[C, B, &A.replace('1', "9")]);
    check(
        |all| all.iter_mut().for_each(|it| it.port += 1),
        &[&A.replace('1', "2"), &B.replace('2', "3"), &C.replace('3', "4")],
    );
}

#[test]
fn an_item_is_followed_through_a_removal_beside_its_edit() {
    check(|all| (all.remove(0), all[0].port = 9).1, &[&B.replace('2', "9"), C]);
    check(|all| (all.remove(0), all[0].host = "z".into()).1, &[&B.replace("b,", "z,"), C]);
}

#[test]
fn a_new_item_inherits_nothing() {
    let new = Server { host: "d".into(), port: 4 };
    check(|all| (all.remove(0), all.push(new)).1, &[B, C, "- host: d\n  port: 4\n"]);
}

#[test]
fn the_comments_of_an_item_go_where_it_goes() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Settings {
        servers: Servers,
    }
    let table = |host: &str, port: u8| {
        format!("# {host}\n[[servers]]\nhost = '{host}'\nport = {port} # of {host}\n")
    };
    let text = format!("x = 1\n\n{}\n{}\n{}", table("a", 1), table("b", 2), table("c", 3));
    let change = |it: &mut Settings| {
        it.servers.remove(1);
        it.servers.reverse();
    };
    assert_eq!(
        stored(Toml, &text, change),
        format!("x = 1\n\n{}\n{}", table("c", 3), table("a", 1))
    );
}

#[test]
fn a_change_that_has_two_readings_is_refused() {
    let text = [A, B].concat();
    let other = Server { host: "z".into(), port: 9 };
    assert_eq!(
        refusal(Yaml, &text, |all: &mut Servers| all[1] = other),
        "line 2, column 3: cannot change `[1]`: nothing tells whether this item was changed or removed, \
         and it has keys or comments that the type does not know; store one change at a time"
    );
    // Either `a` is renamed or `b` gets its port.
    refusal(Yaml, &text, |all: &mut Servers| (all.remove(0), all[0].port = 1).1);
    refusal(Yaml, &[A, &A.replace("ann", "al")].concat(), |all: &mut Servers| drop(all.pop()));
}

#[test]
fn with_nothing_to_lose_no_change_is_refused() {
    let other = Server { host: "z".into(), port: 9 };
    assert_eq!(
        stored(Yaml, "- {host: a, port: 1}\n", |all: &mut Servers| all[0] = other),
        "- {host: z, port: 9}\n"
    );
    assert_eq!(stored(Yaml, &[A, A].concat(), |all: &mut Servers| all.dedup()), A);
}

#[test]
fn a_name_settles_what_other_fields_leave_open() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Step {
        name: String,
        rank: u8,
    }
    let text = "- {name: a, rank: 1, x: a}\n- {name: b, rank: 2, x: b}\n";
    let promote = |steps: &mut Vec<Step>| (steps.remove(0), steps[0].rank = 1).1;
    assert_eq!(stored(Yaml, text, promote), "- {name: b, rank: 1, x: b}\n");
}

#[test]
fn a_scalar_keeps_its_comment_and_a_tuple_its_places() {
    let text = "- 1 # one\n- 2 # two\n";
    assert_eq!(stored(Yaml, text, |all: &mut Vec<u8>| all.reverse()), "- 2 # two\n- 1 # one\n");
    assert_eq!(stored(Yaml, text, |all: &mut Vec<u8>| all[0] = 9), "- 9 # one\n- 2 # two\n");
    assert_eq!(stored(Yaml, text, |all: &mut Vec<u8>| *all = vec![9]), "- 9\n");
    assert_eq!(stored(Yaml, text, |pair: &mut (u8, u8)| *pair = (2, 1)), "- 2 # one\n- 1 # two\n");
}

#[test]
fn a_set_leaves_the_order_to_the_file() {
    let text = "- 5\n- 1 # one\n- 4\n- 2\n- 3\n- 4\n";
    let wanted = "- 5\n- 1 # one\n- 2\n- 3\n- 0\n";
    assert_eq!(
        stored(Yaml, text, |set: &mut HashSet<u8>| _ = (set.remove(&4), set.insert(0))),
        wanted
    );
    assert_eq!(
        stored(Yaml, text, |set: &mut BTreeSet<u8>| _ = (set.remove(&4), set.insert(0))),
        wanted
    );
}

#[test]
fn an_item_that_goes_to_another_list_takes_along_what_the_type_does_not_know() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Lists {
        idle: Servers,
        busy: Servers,
    }
    let text = format!("idle:\n{C}busy:\n# first\n{A}{B}");
    let moved = stored(Yaml, &text, |it: &mut Lists| it.idle.push(it.busy.remove(0)));
    assert_eq!(moved, format!("idle:\n{C}# first\n{A}busy:\n{B}"));
}

#[test]
fn numbers_that_all_step_up_are_not_taken_for_a_removal() {
    let text = "- {host: a, port: 1, owner: ann}\n- {host: a, port: 2, owner: bob}\n";
    let error = refusal(Yaml, text, |all: &mut Servers| all.iter_mut().for_each(|it| it.port += 1));
    assert!(error.contains("changed or removed"), "{error}");
}

#[cfg(feature = "properties")]
#[test]
fn the_keys_of_a_property_that_moves_get_its_new_index() {
    use obj_format::Format::Properties;

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Settings {
        s: Servers,
        db: Option<Server>,
    }
    let item = |key: &str, host: &str| {
        format!("# {host}\n{key}.host={host}\n{key}.port=1\n{key}.owner={host}\n")
    };
    let text = ["z=1\n", &item("s[0]", "a"), &item("s[1]", "b"), &item("db", "c")].concat();
    let removed =
        stored(Properties, &text, |it: &mut Settings| (it.db, _) = (None, it.s.remove(0)));
    assert_eq!(removed, "z=1\n".to_owned() + &item("s[0]", "b"));
    let swapped = stored(Properties, &text, |it: &mut Settings| it.s.reverse());
    assert_eq!(
        swapped,
        ["z=1\n", &item("s[1]", "a"), &item("s[0]", "b"), &item("db", "c")].concat()
    );
    let replace = |it: &mut Settings| it.s = vec![Server { host: "x".into(), port: 2 }];
    assert!(refusal(Properties, &text, replace).contains("`s[0]`: nothing tells"));
}
