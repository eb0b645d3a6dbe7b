//! Matching brackets, which takes a stack and so a loop.
//!
//! Most containers hold no other, and masks alone can check those. So a container goes on the stack
//! only when a second one opens inside it. The loop runs for an opening bracket that follows an
//! opening one, and for a closing bracket that follows a closing one.

use obj_path::limits::MAX_DEPTH;

use super::block::{Carry, LEN, last, lowest, offsets};
use crate::check::{Noted, Outline, SHORTEST_NOTED};

#[derive(Clone, Copy, Debug)]
pub(super) struct Open {
    noted: Noted,
    is_object: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Brackets {
    after_brace: Carry,
    after_square: Carry,
    last_open: usize,
    /// All ones if the top of the stack is an object.
    in_object: u64,
}

/// The brackets of a block that are outside strings.
pub(super) struct Found {
    pub(super) opens: u64,
    pub(super) closes: u64,
    pub(super) braces: u64,
}

pub(super) struct Nesting {
    /// The bytes that are directly inside an object.
    pub(super) in_object: u64,
    pub(super) bad: u64,
    /// The root's closing bracket, or 0.
    pub(super) end: u64,
}

impl Brackets {
    /// The state after the root's opening bracket, which is at `start`.
    pub(super) fn new(
        start: usize,
        is_object: bool,
        stack: &mut Vec<Open>,
        outline: &mut Outline,
    ) -> Self {
        stack.clear();
        stack.push(Open { noted: outline.open(start), is_object });
        Brackets { in_object: all_if(is_object), ..Brackets::default() }
    }

    #[inline(always)]
    pub(super) fn next(
        &mut self,
        Found { opens, closes, braces }: Found,
        at: usize,
        stack: &mut Vec<Open>,
        outline: &mut Outline,
    ) -> Nesting {
        let others = !(opens | closes);
        let after_brace = self.after_brace.spread(opens & braces, others);
        let after_square = self.after_square.spread(opens & !braces, others);
        let after_open = after_brace | after_square;
        let mut bad = closes & (after_brace & !braces | after_square & braces);

        let first = lowest(!others) & closes & after_open;
        if (first != 0) & (at + LEN - self.last_open >= SHORTEST_NOTED) {
            let noted = outline.open(self.last_open);
            outline.close(noted, at + last(first) + 1);
        }

        let (mut on_stack, mut end) = (self.in_object, 0);
        for offset in offsets(opens & after_open | closes & !after_open) {
            let bit = 1 << offset;
            if opens & bit != 0 {
                let earlier = opens & (bit - 1);
                let start = if earlier == 0 { self.last_open } else { at + last(earlier) };
                let is_object = after_brace & bit != 0;
                stack.push(Open { noted: outline.open(start), is_object });
                bad |= bit & all_if(stack.len() >= MAX_DEPTH);
            } else if let Some(open) = stack.pop() {
                bad |= bit & (braces ^ all_if(open.is_object));
                outline.close(open.noted, at + offset + 1);
            }
            let Some(top) = stack.last() else {
                end = bit;
                break;
            };
            self.in_object = all_if(top.is_object);
            on_stack = on_stack & (bit - 1) | self.in_object & !(bit - 1);
        }
        self.last_open = if opens == 0 { self.last_open } else { at + last(opens) };
        Nesting { in_object: after_brace | on_stack & !after_square, bad, end }
    }
}

#[inline]
fn all_if(condition: bool) -> u64 {
    u64::from(condition).wrapping_neg()
}
