//! A name may change its meaning while a function that calls it is still in use. Such a call must
//! choose its function as it runs.
//!
//! Two hidden globals say what such a name stands for now, and the steps keep them up to date. The
//! choice among its functions is made in one shared place, so a call does not grow with their number.

use std::collections::BTreeMap;

use super::{Lowering, Selector};
use crate::base::source::Span;
use crate::front::common::names::Name;
use crate::front::impcore::ast::{self, Author, ExprId};
use crate::front::impcore::runtime_messages;
use crate::middle::core_tree::{Choices, Comparison, FunctionId, NodeId, Op, Role, Slot, Variable};

impl Lowering<'_> {
    /// Looks the function up, evaluates the arguments, and then checks their number.
    pub fn dispatch(&mut self, call: ExprId, name: Name) -> NodeId {
        let syntax = &self.program.syntax;
        let span = syntax.expressions[call].span;
        let Selector { shape, targets } = self.selector(name, span);
        let (mut steps, slots) = self.save_arguments(call);
        let load_all = |lowering: &mut Self| -> Vec<NodeId> {
            slots.iter().map(|&slot| lowering.code.node(Op::Load(slot), span)).collect()
        };

        let mut choice = None;
        for (&arity, &target) in &targets {
            let outcome = if arity == slots.len() {
                let arguments = load_all(self);
                self.counted_call(target, arguments, span)
            } else {
                let message = runtime_messages::wrong_count(syntax, call, arity);
                self.fail(Vec::new(), &message, span)
            };
            choice = Some(self.case(shape, arity + 1, outcome, choice, span));
        }
        let initial = self.program.bindings.callee_at(name, self.period.first);
        // What is built in is applied here, since its errors are placed at this very call.
        if let Some(built_in) = initial
            && built_in.function().is_none_or(|id| syntax.functions[id].author == Author::Basis)
        {
            let arguments = load_all(self);
            let outcome = self.apply(call, built_in, arguments);
            choice = Some(self.case(shape, 0, outcome, choice, span));
        }
        steps.extend(choice);
        let applied = self.code.node(Op::Sequence(steps.into()), span);
        match initial {
            None => self.guarded(shape, applied, &runtime_messages::unbound(syntax, call), span),
            Some(_) => applied,
        }
    }

    /// Stores each argument in a hidden local, and gives the stores and the locals.
    fn save_arguments(&mut self, call: ExprId) -> (Vec<NodeId>, Vec<Slot>) {
        let caller = self.body.expect("nothing changes within one step").lowered;
        let arguments = self.operands(call).into_iter().map(|argument| {
            let slot = self.code.functions[caller].add_local(Variable::hidden("argument"));
            (self.code.node(Op::Store(slot, argument), self.code.nodes[argument].span), slot)
        });
        arguments.unzip()
    }

    /// Builds code that runs `outcome` if `slot` holds `number`, or if there is no alternative.
    fn case(
        &mut self,
        slot: Slot,
        number: usize,
        outcome: NodeId,
        otherwise: Option<NodeId>,
        span: Span,
    ) -> NodeId {
        let Some(otherwise) = otherwise else { return outcome };
        let mut b = self.code.at(span);
        let condition = b.compare(Comparison::Equal, slot, number as i64);
        b.if_else(condition, outcome, otherwise)
    }

    fn selector(&mut self, name: Name, span: Span) -> Selector {
        if let Some(known) = self.selectors.get(&name) {
            return known.clone();
        }
        let shape = self.hidden_global(name, "shape");
        let mut by_arity = BTreeMap::<usize, Vec<_>>::new();
        for version in self.program.bindings.reached_versions(name) {
            let ast::Function { arity, author, .. } = self.program.syntax.functions[version];
            if author == Author::Basis {
                continue;
            }
            self.update_for(version, shape, arity + 1);
            by_arity.entry(arity).or_default().push(version);
        }
        let targets = by_arity.into_iter().map(|(arity, versions)| match versions[..] {
            [only] => (arity, self.function(only)),
            _ => (arity, self.dispatcher(name, arity, &versions, span)),
        });
        let selector = Selector { shape, targets: targets.collect() };
        self.selectors.insert(name, selector.clone());
        selector
    }

    /// Builds a function that passes its arguments on to the current one of `versions`. Only the
    /// call of this function counts towards the depth, so that an error has its place.
    fn dispatcher(
        &mut self,
        name: Name,
        arity: usize,
        versions: &[ast::FunctionId],
        span: Span,
    ) -> FunctionId {
        let current = self.hidden_global(name, "version");
        let cases = versions.iter().enumerate().map(|(number, &version)| {
            self.update_for(version, current, number);
            let callee = self.function(version);
            let mut b = self.code.at(span);
            let arguments = (0..arity as u32).map(|index| b.node(Slot::Local(index))).collect();
            b.node(Op::Call(callee, arguments))
        });
        let cases = Vec::from_iter(cases);
        let body = self.code.at(span).switch(Choices::numbered(0, cases.len()), current, &cases);

        let name = format!("{}.current", &self.program.syntax.names[name]);
        let parameters = vec![Variable::hidden("argument"); arity];
        let function = self.code.declare(&name, span, Role::Defined, parameters);
        self.code.functions[function].body = body;
        function
    }

    /// Makes the first step that can reach `version` store `number` in `slot`.
    fn update_for(&mut self, version: ast::FunctionId, slot: Slot, number: usize) {
        let time = self.program.bindings.period(version).first;
        self.updates.entry(time).or_default().push((slot, number));
    }
}
