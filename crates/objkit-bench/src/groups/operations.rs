//! The library's operations on a `Value`, as rows that run on any document.

use std::hint::black_box;
use std::ptr;

use anyhow::{Result, ensure};
use jsonptr::PointerBuf;
use objkit::path::Path;
use objkit::transform::Transform;
use objkit::traverse::{Flow, Walk};
use objkit::util::{equals, get, merge};
use serde_json::Value;
use serde_json_path::JsonPath;

use super::by_hand;
use crate::data::any_depth_spec;
use crate::harness::{Peer, Side, Table};
use crate::shapes::with_other_leaves;

const LOOKUPS: usize = 2_000;

/// What a fast path may cost on an input that it does not suit.
const A_TENTH_MORE: f64 = 1.1;

pub(super) struct Operations<'a, 's> {
    pub(super) table: &'a mut Table<'s>,
    /// Put before the name of each row.
    pub(super) prefix: &'a str,
    pub(super) doc: &'a Value,
    /// Whether the targets were set for this document. On others we must only not fall behind.
    pub(super) has_targets: bool,
}

/// Stands for a node in an answer: equal sums of these mean that both sides found the same nodes.
pub(super) fn address(value: &Value) -> usize {
    ptr::from_ref(black_box(value)).addr()
}

fn found(value: Option<&Value>) -> usize {
    value.map_or(0, address)
}

impl Operations<'_, '_> {
    fn race<'a, const N: usize>(
        &mut self,
        row: &str,
        work: &str,
        ours: Side<'a>,
        peers: [Peer<'a>; N],
    ) -> Result<()> {
        self.table.race(&format!("{}{row}", self.prefix), work, ours, peers)
    }

    fn wants(&self, row: &str) -> bool {
        self.table.wants(&format!("{}{row}", self.prefix))
    }

    fn library<'a>(&self, name: &'static str, side: Side<'a>, target: f64) -> Peer<'a> {
        let peer = Peer::new(name, side);
        if self.has_targets { peer.beat_by(target) } else { peer.stay_within(A_TENTH_MORE) }
    }

    /// The paths of leaves that are spread evenly over the document.
    fn sample(&self) -> Vec<Path> {
        let walk = Walk::new();
        let step = walk.over(self.doc).count() / LOOKUPS;
        walk.over(self.doc).paths().step_by(step).take(LOOKUPS).collect()
    }

    pub(super) fn lookups(&mut self) -> Result<()> {
        let doc = self.doc;
        let texts: Vec<_> = self.sample().iter().map(Path::to_pointer).collect();
        let paths = texts.iter().map(|text| Path::parse(text)).collect::<Result<Vec<_>, _>>()?;
        let theirs = texts.iter().map(PointerBuf::parse).collect::<Result<Vec<_>, _>>()?;
        let by_pointer = Side::call(|| sum(&texts, |text| doc.pointer(text)));
        let by_jsonptr = Side::call(|| sum(&theirs, |pointer| pointer.resolve(doc).ok()));

        let ours = Side::call(|| sum(&paths, |path| get(doc, path)));
        let peers = [self.library("jsonptr", by_jsonptr, 2.5)];
        self.race("get", "2,000 lookups by parsed path", ours, peers)?;

        let ours = Side::call(|| sum(&texts, |text| get(doc, text)));
        let peers = [self.library("`Value::pointer`", by_pointer, 3.0)];
        self.race("get-text", "the same, by text", ours, peers)
    }

    /// Beside lookups that always hash, and so have no fast path to lose by.
    pub(super) fn plain_lookups(&mut self) -> Result<()> {
        let doc = self.doc;
        let paths = self.sample();
        let steps: Vec<_> = paths.iter().map(by_hand::steps).collect();
        let ours = Side::call(|| sum(&paths, |path| get(doc, path)));
        let plain = Side::call(|| sum(&steps, |steps| by_hand::get(doc, steps)));
        let peers = [Peer::new("`Value::get`", plain).stay_within(A_TENTH_MORE)];
        self.race("get", "2,000 lookups by parsed path", ours, peers)
    }

    /// We are to take at most `times` as long as recursion.
    pub(super) fn leaves(&mut self, times: f64) -> Result<()> {
        let (doc, walk) = (self.doc, Walk::new());
        let ours = Side::call(|| {
            let mut sum = 0;
            for entry in walk.over(doc) {
                sum += address(entry.value());
            }
            sum
        });
        let recursion = Side::call(|| {
            let mut sum = 0;
            by_hand::leaves(doc, &mut |leaf| sum += address(leaf));
            sum
        });
        let peers = [Peer::new("recursion", recursion).stay_within(times)];
        self.race("leaves", "all leaves, in a `for` loop", ours, peers)
    }

    pub(super) fn walks(&mut self) -> Result<()> {
        self.leaves(1.5)?;
        let (doc, walk) = (self.doc, Walk::new());
        let ours = Side::call(|| {
            let mut sum = 0;
            walk.visit(doc, |pointer, entry| {
                sum += black_box(pointer).len() + address(entry.value());
                Flow::Continue
            });
            sum
        });
        let recursion = Side::call(|| {
            let mut sum = 0;
            by_hand::pointers(doc, &mut String::new(), &mut |pointer, leaf| {
                sum += black_box(pointer).len() + address(leaf);
            });
            sum
        });
        let peers = [Peer::new("recursion", recursion).stay_within(1.3)];
        self.race("pointers", "all leaves with pointers", ours, peers)
    }

    /// `query` is the JSONPath that means the same as `glob`.
    pub(super) fn glob(&mut self, row: &str, glob: &str, query: &str, target: f64) -> Result<()> {
        let doc = self.doc;
        let (walk, query) = (Walk::new().nested(true).glob(glob)?, JsonPath::parse(query)?);
        let ours = Side::call(|| walk.over(doc).values().map(address).sum::<usize>());
        let theirs = Side::call(|| query.query(doc).into_iter().map(address).sum::<usize>());
        let peers = [self.library("serde_json_path", theirs, target)];
        self.race(row, &format!("glob `{glob}`"), ours, peers)
    }

    /// `twin` equals the document, and `what` says how it was made.
    pub(super) fn equality(&mut self, twin: &Value, what: &str) -> Result<()> {
        let doc = self.doc;
        ensure!(doc == twin, "{what} is not equal to the document");
        let ours = Side::call(|| equals(doc, black_box(twin)));
        let peers = [self.library("`==`", Side::call(|| doc == black_box(twin)), 2.0)];
        self.race("equals", &format!("equality with {what}"), ours, peers)
    }

    pub(super) fn merge_into(&mut self, row: &str, target: &Value, what: &str) -> Result<()> {
        let doc = self.doc;
        let ours = Side::edit(target, |target| merge(target, doc));
        let theirs = Side::edit(target, |target| json_patch::merge(target, doc));
        let peers = [self.library("`json_patch::merge`", theirs, 2.0)];
        self.race(row, &format!("merge into {what}"), ours, peers)
    }

    /// Unlike a merge into a clone, this leaves nothing that a merge could skip.
    pub(super) fn merge_over_changes(&mut self) -> Result<()> {
        if !self.wants("merge-changed") {
            return Ok(());
        }
        self.merge_into("merge-changed", &with_other_leaves(self.doc), "a copy with other leaves")
    }

    pub(super) fn transform(&mut self, key: &str) -> Result<()> {
        let (doc, transform) = (self.doc, Transform::from_json(any_depth_spec(key))?);
        let ours = Side::staged(
            || doc.clone(),
            |copy| Ok(transform.apply(copy)?),
            |copy, ()| Ok(copy.to_string().into()),
        );
        let peers =
            [Peer::new("by hand", Side::edit(doc, |copy| by_hand::remove_everywhere(copy, key)))];
        let peers = peers.map(|peer| peer.stay_within(1.3));
        self.race("transform", "remove a key at any depth", ours, peers)
    }
}

fn sum<'v, P>(paths: &[P], get: impl Fn(&P) -> Option<&'v Value>) -> usize {
    paths.iter().map(|path| found(get(path))).sum()
}
