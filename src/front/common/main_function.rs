//! What both Tiny languages are lowered to: one function, with a local for each variable.

use super::names::{Name, Names};
use crate::base::source::{Sources, Span};
use crate::middle::core_tree::{
    Code, Entry, FunctionId, NodeId, OnOverflow, Program, Role, Slot, Variable, Width,
};
use crate::semantics::options::{LanguageOptions, Overflow};

pub struct MainFunction<'a> {
    pub code: Code,
    id: FunctionId,
    names: &'a Names,
    slots: Vec<Option<Slot>>,
}

impl<'a> MainFunction<'a> {
    /// `span` is that of the whole program.
    pub fn new(names: &'a Names, span: Span) -> MainFunction<'a> {
        let mut code = Code::new(Width::Bits64);
        let id = code.declare("main", span, Role::TopLevel, Vec::new());
        MainFunction { code, id, names, slots: vec![None; names.len()] }
    }

    /// The local of a variable. A debugger takes its first mention for its declaration.
    pub fn slot(&mut self, name: Name, mention: Span) -> Slot {
        let function = &mut self.code.functions[self.id];
        *self.slots[name.index()]
            .get_or_insert_with(|| function.add_local(Variable::named(&self.names[name], mention)))
    }

    /// A new local that no variable of the program stands for.
    pub fn hidden_slot(&mut self, name: &str) -> Slot {
        self.code.functions[self.id].add_local(Variable::hidden(name))
    }

    /// What arithmetic at `span` does when its result does not fit.
    pub fn on_overflow(&mut self, rule: Overflow, sources: &Sources, span: Span) -> OnOverflow {
        match rule {
            Overflow::Wrap => OnOverflow::Wrap,
            Overflow::Trap => OnOverflow::Fail(self.code.text(&Overflow::message(sources, span))),
        }
    }

    pub fn finish(mut self, body: NodeId, options: &LanguageOptions) -> Program {
        self.code.functions[self.id].body = body;
        Program {
            code: self.code,
            entry: Entry::Function { main: self.id, prompts: options.prompts },
        }
    }
}
