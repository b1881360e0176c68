//! The guard is the test before a loop that all the assumptions of its proof hold.

use std::collections::{BTreeMap, BTreeSet};

use crate::base::source::Span;
use crate::middle::analysis::loop_ranges::{
    Assumption, Assumptions, Atom, AtomId, Atoms, Linear, SMALL, Side, Terms,
};
use crate::middle::core_tree::{
    Arithmetic, Bounds, Code, Comparison, Division, FunctionId, NodeId, OnOverflow, Op, Slot,
    Variable,
};

/// Each sum of terms must lie within its bounds.
pub struct Guard(BTreeMap<Terms, Bounds>);

impl Guard {
    /// Merges the assumptions about each sum into one test. `None` if they cannot all hold.
    pub fn new(assumptions: &Assumptions) -> Option<Guard> {
        let mut tests = BTreeMap::new();
        for assumption in assumptions {
            let (terms, [low, high]) = match assumption {
                Assumption::Invariant(..) => continue,
                &Assumption::Small(atom) => (Linear::atom(atom).terms, SMALL),
                // `5 − n ≥ 0` becomes `n ≤ 5`, so that it meets `n ≥ 1`.
                Assumption::NotNegative(form) => match form.terms.values().next() {
                    Some(..0) => (form.times(-1)?.terms, [i64::MIN, form.constant]),
                    _ => (form.terms.clone(), [-form.constant, i64::MAX]),
                },
            };
            let known = tests.entry(terms).or_insert([low, high]);
            *known = [known[0].max(low), known[1].min(high)];
        }
        tests.values().all(|[low, high]| low <= high).then_some(Guard(tests))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Builds the tests, each of which runs only if those before it held.
    pub fn build(self, code: &mut Code, function: FunctionId, atoms: &Atoms, span: Span) -> NodeId {
        // An atom is computed in its own test, after those of the atoms that it is made of. So an
        // element is read only once its indices are known to be right.
        let mut tests: Vec<_> = self.0.into_iter().collect();
        let is_one_atom = |terms: &Terms| terms.values().eq([&1]);
        tests.sort_by_key(|(terms, _)| (terms.keys().max().copied(), !is_one_atom(terms)));
        let span = span.start_point();
        let mut builder = Builder { code, function, atoms, span, computed: BTreeMap::new() };
        let mut nodes = Vec::new();
        for (terms, bounds) in tests {
            let value = builder.linear(&Linear { terms, constant: 0 });
            nodes.push(builder.node(Op::IsWithin(value, bounds)));
        }
        let both = |rest, test| {
            let no = builder.node(Op::Constant(0));
            builder.node(Op::If([test, rest, no]))
        };
        nodes.into_iter().rev().reduce(both).expect("the guard has a test")
    }
}

struct Builder<'a> {
    code: &'a mut Code,
    function: FunctionId,
    atoms: &'a Atoms,
    span: Span,
    /// These locals hold the atoms that have been computed.
    computed: BTreeMap<AtomId, Slot>,
}

impl Builder<'_> {
    fn linear(&mut self, form: &Linear) -> NodeId {
        let mut parts: Vec<_> = form.terms.iter().map(|(&id, &it)| self.term(id, it)).collect();
        if form.constant != 0 || parts.is_empty() {
            parts.push(self.node(Op::Constant(form.constant)));
        }
        let add = |sum, part| self.arithmetic(Arithmetic::Add, [sum, part]);
        parts.into_iter().reduce(add).expect("there is a part")
    }

    fn term(&mut self, id: AtomId, coefficient: i64) -> NodeId {
        let atom = self.atom(id);
        if coefficient == 1 {
            return atom;
        }
        let coefficient = self.node(Op::Constant(coefficient));
        self.arithmetic(Arithmetic::Multiply, [coefficient, atom])
    }

    fn atom(&mut self, id: AtomId) -> NodeId {
        if let Some(&slot) = self.computed.get(&id) {
            return self.node(Op::Load(slot));
        }
        let value = match &self.atoms[id] {
            &Atom::Variable(slot) => return self.node(Op::Load(slot)),
            Atom::Element(array, indices) => {
                let indices = indices.iter().map(|index| self.linear(index)).collect();
                self.node(Op::LoadElement(*array, indices))
            }
            Atom::Product(left, right) => {
                let operands = [self.linear(left), self.linear(right)];
                self.arithmetic(Arithmetic::Multiply, operands)
            }
            Atom::Outermost(side, forms) => self.outermost(*side, forms),
            Atom::Quotient(dividend, divisor) => {
                let operands = [self.linear(dividend), self.node(Op::Constant(*divisor))];
                // The divisor is positive, so nobody sees this message.
                let by_zero = self.code.failure("division by zero", None);
                let (result, overflow) = (Division::Quotient, OnOverflow::Wrap);
                self.node(Op::Divide { result, operands, by_zero, overflow })
            }
        };
        let slot = self.new_local();
        self.computed.insert(id, slot);
        self.node(Op::Store(slot, value))
    }

    fn outermost(&mut self, side: Side, forms: &BTreeSet<Linear>) -> NodeId {
        let beats = if side == Side::Low { Comparison::Less } else { Comparison::Greater };
        let values: Vec<_> = forms.iter().map(|form| self.linear(form)).collect();
        let outer = |one, other| {
            let slots = [self.new_local(), self.new_local()];
            let stores = [Op::Store(slots[0], one), Op::Store(slots[1], other)];
            let test = Op::Compare(beats, stores.map(|op| self.node(op)));
            let operands = [test, Op::Load(slots[0]), Op::Load(slots[1])].map(|op| self.node(op));
            self.node(Op::If(operands))
        };
        values.into_iter().reduce(outer).expect("there are several")
    }

    fn new_local(&mut self) -> Slot {
        self.code.functions[self.function].add_local(Variable::hidden("bound"))
    }

    fn arithmetic(&mut self, operator: Arithmetic, operands: [NodeId; 2]) -> NodeId {
        self.node(Op::Arithmetic(operator, OnOverflow::Wrap, operands))
    }

    fn node(&mut self, op: Op) -> NodeId {
        self.code.node(op, self.span)
    }
}
