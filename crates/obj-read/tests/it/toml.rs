//! Files and tables that are large enough to be read in another way than small ones.

use std::sync::Arc;

use obj_path::view::NodeView;
use obj_tree::{Fault, Tree};

fn read(text: &str) -> Result<Tree, Fault> {
    obj_read::read(obj_read::toml::NOTATION, Arc::new(text.into()), 0..text.len(), false)
}

fn members(count: usize) -> String {
    (0..count).map(|nth| format!("k{nth} = [\n  1,\n  {{ a = 2 }},\n]\n")).collect()
}

#[test]
fn a_section_goes_on_through_a_long_file() {
    let tree = read(&format!("[[t]]\n[[t]]\n{}[t.last]\n", members(2_000))).unwrap();
    let tables = tree.root(0).unwrap().children().flat_map(|list| list.children());
    assert_eq!(Vec::from_iter(tables.map(NodeView::len)), [0, 2_001]);
}

#[test]
fn each_member_of_a_large_table_is_defined_once() {
    for nth in 0..20 {
        let text = format!("{}'k{nth}' = 1\n", members(20));
        let fault = read(&text).unwrap_err();
        assert_eq!((fault.at, fault.see), (text.find('\''), text.find(&format!("k{nth} "))));
    }
}

#[test]
fn a_late_error_has_its_place() {
    let text = format!("{}a = ]\n{}", members(1_000), "b = 1\n".repeat(1_000));
    assert_eq!(read(&text).unwrap_err().at, text.find("]\nb"));
}
