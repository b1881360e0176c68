//! These two passes give a program the shape that a debugger expects of a C program.
//!
//! A debugger can only step from one definition to the next if they run in one call of one
//! function. And when it calls a function, it passes only the arguments that the source declares.

use super::core_tree::{
    Arithmetic, Code, Comparison, Entry, FunctionId, NodeId, OnOverflow, Op, Program, Role, Script,
    ScriptBuilder, ScriptStep, Slot, Variable,
};
use crate::base::runtime::Step;
use crate::base::source::Span;

impl Program {
    pub fn make_steppable(&mut self) {
        if let Entry::Script(script) = &mut self.entry {
            run_in_one_call(&mut self.code, script);
        }
    }

    pub fn make_callable(&mut self) {
        let (Entry::Function { max_depth, .. } | Entry::Script(Script { max_depth, .. })) =
            self.entry;
        if self.code.functions.values().any(|function| function.takes_depth) {
            DepthInGlobal::new(&mut self.code, max_depth).apply();
        }
    }
}

/// Turns the evaluator into a `main` that has this statement for each expression:
///
/// ```text
/// if expression = 7 then expression := deliver(the code of expression 7)
/// ```
///
/// After a run-time error the runtime calls it again, and the tests skip what has already run.
fn run_in_one_call(code: &mut Code, script: &mut Script) {
    if script.expressions.is_empty() {
        // A file of only functions still needs a place to stop, from which they can be called.
        let span = script.span;
        script.expressions.push(code.node(Op::Constant(0), span));
        script.steps.push(ScriptStep { action: Step::Run, expressions: 0..1, texts: vec![], span });
    }
    let nowhere = script.span.start_point();
    let mut statements = Vec::new();
    for step in &script.steps {
        for number in step.expressions.clone() {
            // A debugger's `start` stops at the first line of `main`, so the first test needs one.
            let test_span = if number == 0 { step.span } else { nowhere };
            let operands = [Op::Load(ScriptBuilder::CASE), Op::Constant(number as i64)];
            let operands = operands.map(|op| code.node(op, test_span));
            let is_next = code.node(Op::Compare(Comparison::Equal, operands), test_span);
            let next = code.node(Op::Deliver(script.expressions[number]), step.span);
            let run = code.node(Op::Store(ScriptBuilder::CASE, next), step.span);
            let skip = code.node(Op::Constant(0), nowhere);
            statements.push(code.node(Op::If([is_next, run, skip]), nowhere));
        }
    }
    statements.push(code.node(Op::Constant(0), nowhere));
    let body = code.node(Op::Sequence(statements.into()), nowhere);
    let main = &mut code.functions[script.evaluator];
    main.name = "main".to_owned();
    main.span = script.span;
    main.body = body;
    script.runs_in_one_call = true;
}

/// This moves the depth from the last parameter of the program's functions to a global.
///
/// A caller stores there how much depth is used up, and the callee takes that and leaves 0. So a
/// call from a debugger, which stores nothing, starts with the whole depth.
struct DepthInGlobal<'a> {
    code: &'a mut Code,
    used: Slot,
    max_depth: u32,
}

impl<'a> DepthInGlobal<'a> {
    fn new(code: &'a mut Code, max_depth: u32) -> Self {
        let used = Slot::Global(code.globals.alloc(Variable::hidden("depth.used")));
        DepthInGlobal { code, used, max_depth }
    }

    fn apply(mut self) {
        let functions = self.code.function_ids();
        functions.iter().for_each(|&caller| self.change_calls_in(caller));
        for function in functions {
            if self.is_changed(function) {
                self.change_entry_of(function);
            }
        }
    }

    fn is_changed(&self, id: FunctionId) -> bool {
        let function = &self.code.functions[id];
        function.takes_depth && function.role == Role::Defined
    }

    fn change_calls_in(&mut self, caller: FunctionId) {
        let mut spare = None;
        let nodes: Vec<_> = self.code.descendants(self.code.functions[caller].body).collect();
        for node in nodes {
            let span = self.code.nodes[node].span;
            let (callee, mut arguments) = match &self.code.nodes[node].op {
                Op::Call(callee, arguments) if self.is_changed(*callee) => {
                    (*callee, arguments.to_vec())
                }
                _ => continue,
            };
            let depth = arguments.pop().expect("the depth is an argument");
            let used = self.rest_of_depth(depth, span);
            let store = self.code.node(Op::Store(self.used, used), span);
            self.code.nodes[node].op = match arguments.last_mut() {
                None => {
                    Op::Sequence([store, self.code.node(Op::Call(callee, [].into()), span)].into())
                }
                // The arguments may make calls of their own, so the store comes after the last.
                Some(last) => {
                    let add = || self.code.functions[caller].add_local(Variable::hidden("last"));
                    let spare = *spare.get_or_insert_with(add);
                    let save = self.code.node(Op::Store(spare, *last), span);
                    let steps = [save, store, self.code.node(Op::Load(spare), span)];
                    *last = self.code.node(Op::Sequence(steps.into()), span);
                    Op::Call(callee, arguments.into())
                }
            };
        }
    }

    /// The last parameter becomes the first of the other locals, so no local gets a new number.
    fn change_entry_of(&mut self, id: FunctionId) {
        let function = &mut self.code.functions[id];
        function.takes_depth = false;
        function.parameters -= 1;
        let depth = Slot::Local(function.parameters as u32);
        let body = function.body;
        let nowhere = function.span.start_point();

        let used = self.code.node(Op::Load(self.used), nowhere);
        let take = Op::Store(depth, self.rest_of_depth(used, nowhere));
        let clear = Op::Store(self.used, self.code.node(Op::Constant(0), nowhere));
        let [take, clear] = [take, clear].map(|op| self.code.node(op, nowhere));
        let steps = Op::Sequence([take, clear, body].into());
        self.code.functions[id].body = self.code.node(steps, nowhere);
    }

    /// Turns the depth that is left into the depth that is used up, or the other way round.
    fn rest_of_depth(&mut self, depth: NodeId, span: Span) -> NodeId {
        let operands = [self.code.node(Op::Constant(self.max_depth.into()), span), depth];
        self.code.node(Op::Arithmetic(Arithmetic::Subtract, OnOverflow::Wrap, operands), span)
    }
}
