//! Lowering turns the typed tree into a core tree, with a function for each routine and `main` for
//! the program's own block.

mod expression;
mod power;
mod statement;

use la_arena::{ArenaMap, Idx};
use rustc_hash::FxHashMap;

use super::typed::{self, Routine};
use crate::base::source::{Sources, Span};
use crate::front::common::names::Identifier;
use crate::middle::core_tree::{
    Code, Entry, Enumeration, Failure, FunctionId, GlobalId, LabelId, NodeId, Op, Program, Role,
    SiteId, Slot, Type, Variable, Width,
};
use crate::middle::passes::call_depth::{self, CountedCalls};
use crate::semantics::options::LanguageOptions;

pub fn lower(program: &typed::Program, sources: &Sources, options: &LanguageOptions) -> Program {
    let mut code = Code::new(Width::Bits64);
    let main = code.declare("main", program.span, Role::TopLevel, Vec::new());
    let mut lowering = Lowering {
        program,
        sources,
        options,
        code,
        enumerations: ArenaMap::default(),
        globals: ArenaMap::default(),
        arrays: ArenaMap::default(),
        routines: ArenaMap::default(),
        calls: CountedCalls::default(),
        power: None,
        body: Body::new(main, None),
    };
    lowering.declare();
    lowering.code.functions[main].body = lowering.statement(&program.body);
    program.routines.iter().for_each(|(id, _)| lowering.routine(id));
    let max_depth = call_depth::run(&mut lowering.code, main, &lowering.calls, options.max_depth);
    Program { code: lowering.code, entry: Entry::Function { main, prompts: false, max_depth } }
}

struct Lowering<'a> {
    program: &'a typed::Program,
    sources: &'a Sources,
    options: &'a LanguageOptions,
    code: Code,
    enumerations: ArenaMap<Idx<typed::Enumeration>, Idx<Enumeration>>,
    globals: ArenaMap<Idx<typed::Variable>, GlobalId>,
    arrays: ArenaMap<Idx<typed::Array>, GlobalId>,
    routines: ArenaMap<Idx<Routine>, FunctionId>,
    calls: CountedCalls,
    /// The function for `**`, if all of them can share one.
    power: Option<FunctionId>,
    body: Body,
}

/// The state of the function that is being lowered.
struct Body {
    function: FunctionId,
    /// `None` in the program's own block.
    routine: Option<Idx<Routine>>,
    /// The compiler's own locals, by their purpose and their number.
    temporaries: FxHashMap<(&'static str, usize), Slot>,
    /// The label that `return` jumps to, once one has been met.
    return_label: Option<LabelId>,
    /// The label that `exit` jumps to, once one has been met in the innermost `loop`.
    exit_label: Option<LabelId>,
    /// Chains of operations have made the current expression this deep.
    chain_depth: usize,
}

impl Body {
    fn new(function: FunctionId, routine: Option<Idx<Routine>>) -> Body {
        Body {
            function,
            routine,
            temporaries: FxHashMap::default(),
            return_label: None,
            exit_label: None,
            chain_depth: 0,
        }
    }
}

impl Lowering<'_> {
    fn declare(&mut self) {
        let program = self.program;
        for (id, typed::Enumeration { name, values }) in program.enumerations.iter() {
            let enumeration = Enumeration {
                name: program.names[name.name].to_owned(),
                span: name.span,
                values: values.iter().map(|&value| program.names[value].to_owned()).collect(),
            };
            self.enumerations.insert(id, self.code.enumerations.alloc(enumeration));
        }
        for (id, global) in program.globals.iter() {
            self.globals.insert(id, self.code.globals.alloc(self.variable(global.name, global.ty)));
        }
        for (id, array) in program.arrays.iter() {
            let dimensions =
                array.dimensions.iter().map(|it| [it.bounds.low, it.bounds.high]).collect();
            let array = Variable { dimensions, ..self.variable(array.name, array.element) };
            self.arrays.insert(id, self.code.globals.alloc(array));
        }
        for (id, routine) in program.routines.iter() {
            let locals = routine.locals.values().map(|it| self.variable(it.name, it.ty)).collect();
            let name = &program.names[routine.name.name];
            let function = self.code.declare(name, routine.span, Role::Defined, locals);
            self.code.functions[function].parameters = routine.parameter_count;
            self.code.functions[function].result =
                routine.result.map(|it| self.ty(routine.locals[it].ty));
            self.routines.insert(id, function);
        }
    }

    fn routine(&mut self, id: Idx<Routine>) {
        let routine = &self.program.routines[id];
        self.body = Body::new(self.routines[id], Some(id));
        let statements = self.statement(&routine.body);
        let mut body = self.labelled(self.body.return_label, statements);
        if let Some(result) = routine.result {
            // A debugger is at the routine's end by now, but a graph shows the result by its name.
            let end = Span::new(routine.span.end - 1, routine.span.end);
            let load = self.code.node(Op::Load(local(result)), end);
            let steps = [body, self.expansion(vec![load], routine.name.span)];
            body = self.code.source_node(Op::Sequence(steps.into()), routine.body.span);
        }
        self.code.functions[self.body.function].body = body;
    }

    /// Puts a block around `body`, if a jump has asked for one.
    fn labelled(&mut self, label: Option<LabelId>, body: NodeId) -> NodeId {
        let span = self.code.nodes[body].span;
        label.map_or(body, |label| self.code.source_node(Op::Block(label, body), span))
    }

    /// Joins the steps that together carry out what the program wrote at `span`.
    fn expansion(&mut self, steps: Vec<NodeId>, span: Span) -> NodeId {
        let sequence = self.code.node(Op::Sequence(steps.into()), span);
        self.code.expansion(sequence)
    }

    /// A local that stands for no variable. Those that are in use together need different
    /// purposes or different numbers.
    fn temporary(&mut self, purpose: &'static str, number: usize) -> Slot {
        let function = &mut self.code.functions[self.body.function];
        let add = || function.add_local(Variable::hidden(purpose));
        *self.body.temporaries.entry((purpose, number)).or_insert_with(add)
    }

    fn site(&mut self, span: Span) -> Option<SiteId> {
        let routine = self.body.routine.map(|id| &self.program.routines[id]);
        Some(self.code.site(span, routine.map(|routine| &self.program.names[routine.name.name])))
    }

    fn failure(&mut self, message: &str, span: Span) -> Failure {
        let site = self.site(span);
        self.code.failure(message, site)
    }

    fn variable(&self, name: Identifier, ty: typed::Type) -> Variable {
        Variable { ty: self.ty(ty), ..Variable::named(&self.program.names[name.name], name.span) }
    }

    fn ty(&self, ty: typed::Type) -> Type {
        match ty {
            typed::Type::Integer => Type::Integer,
            typed::Type::Boolean => Type::Boolean,
            typed::Type::Char => Type::Character,
            typed::Type::Enumeration(id) => Type::Enumeration(self.enumerations[id]),
        }
    }
}

/// A routine's variables are the first locals of its function, in the same order.
fn local(variable: Idx<typed::Variable>) -> Slot {
    Slot::Local(variable.into_raw().into_u32())
}
