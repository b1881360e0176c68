//! This module assigns a program's functions to pieces, each of which becomes one LLVM module.
//!
//! The pieces depend on the program alone, so the output is the same for any number of threads.

use std::collections::VecDeque;

use la_arena::ArenaMap;
use rustc_hash::FxHashSet;

use crate::middle::core_tree::{
    Code, Frame, Function, FunctionId, GlobalId, Op, Program, Role, Slot,
};

/// A function of at most this many nodes is copied to its callers' pieces, to be inlined there.
const MAX_COPIED_NODES: usize = 100;
/// LLVM inlines any function that has only one call, and optimizes the result again. Along a chain
/// of such functions that takes cubic time, so a chain is broken after this many.
const MAX_INLINED_CHAIN: usize = 32;

pub struct Partition {
    /// This is set if functions may have been cut into parts. There may still be only one piece.
    pub is_large: bool,
    /// This is set if the program has a run of arithmetic that is too long for the SLP vectorizer.
    pub has_long_block: bool,
    /// These functions break long chains of calls.
    pub never_inlined: FxHashSet<FunctionId>,
    /// The first piece holds the program's entry.
    pub pieces: Vec<Piece>,
    pub functions: ArenaMap<FunctionId, Visibility>,
    pub globals: ArenaMap<GlobalId, Visibility>,
}

#[derive(Default)]
pub struct Piece {
    pub functions: Vec<FunctionId>,
    /// These functions belong to other pieces, but the optimizer may inline their bodies here.
    pub copies: Vec<FunctionId>,
    pub globals: Vec<GlobalId>,
    /// This is set if the piece holds only code that runs once or a few times, and the program is large.
    pub runs_once: bool,
}

/// This says who needs to see a function or a global.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    OwnPiece,
    OtherPieces,
    /// The program never calls the function, but a reader of the output will look for it.
    Reader,
}

struct Summary {
    nodes: usize,
    callees: Vec<FunctionId>,
    globals: Vec<GlobalId>,
}

type Summaries = ArenaMap<FunctionId, Summary>;

impl Partition {
    pub fn whole(program: &Program) -> Partition {
        let piece = Piece { functions: program.code.function_ids(), ..Piece::default() };
        Partition::of(vec![piece], program, &summarize(&program.code))
    }

    /// Makes pieces of about `limit` nodes. Functions that are neighbours in the source stay
    /// together.
    pub fn in_pieces(
        program: &Program,
        limit: usize,
        run_once: &FxHashSet<FunctionId>,
    ) -> Partition {
        let summaries = summarize(&program.code);
        let entry = program.entry.function();
        let mut pieces: Vec<Piece> = Vec::new();
        // Two pieces are filled at a time: one with code that runs once, and one with the rest.
        // Each entry holds the index of the piece and its number of nodes so far.
        let mut open = [None, None];
        let mut order: Vec<_> = summaries.iter().map(|(id, _)| id).collect();
        order.sort_by_key(|&id| (id != entry, program.code.functions[id].span.start));
        // A smaller program would have all its routines optimized, so as many nodes of them still are.
        let mut allowance = limit;
        for id in order {
            let nodes = summaries[id].nodes;
            let mut runs_once = run_once.contains(&id);
            let owner = &program.code.functions[program.code.functions[id].owner().unwrap_or(id)];
            if runs_once && owner.role == Role::Defined && allowance > 0 {
                allowance = allowance.saturating_sub(nodes);
                runs_once = false;
            }
            let filling = &mut open[usize::from(runs_once)];
            filling.take_if(|&mut (_, filled)| filled + nodes > limit);
            let (index, filled) = filling.get_or_insert_with(|| {
                pieces.push(Piece { runs_once, ..Piece::default() });
                (pieces.len() - 1, 0)
            });
            *filled += nodes;
            pieces[*index].functions.push(id);
        }
        for piece in pieces.iter_mut().filter(|piece| !piece.runs_once) {
            piece.copies = worth_copying(&piece.functions, &program.code, &summaries, limit);
        }
        Partition { is_large: true, ..Partition::of(pieces, program, &summaries) }
    }

    /// Gives each global to the first piece that uses it, and finds what other pieces must be able
    /// to see.
    fn of(mut pieces: Vec<Piece>, program: &Program, summaries: &Summaries) -> Partition {
        let distances = distances_from(program.entry.function(), summaries);
        let visibility = |id| match distances.get(id) {
            Some(_) => Visibility::OwnPiece,
            None => Visibility::Reader,
        };
        let mut functions: ArenaMap<_, _> =
            summaries.iter().map(|(id, _)| (id, visibility(id))).collect();
        let mut globals = ArenaMap::default();
        let mut homes = ArenaMap::default();
        for (index, piece) in pieces.iter().enumerate() {
            let own: FxHashSet<_> = piece.functions.iter().collect();
            for summary in piece.functions.iter().chain(&piece.copies).map(|&id| &summaries[id]) {
                for &callee in summary.callees.iter().filter(|callee| !own.contains(callee)) {
                    functions[callee] = Visibility::OtherPieces;
                }
                for &global in &summary.globals {
                    if *homes.entry(global).or_insert(index) != index {
                        globals.insert(global, Visibility::OtherPieces);
                    }
                }
            }
        }
        for (global, _) in program.code.globals.iter() {
            globals.entry(global).or_insert(Visibility::OwnPiece);
            pieces[homes.get(global).copied().unwrap_or(0)].globals.push(global);
        }
        Partition {
            is_large: false,
            has_long_block: false,
            never_inlined: chain_breakers(&distances),
            pieces,
            functions,
            globals,
        }
    }
}

fn summarize(code: &Code) -> Summaries {
    let summary = |function: &Function| {
        let mut summary = Summary { nodes: 0, callees: vec![], globals: vec![] };
        for op in code.descendants(function.body).map(|node| &code.nodes[node].op) {
            summary.nodes += 1;
            match (op, op.slot()) {
                (&Op::Call(callee, _), _) => summary.callees.push(callee),
                (_, Some(Slot::Global(global))) => summary.globals.push(global),
                _ => {}
            }
        }
        summary
    };
    code.functions.iter().map(|(id, function)| (id, summary(function))).collect()
}

/// Gives the least number of calls that lead to each function, for those that can be reached.
fn distances_from(entry: FunctionId, summaries: &Summaries) -> ArenaMap<FunctionId, usize> {
    let mut distances = ArenaMap::default();
    let mut waiting = VecDeque::from([(entry, 0)]);
    while let Some((function, calls)) = waiting.pop_front() {
        if !distances.contains_idx(function) {
            distances.insert(function, calls);
            waiting.extend(summaries[function].callees.iter().map(|&callee| (callee, calls + 1)));
        }
    }
    distances
}

fn chain_breakers(distances: &ArenaMap<FunctionId, usize>) -> FxHashSet<FunctionId> {
    let ends_a_chain = |calls: usize| calls > 0 && calls.is_multiple_of(MAX_INLINED_CHAIN);
    distances.iter().filter(|&(_, &calls)| ends_a_chain(calls)).map(|(id, _)| id).collect()
}

/// Returns the small functions that `own` calls, directly or not. The nearest are taken first,
/// until they add up to a quarter of a piece.
fn worth_copying(
    own: &[FunctionId],
    code: &Code,
    summaries: &Summaries,
    limit: usize,
) -> Vec<FunctionId> {
    let mut seen: FxHashSet<_> = own.iter().copied().collect();
    let mut callers = own.to_vec();
    let mut next = 0;
    let mut room = limit / 4;
    while let Some(&caller) = callers.get(next) {
        next += 1;
        for &callee in &summaries[caller].callees {
            let nodes = summaries[callee].nodes;
            let function = &code.functions[callee];
            let is_inlinable = function.frame == Frame::None && function.role != Role::TopLevel;
            if is_inlinable && nodes <= MAX_COPIED_NODES.min(room) && seen.insert(callee) {
                room -= nodes;
                callers.push(callee);
            }
        }
    }
    callers.split_off(own.len())
}
