//! What aliases repeat is shared, or else refused.

use obj_path::Segment;
use obj_path::view::{Content, NodeView};
use obj_tree::{FaultKind, Node};

use crate::both_readers::read;

fn member<'t>(object: Node<'t>, key: &str) -> Node<'t> {
    object.child(Segment::Key(key)).unwrap()
}

fn repeated(scalar: &str, times: usize) -> String {
    let [s, b, d] = [("*s,", 100), ("*b,", 100), ("*d,", times)].map(|(it, n)| it.repeat(n));
    format!("s: &s {scalar}\nb: &b [{s}]\nd: &d [{b}]\nc: [{d}]\n")
}

#[test]
fn a_repeated_string_is_one_node() {
    let tree = read(&repeated(&"x".repeat(60), 190), false).unwrap();
    let root = tree.root(0).unwrap();
    assert_eq!(root.descendants().count(), 395);
    let last = (0..3).fold(member(root, "c"), |list, _| list.children().last().unwrap());
    assert_eq!(last.target(), member(root, "s"));
}

#[test]
fn growth_counts_a_string_as_it_reads_and_not_as_it_is_written() {
    let block = |len: usize| format!("|-\n{}{}", " ".repeat(100), "x".repeat(len));
    assert!(read(&repeated(&block(63), 190), false).is_ok());
    let fault = read(&repeated(&block(64), 190), false).unwrap_err();
    assert_eq!(fault.kind, FaultKind::Limit);
    assert_eq!(fault.cause, "aliases grow the file past the limit of 2000000 nodes");
}

#[test]
fn keys_that_are_aliases_share_their_text() {
    let tree = read("- &s name\n- *s : 1\n- *s : 2\n", false).unwrap();
    let members = tree.root(0).unwrap().entries().flat_map(Node::entries);
    let keys: Vec<&str> = members.filter_map(Node::key).collect();
    assert_eq!(keys, ["name", "name"]);
    assert!(std::ptr::eq(keys[0], keys[1]));
}

#[test]
fn a_long_chain_of_merges_is_as_small_as_its_result() {
    let links = (1..3_000).map(|nth| format!("a{nth}: &a{nth} {{<<: *a{}}}\n", nth - 1));
    let tree = read(&format!("a0: &a0 {{k: 1}}\n{}", links.collect::<String>()), false).unwrap();
    let root = tree.root(0).unwrap();
    let Content::Object(members) = member(root, "a2999").content() else { panic!("no object") };
    assert_eq!(Vec::from_iter(members.map(|it| it.1)), [member(member(root, "a0"), "k")]);
}

#[test]
fn merges_within_merges_meet_the_growth_limit() {
    let members: String = (0..2_500).map(|nth| format!("k{nth}: 1,")).collect();
    let text = format!("{}{{{members}}}{}", "{<<: ".repeat(900), "}".repeat(900));
    let fault = read(&text, false).unwrap_err();
    assert_eq!(fault.cause, "merge keys grow the file past the limit of 2000000 nodes");
}

#[test]
fn aliases_count_towards_depth() {
    let nested = |depth: usize, inner: &str| "[".repeat(depth) + inner + &"]".repeat(depth);
    let text = |depth| format!("- &a {}\n- {}\n", nested(500, ""), nested(depth, "*a"));
    assert!(read(&text(499), false).is_ok());
    assert_eq!(read(&text(500), false).unwrap_err().at, text(500).find('*'));
    let merged = format!("- &a {{k: {}}}\n- {}\n", nested(500, ""), nested(499, "{<<: *a}"));
    assert_eq!(read(&merged, false).unwrap_err().at, merged.find('*'));
}
