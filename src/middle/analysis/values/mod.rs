//! The value graph: the whole program in static single assignment form, beside the core tree.
//!
//! A *value* is a number that the program computes. Equal expressions share one, whatever
//! variables it has passed through: that is value numbering. A *cell* is what is known of a value
//! at some point, as an equation over other cells. Each test and each check makes a new cell:
//!
//! ```text
//! i := 0;              c1 = 0
//! while i < n do       c2 = c1 on entry, c4 on the way back
//!                      c3 = c2, where it is less than n
//!   i := i + 1         c4 = c3 + 1
//! ```
//!
//! Here `c2` and `c3` are cells of one value. `ranges` solves the equations, and `inequalities`
//! reasons along them. An array has one cell for all its elements, and a function one for each
//! parameter, for its result, and for each global as it is entered and left.

mod build;
mod control;
mod facts;
mod scope;

use std::collections::VecDeque;

use la_arena::{Arena, ArenaMap, Idx};
use rustc_hash::FxHashMap;

use crate::middle::core_tree::{
    Arithmetic, Comparison, Division, FunctionId, GlobalId, Interval, Logic, NodeId, Slot,
};
pub use build::Callers;

pub type ValueId = Idx<Value>;
pub type CellId = Idx<Cell>;
pub type LoopId = Idx<Loop>;

#[derive(Default)]
pub struct ValueGraph {
    pub values: Arena<Value>,
    pub cells: Arena<Cell>,
    /// A loop comes before those within it.
    pub loops: Arena<Loop>,
    /// Nodes that give no value are missing, as are those of functions that were not followed.
    pub nodes: ArenaMap<NodeId, Evaluation>,
    /// All that is ever stored in each global or array, and its first 0.
    pub globals: ArenaMap<GlobalId, CellId>,
    pub functions: ArenaMap<FunctionId, Interface>,
}

pub struct Value {
    pub origin: Origin,
    /// The latest of the leaves that it is computed from; `None` for a constant.
    pub latest_leaf: Option<ValueId>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Origin {
    Constant(i64),
    Arithmetic(Arithmetic, [ValueId; 2]),
    Divide(Division, [ValueId; 2]),
    Compare(Comparison, [ValueId; 2]),
    IsWithin(ValueId, Interval),
    Logic(Logic, [ValueId; 2]),
    /// The state of the array, which each store renews, and then the indices.
    Element(GlobalId, Box<[ValueId]>),

    // The rest are leaves. Each is a value of its own.
    /// One of several values, by the path that was taken. Its first cell lists them.
    Phi,
    /// What another function has left in a global.
    Inherited(GlobalId),
    /// An input, a parameter, a result, a loop's count, or the state of an array.
    Unknown,
}

pub struct Cell {
    pub value: ValueId,
    pub equation: Equation,
}

pub enum Equation {
    Known(Interval),
    Arithmetic {
        operator: Arithmetic,
        wraps: bool,
        operands: [CellId; 2],
    },
    Divide {
        result: Division,
        wraps: bool,
        operands: [CellId; 2],
    },
    Compare(Comparison, [CellId; 2]),
    IsWithin(CellId, Interval),
    Logic(Logic, [CellId; 2]),
    /// The first cell, where it compares so with the second.
    Tested(Comparison, [CellId; 2]),
    /// The cell, where it lies in the interval.
    Checked(CellId, Interval),
    /// Two cells of the same value.
    Both([CellId; 2]),
    /// Paths meet, and each brings a cell.
    Join(Vec<CellId>),
    /// The head of a loop. The first cell enters it, and the second comes back, if any does.
    Carried(LoopId, Vec<CellId>),
    /// Any value that one of these cells ever has, anywhere in the program.
    AnyOf(Vec<CellId>),
}

#[derive(Clone, Copy)]
pub struct Evaluation {
    /// The node's value.
    pub cell: CellId,
    /// The innermost loop that repeats the node.
    pub inside: Option<LoopId>,
}

pub struct Loop {
    pub node: NodeId,
    pub function: FunctionId,
    pub parent: Option<LoopId>,
    /// Leaves up to this one come from before the loop.
    last_outside: ValueId,
    /// The values that the loop's variables and arrays hold as it starts, with their cells there.
    pub holders: FxHashMap<ValueId, (Slot, CellId)>,
    /// What each variable that the loop changes holds at the head of an iteration.
    pub carried: Vec<(Slot, ValueId)>,
    /// The count of a `for`.
    pub count: Option<CellId>,
}

/// The cells through which a function and its callers meet.
pub struct Interface {
    pub parameters: Vec<CellId>,
    pub result: CellId,
    /// Each global that a call may use, as the function is entered.
    on_entry: Vec<(GlobalId, CellId)>,
    /// Each global that a call may change, as the function is left.
    on_exit: Vec<(GlobalId, CellId)>,
    /// Whether the graph has the function's body. If not, it may store and pass on anything.
    pub is_followed: bool,
}

impl ValueGraph {
    pub fn value_of(&self, node: NodeId) -> Option<ValueId> {
        Some(self.cells[self.cell_of(node)?].value)
    }

    pub fn cell_of(&self, node: NodeId) -> Option<CellId> {
        Some(self.nodes.get(node)?.cell)
    }

    pub fn origin(&self, value: ValueId) -> &Origin {
        &self.values[value].origin
    }

    /// The loops that repeat a node, from the outermost in.
    pub fn loops_around(&self, node: NodeId) -> Vec<LoopId> {
        let innermost = self.nodes.get(node).and_then(|it| it.inside);
        let mut loops =
            Vec::from_iter(std::iter::successors(innermost, |&it| self.loops[it].parent));
        loops.reverse();
        loops
    }

    /// Whether a value that is used in a loop is the same in every iteration.
    pub fn is_invariant(&self, value: ValueId, within: LoopId) -> bool {
        self.values[value].latest_leaf <= Some(self.loops[within].last_outside)
    }

    /// Whether a value, or one of the nearest that it is computed from, passes a test.
    pub fn depends_on(&self, value: ValueId, test: impl Fn(ValueId) -> bool) -> bool {
        const MAX_VALUES: usize = 64;
        let mut pending = VecDeque::from([value]);
        let nearest = std::iter::from_fn(|| {
            pending.pop_front().inspect(|&it| pending.extend(self.origin(it).operands()))
        });
        nearest.take(MAX_VALUES).any(test)
    }

    /// The values that some `Load` may get, be it through a phi. `loads` are all of those nodes.
    pub fn values_read(&self, loads: impl Iterator<Item = NodeId>) -> ArenaMap<ValueId, ()> {
        let mut phis = FxHashMap::default();
        for Cell { value, equation } in self.cells.values() {
            if let Equation::Join(inputs) | Equation::Carried(_, inputs) = equation {
                phis.entry(*value).or_insert(inputs);
            }
        }
        let mut read = ArenaMap::default();
        let mut pending = Vec::from_iter(loads.filter_map(|load| self.value_of(load)));
        while let Some(value) = pending.pop() {
            if read.insert(value, ()).is_none() && *self.origin(value) == Origin::Phi {
                pending.extend(phis[&value].iter().map(|&input| self.cells[input].value));
            }
        }
        read
    }
}

impl Origin {
    pub fn operands(&self) -> &[ValueId] {
        match self {
            Origin::Arithmetic(_, operands)
            | Origin::Divide(_, operands)
            | Origin::Compare(_, operands)
            | Origin::Logic(_, operands) => operands,
            Origin::IsWithin(operand, _) => std::slice::from_ref(operand),
            Origin::Element(_, operands) => operands,
            Origin::Constant(_) | Origin::Phi | Origin::Inherited(_) | Origin::Unknown => &[],
        }
    }
}

impl Equation {
    pub fn inputs(&self) -> &[CellId] {
        match self {
            Equation::Known(_) => &[],
            Equation::IsWithin(input, _) | Equation::Checked(input, _) => {
                std::slice::from_ref(input)
            }
            Equation::Arithmetic { operands, .. }
            | Equation::Divide { operands, .. }
            | Equation::Compare(_, operands)
            | Equation::Logic(_, operands)
            | Equation::Tested(_, operands)
            | Equation::Both(operands) => operands,
            Equation::Join(inputs) | Equation::Carried(_, inputs) | Equation::AnyOf(inputs) => {
                inputs
            }
        }
    }
}
