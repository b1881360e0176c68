//! Calculator TINY and structured Tiny are lowered to one function, with a local for each variable.

use super::names::{Name, Names};
use crate::base::source::{Sources, Span};
use crate::middle::core_tree::{
    Arithmetic, Code, Entry, FunctionId, NodeId, OnOverflow, Op, Program, Reading, Role, Slot,
    Variable, Width,
};
use crate::semantics::options::{LanguageOptions, Overflow};

pub struct MainFunction<'a> {
    pub code: Code,
    id: FunctionId,
    names: &'a Names,
    sources: &'a Sources,
    options: &'a LanguageOptions,
    slots: Vec<Option<Slot>>,
}

impl<'a> MainFunction<'a> {
    /// `span` covers the whole program.
    pub fn new(
        span: Span,
        names: &'a Names,
        sources: &'a Sources,
        options: &'a LanguageOptions,
    ) -> Self {
        let mut code = Code::new(Width::Bits64);
        let id = code.declare("main", span, Role::TopLevel, Vec::new());
        MainFunction { code, id, names, sources, options, slots: vec![None; names.len()] }
    }

    /// The local of a variable. A debugger shows the first mention as its declaration.
    pub fn slot(&mut self, name: Name, mention: Span) -> Slot {
        let function = &mut self.code.functions[self.id];
        *self.slots[name.index()]
            .get_or_insert_with(|| function.add_local(Variable::named(&self.names[name], mention)))
    }

    /// Adds a local that stands for no variable of the program.
    pub fn hidden_slot(&mut self, name: &str) -> Slot {
        self.code.functions[self.id].add_local(Variable::hidden(name))
    }

    /// An operation that wraps on overflow, or else fails with a message that points at `span`.
    pub fn arithmetic(&mut self, operator: Arithmetic, operands: [NodeId; 2], span: Span) -> Op {
        let on_overflow = match self.options.overflow() {
            Overflow::Wrap => OnOverflow::Wrap,
            Overflow::Trap | Overflow::TrapAt32Bits => {
                let site = Some(self.code.site(span, None));
                OnOverflow::Fail(self.code.failure(&Overflow::message(self.sources, span), site))
            }
        };
        Op::Arithmetic(operator, on_overflow, operands)
    }

    /// A read whose errors point at `span`.
    pub fn input(&mut self, span: Span) -> Op {
        Op::Input(Reading::Word, Some(self.code.site(span, None)))
    }

    pub fn finish(mut self, body: NodeId) -> Program {
        self.code.functions[self.id].body = body;
        let entry = Entry::Function { main: self.id, prompts: self.options.prompts, max_depth: 0 };
        Program { code: self.code, entry }
    }
}
