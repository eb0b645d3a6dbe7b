use crate::slot::NONE;

/// Notices that a sequence of nodes repeats, in constant space (Brent's method). Adopting a tree
/// into its own prototype can close a loop of prototypes; a search must end all the same.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LoopGuard {
    mark: u32,
    steps: u32,
}

impl LoopGuard {
    pub(crate) const NEW: LoopGuard = LoopGuard { mark: NONE, steps: 0 };

    pub(crate) fn steps(self) -> u32 {
        self.steps
    }

    #[inline]
    pub(crate) fn repeats(&mut self, node: u32) -> bool {
        if node == self.mark {
            return true;
        }
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_power_of_two() {
            self.mark = node;
        }
        false
    }
}
