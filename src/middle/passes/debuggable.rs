//! Two passes for `-g`, which give a program the shape that a debugger expects of C.

use crate::base::runtime::Step;
use crate::middle::core_tree::{
    Arithmetic, Code, Comparison, Entry, FunctionId, Op, Program, Role, Script, ScriptBuilder,
    ScriptStep, Slot, Variable,
};

/// A debugger can step from one definition of a script to the next only within one call. So the
/// evaluator becomes a `main` with this statement for each expression:
///
/// ```text
/// if expression = 7 then expression := deliver(the code of expression 7)
/// ```
///
/// After a run-time error the runtime calls it again, and the tests skip what has already run.
pub fn make_steppable(Program { code, entry }: &mut Program) {
    let Entry::Script(script) = entry else { return };
    if script.expressions.is_empty() {
        // A file of only functions still needs a place to stop, from which they can be called.
        let span = script.span;
        script.expressions.push(code.at(span).node(0));
        script.steps.push(ScriptStep { action: Step::Run, expressions: 0..1, texts: vec![], span });
    }
    let (case, nowhere) = (ScriptBuilder::CASE, script.span.start_point());
    let mut statements = Vec::new();
    for step in &script.steps {
        for number in step.expressions.clone() {
            // A debugger's `start` stops at the first line of `main`, so the first test needs one.
            let test_span = if number == 0 { step.span } else { nowhere };
            let is_next = code.at(test_span).compare(Comparison::Equal, case, number as i64);
            let run = code.at(step.span).store(case, Op::Deliver(script.expressions[number]));
            statements.push(code.at(nowhere).if_else(is_next, run, 0));
        }
    }
    statements.push(code.at(nowhere).node(0));
    let body = code.at(nowhere).sequence(statements);
    let main = &mut code.functions[script.evaluator];
    (main.name, main.span, main.body) = ("main".to_owned(), script.span, body);
    script.runs_in_one_call = true;
    code.verify_after("make_steppable");
}

/// A debugger passes only the arguments that the source declares. So the depth moves from the last
/// parameter to a global: a caller stores there how much is used up, and the callee takes that and
/// leaves 0. A call from a debugger stores nothing, and starts with the whole depth.
pub fn make_callable(Program { code, entry }: &mut Program) {
    let (Entry::Function { max_depth, .. } | Entry::Script(Script { max_depth, .. })) = *entry;
    let functions = code.function_ids();
    if !functions.iter().any(|&id| loses_parameter(code, id)) {
        return;
    }
    let used = Slot::Global(code.globals.alloc(Variable::hidden("depth.used")));
    functions.iter().for_each(|&caller| store_before_calls(code, caller, used, max_depth.into()));
    for id in functions {
        if loses_parameter(code, id) {
            load_on_entry(code, id, used, max_depth.into());
        }
    }
    code.verify_after("make_callable");
}

fn loses_parameter(code: &Code, id: FunctionId) -> bool {
    code.functions[id].takes_depth && code.functions[id].role == Role::Defined
}

fn store_before_calls(code: &mut Code, caller: FunctionId, used: Slot, max_depth: i64) {
    let is_changed = |op: &Op| matches!(*op, Op::Call(callee, _) if loses_parameter(code, callee));
    let calls = code.find(code.functions[caller].body, is_changed);
    let mut spare = None;
    for call in calls {
        let Op::Call(callee, arguments) = code.op(call).clone() else { continue };
        let mut arguments = arguments.into_vec();
        let depth = arguments.pop().expect("the depth is an argument");
        let mut b = code.at_node(call);
        let used_up = b.wrapping(Arithmetic::Subtract, max_depth, depth);
        let store = b.store(used, used_up);
        let op = match arguments.last_mut() {
            None => Op::Sequence([store, b.node(Op::Call(callee, [].into()))].into()),
            // The arguments may make calls of their own, so the store comes after the last.
            Some(last) => {
                let add = || b.code.temporary(caller, "last");
                let spare = *spare.get_or_insert_with(add);
                let steps = [b.store(spare, *last), store, b.node(spare)];
                *last = b.sequence(steps);
                Op::Call(callee, arguments.into())
            }
        };
        code.nodes[call].op = op;
    }
}

/// The last parameter becomes the first of the other locals, so no local is renumbered.
fn load_on_entry(code: &mut Code, id: FunctionId, used: Slot, max_depth: i64) {
    let function = &mut code.functions[id];
    function.takes_depth = false;
    function.parameters -= 1;
    let (depth, body) = (Slot::Local(function.parameters as u32), function.body);
    let mut b = code.at(code.functions[id].span.start_point());
    let left = b.wrapping(Arithmetic::Subtract, max_depth, used);
    let steps = [b.store(depth, left), b.store(used, 0), body];
    code.functions[id].body = b.sequence(steps);
}
