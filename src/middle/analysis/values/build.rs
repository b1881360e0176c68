//! Builds the value graph, by one walk over each function in the order in which it runs.

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use super::scope::{Key, Mark, Path, Scope};
use super::{
    Cell, CellId, Equation, Evaluation, Interface, LoopId, Origin, Value, ValueGraph, ValueId,
};
use crate::middle::analysis::call_graph::CallGraph;
use crate::middle::analysis::cost::MAX_FOLLOWED;
use crate::middle::analysis::effects::Variables;
use crate::middle::core_tree::{
    Arithmetic, Code, Comparison, Entry, FunctionId, GlobalId, Interval, LabelId, NodeId,
    OnOverflow, Op, Reading, Role, Slot, Type,
};

/// Who may call the program's functions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Callers {
    /// Those that the program calls get no other calls.
    Program,
    /// A debugger or other code may call each one, with any arguments.
    Anyone,
}

pub(super) struct Builder<'a> {
    pub code: &'a Code,
    pub calls: &'a CallGraph,
    pub graph: ValueGraph,
    numbers: FxHashMap<Origin, ValueId>,
    /// For a phi that may be a condition, each input with the path that brings it.
    pub choices: FxHashMap<ValueId, Vec<(CellId, Path)>>,
    pub function: FunctionId,
    pub scope: Scope,
    pub inside: Option<LoopId>,
    /// Where each block around the current node began, and the paths that have left it so far.
    pub blocks: FxHashMap<LabelId, (Mark, Vec<Path>)>,
}

impl ValueGraph {
    pub fn of(code: &Code, entry: &Entry, calls: &CallGraph, callers: Callers) -> ValueGraph {
        let (graph, numbers, choices, scope, blocks) = Default::default();
        let function = entry.function();
        let mut builder =
            Builder { code, calls, graph, numbers, choices, function, scope, inside: None, blocks };
        for (id, _) in code.globals.iter() {
            let zero = builder.constant(0);
            let stored = builder.summary(vec![zero]);
            builder.graph.globals.insert(id, stored);
        }
        // A script's evaluator is called again and again, but `main` starts with all globals at 0.
        let main = matches!(entry, Entry::Function { .. }).then_some(function);
        calls.top_down().for_each(|id| builder.declare(id, main == Some(id)));

        let mut is_called = ArenaMap::from_iter(main.map(|main| (main, ())));
        let mut is_reached = ArenaMap::from_iter([(function, ())]);
        for component in calls.components().rev() {
            if component.iter().any(|&id| is_reached.contains_idx(id)) {
                for callee in component.iter().flat_map(|&id| calls[id].callees()) {
                    is_called.insert(callee, ());
                    is_reached.insert(callee, ());
                }
            }
        }
        for id in calls.top_down() {
            let is_exported =
                callers == Callers::Anyone && code.functions[id].role == Role::Defined;
            if is_exported || !is_called.contains_idx(id) {
                builder.call_from_anywhere(id);
            }
            builder.function = id;
            builder.scope = Scope::default();
            match builder.graph.functions[id].is_followed {
                true => builder.follow(main == Some(id)),
                false => builder.assume_the_worst(),
            }
        }
        builder.graph
    }
}

impl Builder<'_> {
    fn declare(&mut self, id: FunctionId, is_main: bool) {
        let (code, calls) = (self.code, self.calls);
        let (summary, function) = (&calls[id], &code.functions[id]);
        let mut for_scalars = |globals: &mut dyn Iterator<Item = GlobalId>| {
            let scalars = globals.filter(|&it| !code.globals[it].is_array());
            Vec::from_iter(scalars.map(|global| (global, self.summary(Vec::new()))))
        };
        let (reads, writes) = (&summary.effects.reads, &summary.effects.writes);
        let is_listed = |id: FunctionId| calls[id].effects.is_listed();
        let (on_entry, on_exit) = if is_listed(id) {
            let only_read = reads.globals().filter(|&it| !writes.contains(Slot::Global(it)));
            (
                for_scalars(&mut writes.globals().chain(only_read)),
                for_scalars(&mut writes.globals()),
            )
        } else {
            Default::default()
        };
        let interface = Interface {
            parameters: (0..function.parameters).map(|_| self.summary(Vec::new())).collect(),
            result: self.summary(Vec::new()),
            on_entry,
            on_exit,
            is_followed: summary.cost <= MAX_FOLLOWED
                && (is_main || is_listed(id))
                && summary.callees().all(is_listed),
        };
        self.graph.functions.insert(id, interface);
    }

    /// Notes a call with any arguments, at any moment.
    fn call_from_anywhere(&mut self, id: FunctionId) {
        let parameters = self.graph.functions[id].parameters.clone();
        for (parameter, local) in parameters.into_iter().zip(&self.code.functions[id].locals) {
            let any = self.any(local.ty);
            self.flow(any, parameter);
        }
        for (global, entry) in self.graph.functions[id].on_entry.clone() {
            self.flow(self.graph.globals[global], entry);
        }
    }

    /// Stands in for a function that is too large to follow.
    fn assume_the_worst(&mut self) {
        let (code, summary) = (self.code, &self.calls[self.function]);
        for global in summary.own_effects.writes.globals() {
            let any = self.any(code.globals[global].ty);
            self.flow(any, self.graph.globals[global]);
        }
        let mut callees = Vec::from_iter(summary.callees());
        callees.sort();
        callees.dedup();
        callees.into_iter().for_each(|callee| self.call_from_anywhere(callee));
        for (global, exit) in self.graph.functions[self.function].on_exit.clone() {
            self.flow(self.graph.globals[global], exit);
        }
        let result = self.any(code.functions[self.function].result.unwrap_or(Type::Integer));
        self.flow(result, self.graph.functions[self.function].result);
    }

    fn follow(&mut self, is_main: bool) {
        let (code, id) = (self.code, self.function);
        let zero = self.constant(0);
        for index in 0..code.functions[id].locals.len() {
            let parameter = self.graph.functions[id].parameters.get(index).copied();
            let start = parameter.map_or(zero, |it| self.one_of(Origin::Unknown, it));
            self.scope.set(Key::Variable(Slot::Local(index as u32)), start);
        }
        let own = &self.calls[id].own_effects;
        [&own.reads, &own.writes].into_iter().for_each(|it| self.renew_arrays(it));
        if is_main {
            let scalars = code.globals.iter().filter(|(_, global)| !global.is_array());
            scalars.for_each(|(id, _)| self.scope.set(Key::Variable(Slot::Global(id)), zero));
        } else {
            self.inherit(self.graph.functions[id].on_entry.clone());
        }
        if let Some(result) = self.evaluate(code.functions[id].body) {
            self.flow(result, self.graph.functions[id].result);
            self.hand_over(self.graph.functions[id].on_exit.clone());
        }
    }

    /// Gives the node's value, or `None` if it always ends in an error or a jump.
    pub fn evaluate(&mut self, node: NodeId) -> Option<CellId> {
        let op = self.code.op(node);
        let cell = match *op {
            Op::If(operands) => self.conditional(operands)?,
            Op::Switch(ref choices, ref operands) => self.switch(choices, operands)?,
            Op::While(_) | Op::Repeat(_) | Op::For(..) | Op::Loop(_) => self.any_loop(node)?,
            Op::Block(label, body) => self.block(label, body)?,
            Op::Leave(label) => return self.leave(label),
            _ => {
                let operands = op.operands().iter().map(|&operand| self.evaluate(operand));
                // A later operand may have taught something about an earlier one.
                let operands = Option::<Vec<_>>::from_iter(operands)?;
                let operands = Vec::from_iter(operands.into_iter().map(|it| self.latest(it)));
                self.operation(op, &operands)?
            }
        };
        self.graph.nodes.insert(node, Evaluation { cell, inside: self.inside });
        Some(cell)
    }

    fn operation(&mut self, op: &Op, operands: &[CellId]) -> Option<CellId> {
        let values = Vec::from_iter(operands.iter().map(|&it| self.value(it)));
        let pair = || [values[0], values[1]];
        let cells = || [operands[0], operands[1]];
        Some(match *op {
            Op::Constant(value) => self.constant(value),
            Op::Load(slot) => self.variable(slot),
            Op::Store(slot, _) => {
                self.assign(slot, operands[0]);
                operands[0]
            }
            Op::LoadElement(array, _) => {
                self.note_access(array, operands);
                let state = self.value(self.variable(Slot::Global(array)));
                let origin = Origin::Element(array, [&[state], &values[..]].concat().into());
                let element = self.one_of(origin, self.graph.globals[array]);
                match self.code.globals[array].narrowed {
                    Some(storage) => self.confine(element, storage.values()),
                    None => element,
                }
            }
            Op::StoreElement(array, _) => {
                self.note_access(array, operands);
                let stored = self.latest(operands[operands.len() - 1]);
                self.flow(stored, self.graph.globals[array]);
                self.renew(array);
                stored
            }
            Op::Arithmetic(operator, on_overflow, _) => {
                let mut pair = pair();
                if operator != Arithmetic::Subtract {
                    pair.sort();
                }
                let (wraps, operands) = (on_overflow == OnOverflow::Wrap, cells());
                let equation = Equation::Arithmetic { operator, wraps, operands };
                self.compute(Origin::Arithmetic(operator, pair), equation)
            }
            Op::Divide { result, overflow, .. } => {
                self.assume(operands[1], true)?;
                let (wraps, operands) = (overflow == OnOverflow::Wrap, cells());
                let equation = Equation::Divide { result, wraps, operands };
                self.compute(Origin::Divide(result, pair()), equation)
            }
            Op::Compare(how, _) => {
                self.compute(Origin::Compare(how, pair()), Equation::Compare(how, cells()))
            }
            Op::Not(_) => {
                let zero = self.constant(0);
                let compare = Op::Compare(Comparison::Equal, [op.operands()[0]; 2]);
                return self.operation(&compare, &[operands[0], zero]);
            }
            Op::Logic(logic, _) => {
                self.compute(Origin::Logic(logic, pair()), Equation::Logic(logic, cells()))
            }
            Op::IsWithin(_, bounds) => {
                let origin = Origin::IsWithin(values[0], bounds.into());
                self.compute(origin, Equation::IsWithin(operands[0], bounds.into()))
            }
            Op::Select(_) => return self.select(operands),
            Op::Call(callee, _) => self.call(callee, operands),
            Op::Input(Reading::Byte, _) => self.any(Type::Character),
            Op::Input(Reading::AtEnd, _) => self.any(Type::Boolean),
            Op::Input(..) | Op::Deliver(_) | Op::Unsigned(..) => self.any(Type::Integer),
            Op::Fail(_) => return None,
            Op::Require(..) => {
                self.assume(operands[0], true)?;
                self.latest(operands[0])
            }
            Op::Within { bounds, .. } => self.confine(operands[0], bounds.into()),
            // These pass on their last operand, or 0.
            Op::Sequence(_)
            | Op::Inlined(..)
            | Op::Narrowed(..)
            | Op::Output(..)
            | Op::Write(_) => operands.last().copied().unwrap_or_else(|| self.constant(0)),
            Op::If(_) | Op::Switch(..) | Op::Block(..) | Op::Leave(_) => unreachable!("it jumps"),
            Op::While(_) | Op::Repeat(_) | Op::For(..) | Op::Loop(_) => unreachable!("it loops"),
        })
    }

    /// An index is in bounds, whether a check or a proof has seen to that.
    fn note_access(&mut self, array: GlobalId, indices: &[CellId]) {
        for (&index, &bounds) in indices.iter().zip(&self.code.globals[array].dimensions) {
            self.confine(index, bounds.into());
        }
    }

    fn call(&mut self, callee: FunctionId, arguments: &[CellId]) -> CellId {
        let Interface { parameters, result, on_entry, on_exit, .. } = &self.graph.functions[callee];
        let (result, on_entry, on_exit) = (*result, on_entry.clone(), on_exit.clone());
        for (parameter, &argument) in parameters.clone().into_iter().zip(arguments) {
            self.flow(argument, parameter);
        }
        self.hand_over(on_entry);
        self.inherit(on_exit);
        self.renew_arrays(&self.calls[callee].effects.writes);
        match self.code.functions[callee].result {
            Some(_) => self.one_of(Origin::Unknown, result),
            None => self.constant(0),
        }
    }

    /// Lets the values that these globals now hold flow to another function.
    fn hand_over(&mut self, globals: Vec<(GlobalId, CellId)>) {
        for (global, summary) in globals {
            self.flow(self.variable(Slot::Global(global)), summary);
        }
    }

    /// The opposite: the globals now hold what another function has handed over.
    fn inherit(&mut self, globals: Vec<(GlobalId, CellId)>) {
        for (global, summary) in globals {
            let cell = self.one_of(Origin::Inherited(global), summary);
            self.scope.set(Key::Variable(Slot::Global(global)), cell);
        }
    }

    fn renew_arrays(&mut self, variables: &Variables) {
        let code = self.code;
        variables.globals().filter(|&it| code.globals[it].is_array()).for_each(|it| self.renew(it));
    }

    /// Gives an array a new state, so that no earlier load of an element stands for a later one.
    pub fn renew(&mut self, array: GlobalId) {
        let state = self.compute(Origin::Unknown, Equation::Known(Interval::EMPTY));
        self.scope.set(Key::Variable(Slot::Global(array)), state);
    }

    pub fn assign(&mut self, slot: Slot, cell: CellId) {
        self.scope.set(Key::Variable(slot), cell);
        if let Slot::Global(global) = slot {
            self.flow(cell, self.graph.globals[global]);
        }
    }

    pub fn variable(&self, slot: Slot) -> CellId {
        self.latest(self.scope.get(Key::Variable(slot)).expect("every variable has a value"))
    }

    /// The cell that says most about the value of `cell` here.
    pub fn latest(&self, cell: CellId) -> CellId {
        self.scope.get(Key::Value(self.value(cell))).unwrap_or(cell)
    }

    pub fn constant(&mut self, number: i64) -> CellId {
        let value = self.number(Origin::Constant(number));
        let known = self.scope.get(Key::Value(value));
        known.unwrap_or_else(|| self.add(value, Equation::Known(Interval::only(number))))
    }

    pub fn any(&mut self, ty: Type) -> CellId {
        self.compute(Origin::Unknown, Equation::Known(self.code.values_of(ty)))
    }

    fn one_of(&mut self, origin: Origin, summary: CellId) -> CellId {
        self.compute(origin, Equation::AnyOf(vec![summary]))
    }

    /// A cell that others will flow into.
    fn summary(&mut self, inputs: Vec<CellId>) -> CellId {
        let value = self.number(Origin::Unknown);
        self.cell(value, Equation::AnyOf(inputs))
    }

    /// Adds an input to a summary or to the head of a loop.
    pub fn flow(&mut self, from: CellId, into: CellId) {
        match &mut self.graph.cells[into].equation {
            Equation::AnyOf(inputs) | Equation::Carried(_, inputs) => inputs.push(from),
            _ => unreachable!("the other cells have all their inputs from the start"),
        }
    }

    /// Adds a cell for a value. If that was computed before, what was learnt of it still holds.
    pub fn compute(&mut self, origin: Origin, equation: Equation) -> CellId {
        let value = self.number(origin);
        let cell = self.cell(value, equation);
        self.learn(cell)
    }

    /// Adds what `cell` says to what is known of its value.
    pub fn learn(&mut self, cell: CellId) -> CellId {
        let value = self.value(cell);
        match self.scope.get(Key::Value(value)) {
            Some(known) => self.add(value, Equation::Both([known, cell])),
            None => {
                self.scope.set(Key::Value(value), cell);
                cell
            }
        }
    }

    pub fn cell(&mut self, value: ValueId, equation: Equation) -> CellId {
        self.graph.cells.alloc(Cell { value, equation })
    }

    pub fn value(&self, cell: CellId) -> ValueId {
        self.graph.cells[cell].value
    }

    /// Makes a new cell the latest of its value.
    pub fn add(&mut self, value: ValueId, equation: Equation) -> CellId {
        let cell = self.cell(value, equation);
        self.scope.set(Key::Value(value), cell);
        cell
    }

    pub fn number(&mut self, origin: Origin) -> ValueId {
        let values = &mut self.graph.values;
        if let Origin::Phi | Origin::Inherited(_) | Origin::Unknown = origin {
            let leaf = values.alloc(Value { origin, latest_leaf: None });
            values[leaf].latest_leaf = Some(leaf);
            return leaf;
        }
        *self.numbers.entry(origin).or_insert_with_key(|origin| {
            let latest_leaf =
                origin.operands().iter().filter_map(|&it| values[it].latest_leaf).max();
            values.alloc(Value { origin: origin.clone(), latest_leaf })
        })
    }
}
