//! Lowering turns the syntax tree into a core tree, with a function for each `define` and a script
//! of the steps.

mod call;
mod dispatch;
mod expression;
mod failure;

use std::collections::BTreeMap;

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use super::Program;
use super::ast::{self, Author, Test};
use super::binding::{Existence, Period};
use super::runtime_messages::normal_form;
use super::timeline::{Bind, Step, Time};
use crate::base::runtime::Step as Action;
use crate::base::source::Span;
use crate::front::common::names::Name;
use crate::middle::core_tree::{
    self, Code, Entry, FunctionId, NodeId, Op, Role, ScriptBuilder, SiteId, Slot, Variable, Width,
};
use crate::middle::passes::call_depth::{self, CountedCalls};
use crate::semantics::options::LanguageOptions;

pub fn lower(program: &Program, options: &LanguageOptions) -> core_tree::Program {
    let mut lowering = Lowering::new(program, options);
    for step in &program.steps {
        match *step {
            Step::Define(function) => _ = lowering.function(function),
            Step::Bind(Bind { global, named_at: Some(span), .. }) => {
                lowering.global(global, Some(span));
            }
            _ => {}
        }
    }
    let mut values = Vec::new();
    for (time, step) in program.steps.iter().enumerate() {
        lowering.period = Period::of_step(time);
        values.extend(step.expressions().into_iter().map(|id| lowering.expression(id)));
    }
    while let Some(body) = lowering.without_body.pop() {
        let definition = &program.syntax.functions[body.source];
        lowering.period = program.bindings.period(body.source);
        lowering.body = Some(body);
        lowering.code.functions[body.lowered].body = lowering.expression(definition.body);
    }
    // Only now is it known which hidden globals the steps must keep up to date.
    let script = lowering.script(values, options.echo);
    let mut code = lowering.code;
    let script = script.finish(&mut code, program.span, options.max_depth, options.shows_places);
    call_depth::run(&mut code, script.evaluator, &lowering.calls, options.max_depth);
    core_tree::Program { code, entry: Entry::Script(script) }
}

struct Lowering<'a> {
    program: &'a Program,
    code: Code,
    calls: CountedCalls,
    shows_places: bool,
    /// The steps in which the current expression can run.
    period: Period,
    /// The function that it is in. There is none at the top level.
    body: Option<Body>,
    functions: ArenaMap<ast::FunctionId, FunctionId>,
    without_body: Vec<Body>,
    globals: FxHashMap<Name, Slot>,
    /// If a global may not exist where it is used, a hidden global says whether it does.
    flags: FxHashMap<Name, Slot>,
    selectors: FxHashMap<Name, Selector>,
    /// A step must store these values in hidden globals before it evaluates anything.
    updates: FxHashMap<Time, Vec<(Slot, usize)>>,
}

/// A body pairs a function of the source with the function of the core tree that it is lowered to.
#[derive(Clone, Copy)]
struct Body {
    source: ast::FunctionId,
    lowered: FunctionId,
    /// If this is a copy of a predefined function for one call, all its errors are placed there.
    call: Option<SiteId>,
}

/// A selector says what a name that changes its meaning stands for now.
#[derive(Clone)]
struct Selector {
    /// 0 while the name is undefined or built in. After that, one more
    /// than the current function's number of formals.
    shape: Slot,
    /// For each number of formals, the function that runs the current definition.
    targets: BTreeMap<usize, FunctionId>,
}

impl<'a> Lowering<'a> {
    fn new(program: &'a Program, options: &LanguageOptions) -> Lowering<'a> {
        Lowering {
            program,
            code: Code::new(Width::Bits32),
            calls: CountedCalls::default(),
            shows_places: options.shows_places,
            period: Period::of_step(0),
            body: None,
            functions: ArenaMap::default(),
            without_body: Vec::new(),
            globals: FxHashMap::default(),
            flags: FxHashMap::default(),
            selectors: FxHashMap::default(),
            updates: FxHashMap::default(),
        }
    }

    /// Declares a function on first demand, so that unused predefined ones cost nothing.
    fn function(&mut self, id: ast::FunctionId) -> FunctionId {
        if let Some(&declared) = self.functions.get(id) {
            return declared;
        }
        let declared = self.declare(id, None);
        self.functions.insert(id, declared);
        declared
    }

    /// Adds a function whose body is still to be lowered.
    fn declare(&mut self, id: ast::FunctionId, call: Option<SiteId>) -> FunctionId {
        let ast::Syntax { names, functions, .. } = &self.program.syntax;
        let function = &functions[id];
        let (role, named) = match function.author {
            Author::Program => (Role::Defined, true),
            Author::Basis => (Role::Library, false),
        };
        let variables = function.variables.iter().map(|variable| Variable {
            span: named.then_some(variable.span),
            ..Variable::hidden(&names[variable.name])
        });
        let name = &names[function.name.name];
        let declared = self.code.declare(name, function.span, role, variables.collect());
        self.code.functions[declared].parameters = function.arity;
        self.without_body.push(Body { source: id, lowered: declared, call });
        declared
    }

    /// `values` holds the expressions of all the steps, in order.
    fn script(&mut self, values: Vec<NodeId>, echo: bool) -> ScriptBuilder {
        let Program { syntax, steps, .. } = self.program;
        let mut script = ScriptBuilder::default();
        let mut values = values.into_iter();
        for (time, &step) in steps.iter().enumerate() {
            let lowered = values.by_ref().take(step.expressions().len());
            let mut nodes: Vec<_> = lowered.map(|value| self.after_updates(time, value)).collect();
            let quoted =
                || step.expressions().into_iter().map(|id| normal_form(syntax, id)).collect();
            let (action, texts, span) = match step {
                Step::Define(_) if !echo => continue,
                Step::Define(id) => {
                    let function = &syntax.functions[id];
                    (Action::Say, vec![syntax.names[function.name.name].to_owned()], function.span)
                }
                Step::Bind(bind) => {
                    nodes[0] = self.bind(bind, time, nodes[0]);
                    (if echo { Action::Echo } else { Action::Run }, Vec::new(), bind.span)
                }
                Step::Test(Test::Expect { .. }, span) => (Action::ExpectEqual, quoted(), span),
                Step::Test(Test::Assert(_), span) => (Action::ExpectTrue, quoted(), span),
                Step::Test(Test::Error(_), span) => (Action::ExpectError, quoted(), span),
                Step::Summarize => (Action::Summarize, Vec::new(), self.program.span),
            };
            script.step(action, &nodes, texts, span);
        }
        script
    }

    fn after_updates(&mut self, time: Time, value: NodeId) -> NodeId {
        let Some(updates) = self.updates.remove(&time) else { return value };
        let span = self.code.nodes[value].span;
        let stores =
            updates.into_iter().map(|(slot, number)| self.code.at(span).store(slot, number as i64));
        let steps = stores.chain([value]).collect();
        self.code.node(Op::Sequence(steps), span)
    }

    fn bind(&mut self, bind: Bind, time: Time, value: NodeId) -> NodeId {
        let Bind { global, named_at, span, .. } = bind;
        // There is no `it` unless the program mentions it.
        let Some(&slot) = self.globals.get(&global) else { return value };
        // The program wrote the store of a `val`, but not the store to `it`.
        let add = if named_at.is_some() { Code::source_node } else { Code::node };
        let store = add(&mut self.code, Op::Store(slot, value), span);
        match self.flags.get(&global) {
            Some(&flag)
                if self.program.bindings.global(global, Period::of_step(time))
                    != Existence::Always =>
            {
                let mut b = self.code.at(span);
                let steps = [store, b.store(flag, 1), b.node(slot)];
                b.sequence(steps)
            }
            _ => store,
        }
    }

    fn global(&mut self, name: Name, span: Option<Span>) -> Slot {
        *self.globals.entry(name).or_insert_with(|| {
            let variable = Variable { span, ..Variable::hidden(&self.program.syntax.names[name]) };
            Slot::Global(self.code.globals.alloc(variable))
        })
    }

    fn hidden_global(&mut self, name: Name, purpose: &str) -> Slot {
        let name = format!("{}.{purpose}", &self.program.syntax.names[name]);
        Slot::Global(self.code.globals.alloc(Variable::hidden(&name)))
    }
}
