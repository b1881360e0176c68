//! The innermost loops of a function's assembly.

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Flow, Function, Line, Place};
use crate::base::loops;

pub struct Loop {
    /// One way round the loop. At a branch it falls through, as the likelier way is laid out to.
    pub path: Vec<Line>,
    pub has_other_paths: bool,
    /// The place of the jump that closes the loop, which is that of the source's loop.
    pub place: Option<Place>,
}

pub fn innermost_loops(function: &Function) -> Vec<Loop> {
    let code = Vec::from_iter(function.lines.chunk_by(are_in_one_block));
    let successors = successors(&code);
    let mut cfg = DiGraph::new();
    (0..code.len()).for_each(|block| _ = cfg.add_node(block));
    for (from, to) in successors.iter().enumerate() {
        to.iter().for_each(|&to| _ = cfg.add_edge(NodeIndex::new(from), NodeIndex::new(to), ()));
    }
    let found = loops::innermost(&cfg);
    let mut headers = FxHashSet::default();
    let distinct = found.iter().filter(|it| headers.insert(it.header));
    let described = distinct.map(|loops::Loop { header, latch, blocks }| {
        let next = |block: &usize| {
            let within = successors[*block].iter().find(|it| *it != header && blocks.contains(it));
            within.copied().filter(|_| block != latch)
        };
        let path = Vec::from_iter(std::iter::successors(Some(*header), next).take(blocks.len()));
        // The layout may put the test anywhere, and close the loop by falling through.
        let is_way_out = |block: &usize| !blocks.contains(block) && !is_error(code[*block]);
        let is_exit = |block: &usize| successors[*block].iter().any(is_way_out);
        let test = path.iter().copied().rfind(is_exit).unwrap_or(*latch);
        let shares_header = found.iter().filter(|it| it.header == *header).count() > 1;
        Loop {
            has_other_paths: path.len() < blocks.len() || shares_header,
            place: code[test].iter().rev().find_map(Line::place),
            path: path.into_iter().flat_map(|block| code[block]).cloned().collect(),
        }
    });
    described.collect()
}

fn is_error(block: &[Line]) -> bool {
    block.iter().any(|line| line.text().contains("tiny_fail") || line.text().contains("Lmessage"))
}

/// A basic block starts at a label, or after a jump.
fn are_in_one_block(last: &Line, next: &Line) -> bool {
    matches!(Flow::of(last.text()), Flow::Next | Flow::Call(_)) && !matches!(next, Line::Label(_))
}

/// For each block, those that may come next. The one that it falls into is first.
fn successors(blocks: &[&[Line]]) -> Vec<Vec<usize>> {
    let starts = blocks.iter().map(|block| block[0].text().strip_suffix(':'));
    let labels = FxHashMap::from_iter(starts.enumerate().filter_map(|(at, it)| Some((it?, at))));
    let flows = Vec::from_iter(blocks.iter().map(|block| Flow::of(block[block.len() - 1].text())));
    // A label that no jump names is in a jump table.
    let mut in_tables = labels.clone();
    for flow in &flows {
        if let Flow::Branch(label) | Flow::Jump(label) = flow {
            in_tables.remove(label);
        }
    }
    let of_block = |(index, flow): (usize, &Flow)| {
        let next = Some(index + 1).filter(|&next| next < blocks.len());
        match flow {
            Flow::Next | Flow::Call(_) => Vec::from_iter(next),
            Flow::Branch(label) => next.into_iter().chain(labels.get(label).copied()).collect(),
            Flow::Jump(label) => Vec::from_iter(labels.get(label).copied()),
            Flow::Indirect => in_tables.values().copied().collect(),
            Flow::Stop => Vec::new(),
        }
    };
    flows.iter().enumerate().map(of_block).collect()
}
