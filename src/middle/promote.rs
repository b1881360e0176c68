//! This pass keeps the globals that a loop changes in locals while the loop runs.
//!
//! LLVM does so only if every turn stores to the global, since in C another thread might be using
//! it. Our programs have no threads. So `if a[i] > best then best := a[i]` needs no memory and no
//! branch, and may be vectorized:
//!
//! ```text
//! (while … (set @best …))    becomes    (set best @best) (while … (set best …)) (set @best best)
//! ```

use rustc_hash::FxHashMap;

use super::core_tree::{Code, Entry, FunctionId, GlobalId, NodeId, Op, Program, Slot, Variable};
use super::effects::Effects;

/// Larger code has more variables than there are registers, so only the loops inside it are tried.
const MAX_NODES: usize = 2_000;

impl Program {
    pub fn promote_globals(&mut self) -> bool {
        // A script goes on after an error, and would find old values in its globals.
        if matches!(self.entry, Entry::Script(_)) || self.code.globals.is_empty() {
            return false;
        }
        let known_nodes = self.code.nodes.len();
        for function in self.code.function_ids() {
            let nodes: Vec<_> = self.code.descendants(self.code.functions[function].body).collect();
            let mut promoter =
                Promoter { code: &mut self.code, function, locals: Default::default() };
            // Outer loops come first, and leave to the inner ones what they cannot take.
            nodes.into_iter().for_each(|node| promoter.promote_around(node));
        }
        self.code.nodes.len() > known_nodes
    }
}

struct Promoter<'a> {
    code: &'a mut Code,
    function: FunctionId,
    locals: FxHashMap<GlobalId, Slot>,
}

impl Promoter<'_> {
    fn promote_around(&mut self, region: NodeId) {
        let globals = self.candidates(region);
        if globals.is_empty() {
            return;
        }
        let pairs: Vec<_> = globals.iter().map(|&id| (Slot::Global(id), self.local(id))).collect();
        let code = &mut *self.code;
        for node in code.descendants(region).collect::<Vec<_>>() {
            if let Some(slot) = code.nodes[node].op.slot_mut()
                && let Some(&(_, local)) = pairs.iter().find(|(global, _)| global == slot)
            {
                *slot = local;
            }
        }

        let span = code.nodes[region].span.start_point();
        let assign = |code: &mut Code, to, from| {
            let value = code.node(Op::Load(from), span);
            code.node(Op::Store(to, value), span)
        };
        let mut steps: Vec<_> =
            pairs.iter().map(|&(global, local)| assign(code, local, global)).collect();
        steps.push(code.push_down(region));
        steps.extend(pairs.iter().map(|&(global, local)| assign(code, global, local)));
        // This is the value that the loop had.
        steps.push(code.node(Op::Constant(0), span));
        code.nodes[region].op = Op::Sequence(steps.into());
    }

    /// Finds the globals that a loop in `region` changes, and that none of its calls uses.
    fn candidates(&self, region: NodeId) -> Vec<GlobalId> {
        let code = &*self.code;
        let op = &code.nodes[region].op;
        // A jump would pass over the stores at the end. Its block then serves as the region.
        if !(op.is_loop() || matches!(op, Op::Block(..)))
            || code.is_larger(region, MAX_NODES)
            || !code.outward_jumps(region).is_empty()
        {
            return Vec::new();
        }
        let mut globals: Vec<_> = Effects::of(code, region)
            .written
            .into_iter()
            .filter_map(|slot| match slot {
                Slot::Global(id) if code.globals[id].dimensions.is_empty() => Some(id),
                _ => None,
            })
            .collect();
        if globals.is_empty() || !code.contains(region, Op::is_loop) {
            return Vec::new();
        }
        let Some(calls) = Effects::of_calls(code, region) else { return Vec::new() };
        globals.retain(|&id| !calls.used.contains(&Slot::Global(id)));
        globals
    }

    fn local(&mut self, id: GlobalId) -> Slot {
        *self.locals.entry(id).or_insert_with(|| {
            let variable = Variable { span: None, ..self.code.globals[id].clone() };
            self.code.functions[self.function].add_local(variable)
        })
    }
}
