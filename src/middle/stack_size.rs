//! This module bounds the stack that one level of calls needs, whatever the optimizer does.

use la_arena::ArenaMap;

use super::core_tree::{Code, FunctionId, Op, Role};

/// A frame holds at most a spilled value for each node and each variable. The margin is for the
/// callees that get inlined.
const BYTES_PER_VALUE: usize = 16;
/// A frame also holds a return address and the saved registers.
const BYTES_PER_FRAME: usize = 256;
/// A call that finds its function as it runs passes through a dispatcher, which has a frame too.
const FUNCTIONS_PER_LEVEL: usize = 2;

impl Code {
    pub fn stack_bytes_per_level(&self) -> usize {
        // The parts of a split function call each other, so all of them may be on the stack at once.
        let mut totals = ArenaMap::<FunctionId, usize>::default();
        for (id, function) in self.functions.iter() {
            let owner = function.owner().unwrap_or(id);
            *totals.entry(owner).or_default() += self.frame_bytes(id);
        }
        FUNCTIONS_PER_LEVEL * totals.values().max().unwrap_or(&0)
    }

    /// Bounds the frame of a function, with those of the library functions that vanish into it.
    fn frame_bytes(&self, id: FunctionId) -> usize {
        let function = &self.functions[id];
        let nodes = self.descendants(function.body).map(|node| match self.nodes[node].op {
            Op::Call(callee, _) if self.functions[callee].role == Role::Library => {
                self.frame_bytes(callee)
            }
            _ => BYTES_PER_VALUE,
        });
        let variables = function.locals.len() + function.shared.len();
        BYTES_PER_FRAME + BYTES_PER_VALUE * variables + nodes.sum::<usize>()
    }
}
