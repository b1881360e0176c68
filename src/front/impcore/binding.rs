//! Binding analysis finds what each name can stand for while a piece of code runs.
//!
//! Names bind late, but definitions come in a known order. So each function has a period in which
//! it can run, and within that period nearly every name has just one meaning.

use la_arena::ArenaMap;

use super::ast::{ExprId, ExprKind, FunctionId, Syntax};
use super::basis::{self, Callee};
use super::timeline::{Bind, Step, Time};
use crate::front::common::names::Name;

const NEVER: Time = Time::MAX;

pub struct Bindings {
    /// For each name, the functions that it stands for in turn.
    histories: Vec<Vec<Version>>,
    /// For each name, the step from which it is a global.
    globals: Vec<Global>,
    /// For each function, the names that its body calls.
    calls: ArenaMap<FunctionId, Vec<Name>>,
    periods: ArenaMap<FunctionId, Period>,
}

/// A period runs from the first to the last step in which some code can run.
#[derive(Clone, Copy, Debug)]
pub struct Period {
    pub first: Time,
    pub last: Time,
    /// If no step reaches a function, its period is the last step before it is redefined, or else
    /// the end of the program.
    pub is_reached: bool,
}

/// A resolution says what a function's name stands for throughout a period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    Undefined,
    Fixed(Callee),
    /// The name is defined, or redefined, within the period.
    Changing,
}

/// Whether a global exists throughout a period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existence {
    Never,
    /// The global is defined within the period, or by a `val` that may have failed.
    Maybe,
    Always,
}

#[derive(Clone, Copy)]
struct Version {
    since: Time,
    callee: Callee,
}

#[derive(Clone, Copy)]
struct Global {
    possible_since: Time,
    certain_since: Time,
}

impl Period {
    pub fn of_step(time: Time) -> Period {
        Period { first: time, last: time, is_reached: true }
    }
}

impl Bindings {
    pub fn new(syntax: &Syntax, steps: &[Step]) -> Bindings {
        let names = syntax.names.len();
        let calls = syntax.functions.iter().map(|(id, it)| (id, names_called(syntax, it.body)));
        let bindings = Bindings {
            histories: vec![Vec::new(); names],
            globals: vec![Global { possible_since: NEVER, certain_since: NEVER }; names],
            calls: calls.collect(),
            periods: ArenaMap::default(),
        };
        let (is_called, unvisited) = (vec![false; names], Vec::new());
        let mut pass = Pass { syntax, bindings, is_called, unvisited, last_evaluation: 0 };
        for (name, callee) in basis::callees(syntax) {
            pass.bindings.histories[name.index()].push(Version { since: 0, callee });
        }
        for (time, &step) in steps.iter().enumerate() {
            pass.step(time, step);
        }
        for (name, _) in syntax.names.iter() {
            pass.retire(name, steps.len());
        }
        pass.bindings
    }

    pub fn period(&self, function: FunctionId) -> Period {
        self.periods[function]
    }

    pub fn calls(&self, function: FunctionId) -> &[Name] {
        &self.calls[function]
    }

    pub fn function(&self, name: Name, period: Period) -> Resolution {
        match [period.first, period.last].map(|time| self.callee_at(name, time)) {
            [first, last] if first != last => Resolution::Changing,
            [first, _] => first.map_or(Resolution::Undefined, Resolution::Fixed),
        }
    }

    pub fn callee_at(&self, name: Name, time: Time) -> Option<Callee> {
        let history = &self.histories[name.index()];
        let known = history.partition_point(|version| version.since <= time);
        history[..known].last().map(|version| version.callee)
    }

    /// Lists all that a name ever stands for, in order.
    pub fn history(&self, name: Name) -> impl Iterator<Item = Callee> {
        self.histories[name.index()].iter().map(|version| version.callee)
    }

    /// Lists the functions of this name that some step can reach.
    pub fn reached_versions(&self, name: Name) -> impl Iterator<Item = FunctionId> {
        let functions = self.history(name).filter_map(Callee::function);
        functions.filter(|&function| self.periods[function].is_reached)
    }

    pub fn global(&self, name: Name, period: Period) -> Existence {
        match self.globals[name.index()] {
            Global { certain_since, .. } if certain_since <= period.first => Existence::Always,
            Global { possible_since, .. } if possible_since <= period.last => Existence::Maybe,
            _ => Existence::Never,
        }
    }
}

/// The pass walks once along the steps, and marks each function at the first step that can reach
/// it.
struct Pass<'a> {
    syntax: &'a Syntax,
    bindings: Bindings,
    /// For each name, whether a marked function calls it.
    is_called: Vec<bool>,
    /// The functions of these names will be marked at the next step that evaluates an expression.
    unvisited: Vec<Name>,
    last_evaluation: Time,
}

impl Pass<'_> {
    fn step(&mut self, time: Time, step: Step) {
        for expression in step.expressions() {
            self.unvisited.extend(names_called(self.syntax, expression));
            self.mark(time);
        }
        match step {
            Step::Define(function) => self.define(function, time),
            Step::Bind(bind) => self.bind(bind, time),
            Step::Test(..) | Step::Summarize => {}
        }
    }

    fn mark(&mut self, time: Time) {
        self.last_evaluation = time;
        while let Some(name) = self.unvisited.pop() {
            if let Some(Callee::Function(function)) = self.bindings.callee_at(name, time)
                && !self.bindings.periods.contains_idx(function)
            {
                self.bindings.periods.insert(function, Period::of_step(time));
                for &called in &self.bindings.calls[function] {
                    if !std::mem::replace(&mut self.is_called[called.index()], true) {
                        self.unvisited.push(called);
                    }
                }
            }
        }
    }

    fn define(&mut self, function: FunctionId, time: Time) {
        let name = self.syntax.functions[function].name.name;
        self.retire(name, time);
        let version = Version { since: time + 1, callee: Callee::Function(function) };
        self.bindings.histories[name.index()].push(version);
        if self.is_called[name.index()] {
            self.unvisited.push(name);
        }
    }

    /// Ends the period of the function that `name` stands for.
    fn retire(&mut self, name: Name, time: Time) {
        if let Some(Callee::Function(function)) = self.bindings.callee_at(name, time) {
            let periods = self.bindings.periods.entry(function);
            periods
                .and_modify(|period| period.last = self.last_evaluation)
                .or_insert(Period { is_reached: false, ..Period::of_step(time) });
        }
    }

    fn bind(&mut self, Bind { global, value, .. }: Bind, time: Time) {
        let cannot_fail = self.constant(value, time).is_some();
        let Global { possible_since, certain_since } = &mut self.bindings.globals[global.index()];
        *possible_since = (time + 1).min(*possible_since);
        if cannot_fail {
            *certain_since = (time + 1).min(*certain_since);
        }
    }

    /// Gives the value of a literal, or of arithmetic on literals that succeeds.
    fn constant(&self, id: ExprId, time: Time) -> Option<i32> {
        let (function, arguments) = match &self.syntax.expressions[id].kind {
            ExprKind::Literal(value) => return Some(*value),
            ExprKind::Apply(function, arguments) => (function.name, &**arguments),
            _ => return None,
        };
        let (Callee::Operator(operator), &[left, right]) =
            (self.bindings.callee_at(function, time)?, arguments)
        else {
            return None;
        };
        operator.result(self.constant(left, time)?, self.constant(right, time)?)
    }
}

/// Lists the names that an expression calls, without repeats.
fn names_called(syntax: &Syntax, root: ExprId) -> Vec<Name> {
    let (mut names, mut unvisited) = (Vec::new(), vec![root]);
    while let Some(id) = unvisited.pop() {
        let kind = &syntax.expressions[id].kind;
        if let ExprKind::Apply(function, _) = kind {
            names.push(function.name);
        }
        unvisited.extend(kind.operands());
    }
    names.sort_unstable();
    names.dedup();
    names
}
