//! Matching brackets, which takes a stack and so a loop.
//!
//! Most containers hold no other, and masks alone can check those. So a container goes on the stack
//! only when a second one opens inside it. The loop runs for an opening bracket that follows an
//! opening one, and for a closing bracket that follows a closing one.

use fearless_simd::prelude::*;
use obj_path::limits::MAX_DEPTH;

use super::block::{self, last, offsets};
use super::group::{self, Carry, Mask, lanes};
use super::outline::{Noted, Outline, SHORTEST_NOTED};

// A container that opens and closes in one group, and holds no other, is never noted.
const _: () = assert!(SHORTEST_NOTED > group::LEN);

#[derive(Debug, Default)]
pub(super) struct Brackets {
    stack: Vec<Open>,
    after_brace: Carry,
    after_square: Carry,
    /// Whether the top of the stack is an object.
    in_object: Carry,
    last_open: usize,
}

#[derive(Clone, Copy, Debug)]
struct Open {
    noted: Noted,
    is_object: bool,
}

pub(super) struct Nesting<S: Simd> {
    /// The bytes that are directly inside an object.
    pub(super) in_object: Mask<S>,
    pub(super) bad: Mask<S>,
    /// The offset in the group of the root's closing bracket.
    pub(super) end: Option<usize>,
}

impl Brackets {
    /// Starts after the root's opening bracket, which is at `start`.
    #[inline]
    pub(super) fn start(&mut self, start: usize, is_object: bool, outline: &mut Outline) {
        self.stack.clear();
        self.stack.push(Open { noted: outline.open(start), is_object });
        (self.after_brace, self.after_square) = (Carry(0), Carry(0));
        (self.in_object, self.last_open) = (Carry(is_object.into()), start);
    }

    /// Takes the brackets of the group at `at`. Gives `None` if the stack shows an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next<S: Simd>(
        &mut self,
        (opens, closes, braces): (Mask<S>, Mask<S>, Mask<S>),
        at: usize,
        outline: &mut Outline,
    ) -> Option<Nesting<S>> {
        let was_after_open = self.after_brace.0 | self.after_square.0 == 1;
        let others = !(opens | closes);
        let after_brace = self.after_brace.spread(opens & braces, others);
        let after_square = self.after_square.spread(opens & !braces, others);
        let after_open = after_brace | after_square;
        let bad = closes & (after_brace & !braces | after_square & braces);

        let first = group::first(!others);
        if was_after_open & (at + first + 1 - self.last_open >= SHORTEST_NOTED)
            && first < group::LEN
            && first == group::first(closes)
        {
            let noted = outline.open(self.last_open);
            outline.close(noted, at + first + 1);
        }

        let turns = opens & after_open | closes & !after_open;
        let turns = Turns {
            at,
            lanes: lanes(turns),
            bits: turns.to_array(),
            open_lanes: lanes(opens),
            opens: opens.to_array(),
            are_objects: (opens & after_brace | closes & braces).to_array(),
        };
        let mut changes = [0; 8];
        let end = self.follow(&turns, &mut changes, outline)?;
        self.last_open = turns.open_before(8, 0).unwrap_or(self.last_open);
        let on_stack = self.in_object.parity(Mask::load_array(opens.simd, changes));
        Some(Nesting { in_object: after_brace | on_stack & !after_square, bad, end })
    }

    /// Moves the stack, marks the `changes` between objects and arrays on its top, and finds the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn follow(
        &mut self,
        turns: &Turns,
        changes: &mut [u64; 8],
        outline: &mut Outline,
    ) -> Option<Option<usize>> {
        let mut was_object = self.in_object.0 == 1;
        for lane in offsets(turns.lanes).map(|lane| lane % 8) {
            for offset in offsets(turns.bits[lane]) {
                let (bit, offset) = (1 << offset, lane * block::LEN + offset);
                let mut is_object = turns.are_objects[lane] & bit != 0;
                if turns.opens[lane] & bit != 0 {
                    let start = turns.open_before(lane, bit - 1).unwrap_or(self.last_open);
                    self.stack.push(Open { noted: outline.open(start), is_object });
                    if self.stack.len() >= MAX_DEPTH {
                        return None;
                    }
                } else {
                    let open = self.stack.pop().filter(|open| open.is_object == is_object)?;
                    outline.close(open.noted, turns.at + offset + 1);
                    let Some(top) = self.stack.last() else { return Some(Some(offset)) };
                    is_object = top.is_object;
                }
                if is_object != std::mem::replace(&mut was_object, is_object) {
                    changes[lane] |= bit;
                }
            }
        }
        Some(None)
    }
}

/// The brackets of a group that move the stack.
struct Turns {
    at: usize,
    lanes: u64,
    bits: [u64; 8],
    open_lanes: u64,
    opens: [u64; 8],
    /// Those that push or pop an object.
    are_objects: [u64; 8],
}

impl Turns {
    /// The last opening bracket that is among `bits` of `lane`, or in an earlier lane.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_before(&self, lane: usize, bits: u64) -> Option<usize> {
        let (here, earlier) = (self.opens[lane % 8] & bits, self.open_lanes & ((1 << lane) - 1));
        let before = last(earlier | 1) % 8;
        let (lane, opens) =
            std::hint::select_unpredictable(here != 0, (lane, here), (before, self.opens[before]));
        (here | earlier != 0).then(|| self.at + lane * block::LEN + last(opens))
    }
}
