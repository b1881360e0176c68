//! From the core tree to basic blocks.

use super::source_constructs::{Construct, Written};
use super::{Flow, Graph, Step};
use crate::base::source::{Sources, Span};
use crate::middle::core_tree::{Entry, NodeId, Op, Program, Role};

/// A graph for each function that the program defines, then one for its top level.
pub fn graphs(program: &Program, sources: &Sources, tokens: &[Span]) -> Vec<Graph> {
    let code = &program.code;
    let mut written = Written::new(code, sources, tokens);
    let mut graphs = Vec::new();
    for function in code.functions.values().filter(|function| function.role == Role::Defined) {
        let body = written.body(function);
        // A function that lowering made up has no text of its own.
        if !body.is_empty() {
            graphs.push(graph(&mut written, &function.name, &body, Value::Returned));
        }
    }
    let (name, steps) = match program.entry {
        Entry::Function { main, .. } => ("main", vec![code.functions[main].body]),
        Entry::Script(ref script) => ("top level", script.expressions.clone()),
    };
    if !steps.is_empty() || graphs.is_empty() {
        graphs.push(graph(&mut written, name, &steps, Value::Dropped));
    }
    graphs
}

fn graph(written: &mut Written, name: &str, nodes: &[NodeId], value: Value) -> Graph {
    let mut builder =
        Builder { written, blocks: vec![Vec::new()], flow: Vec::new(), temporaries: 0 };
    nodes.iter().for_each(|&node| builder.evaluate(node, value));
    let Builder { mut blocks, mut flow, .. } = builder;
    flow.insert(0, Flow::Block(0));
    flow.push(Flow::Block(blocks.len()));
    blocks.push(Vec::new());
    Graph { name: name.to_owned(), blocks, flow }
}

/// What becomes of the value of an expression.
#[derive(Clone, Copy)]
enum Value {
    Dropped,
    Returned,
    /// It waits in a numbered temporary for a step in a later block.
    Kept(usize),
}

struct Builder<'a, 'code> {
    written: &'a mut Written<'code>,
    blocks: Vec<Vec<Step>>,
    /// The series that is being added to.
    flow: Vec<Flow>,
    temporaries: usize,
}

impl Builder<'_, '_> {
    fn evaluate(&mut self, node: NodeId, value: Value) {
        let span = self.written.span(node);
        match self.written.construct(node) {
            Construct::If([condition, yes, no]) => {
                self.test("if", condition);
                let arms = [yes, no].map(|arm| self.nested(|this| this.evaluate(arm, value)));
                self.flow.push(Flow::Fork(arms));
            }
            Construct::While([condition, body]) => {
                let head = self.nested(|this| this.test("while", condition));
                let body = self.nested(|this| this.evaluate(body, Value::Dropped));
                self.flow.push(Flow::Loop { head, body });
                self.give_zero(value, span);
            }
            Construct::Sequence([]) => self.give_zero(value, span),
            Construct::Sequence([steps @ .., last]) => {
                steps.iter().for_each(|&step| self.evaluate(step, Value::Dropped));
                self.evaluate(*last, value);
            }
            Construct::Simple => {
                let text = self.simple(node);
                self.give(value, text, span);
            }
        }
    }

    fn test(&mut self, keyword: &str, condition: NodeId) {
        let text = match self.written.construct(condition) {
            Construct::Simple => self.simple(condition),
            _ => self.keep(condition),
        };
        self.step(format!("{keyword} {text}"), self.written.span(condition));
    }

    /// The text of an operation. Its operands, up to the last that branches, become earlier steps.
    fn simple(&mut self, node: NodeId) -> String {
        let operands = self.written.operands(node);
        let early = operands.iter().rposition(|&operand| self.written.branches(operand));
        let mut named = Vec::new();
        for &operand in &operands[..early.map_or(0, |last| last + 1)] {
            if !matches!(self.written.code.nodes[operand].op, Op::Constant(_)) {
                named.push((self.written.span(operand), self.keep(operand)));
            }
        }
        self.written.quote(node, &named)
    }

    /// Evaluates `node` into a new temporary, and gives its name.
    fn keep(&mut self, node: NodeId) -> String {
        self.temporaries += 1;
        let temporary = self.temporaries;
        self.evaluate(node, Value::Kept(temporary));
        format!("%{temporary}")
    }

    fn give_zero(&mut self, value: Value, span: Span) {
        if !matches!(value, Value::Dropped) {
            self.give(value, "0".to_owned(), span);
        }
    }

    fn give(&mut self, value: Value, text: String, span: Span) {
        let text = match value {
            Value::Dropped => text,
            Value::Returned => format!("return {text}"),
            Value::Kept(temporary) => format!("%{temporary} ← {text}"),
        };
        self.step(text, span);
    }

    fn step(&mut self, text: String, span: Span) {
        let step = Step { text, span };
        if let Some(&Flow::Block(open)) = self.flow.last() {
            return self.blocks[open].push(step);
        }
        self.flow.push(Flow::Block(self.blocks.len()));
        self.blocks.push(vec![step]);
    }

    /// The series that `add` makes.
    fn nested(&mut self, add: impl FnOnce(&mut Self)) -> Vec<Flow> {
        let outer = std::mem::take(&mut self.flow);
        add(self);
        std::mem::replace(&mut self.flow, outer)
    }
}
