//! Construction of basic blocks from the core tree.

use la_arena::ArenaMap;

use super::{Graph, Outcome, Region, Step};
use crate::base::source::{Sources, Span};
use crate::front::CheckedProgram;
use crate::front::common::view::Lexeme;
use crate::middle::core_tree::{Choices, Code, Entry, NodeId, Op, Program, Provenance, Role};
use crate::tools::inspect::{escape, tokens};

/// A list of the values that choose an arm is cut after this many characters.
const MAX_OUTCOME: usize = 32;
/// A quotation with more characters than this is cut.
const MAX_QUOTATION: usize = 64;

/// Builds a graph for each function that the program defines, and then one for its top level.
pub fn graphs(checked: CheckedProgram) -> Vec<Graph> {
    let Program { code, entry } = &checked.lower();
    let mut builder = Builder {
        code,
        sources: checked.sources,
        tokens: tokens::of_all_files(checked),
        branches: ArenaMap::default(),
        blocks: Vec::new(),
        regions: Vec::new(),
        temporaries: 0,
    };
    let mut graphs = Vec::new();
    for function in code.functions.values().filter(|function| function.role == Role::Defined) {
        let body = code.source_nodes(&[function.body]);
        // A function that the compiler made up has no source to show.
        if !body.is_empty() {
            let to = function.result.map_or(Destination::Discard, |_| Destination::Return);
            graphs.push(builder.graph(&function.name, &body, to));
        }
    }
    let (name, steps) = match entry {
        Entry::Function { main, .. } => ("main", code.source_nodes(&[code.functions[*main].body])),
        Entry::Script(script) => ("top level", code.source_nodes(&script.expressions)),
    };
    if !steps.is_empty() || graphs.is_empty() {
        graphs.push(builder.graph(name, &steps, Destination::Discard));
    }
    graphs
}

/// What becomes of the value of an expression.
#[derive(Clone, Copy)]
enum Destination {
    Discard,
    Return,
    /// The value waits in a numbered temporary for a step in a later block.
    Temporary(usize),
}

struct Builder<'a> {
    code: &'a Code,
    sources: &'a Sources,
    tokens: Vec<Lexeme>,
    /// Memoizes [`Builder::branches`], which would otherwise take quadratic time.
    branches: ArenaMap<NodeId, bool>,
    blocks: Vec<Vec<Step>>,
    /// The regions of the innermost branch or loop that is being built.
    regions: Vec<Region>,
    temporaries: usize,
}

impl<'a> Builder<'a> {
    fn graph(&mut self, name: &str, nodes: &[NodeId], to: Destination) -> Graph {
        // The entry and the exit are blocks without steps.
        self.blocks = vec![Vec::new()];
        self.temporaries = 0;
        let mut regions = vec![Region::Block(0)];
        regions.extend(self.nested(|this| nodes.iter().for_each(|&node| this.evaluate(node, to))));
        regions.push(Region::Block(self.blocks.len()));
        self.blocks.push(Vec::new());
        Graph { name: name.to_owned(), blocks: std::mem::take(&mut self.blocks), regions }
    }

    fn evaluate(&mut self, node: NodeId, to: Destination) {
        let span = self.code.nodes[node].span;
        match self.source_op(node) {
            Some(&Op::If([condition, yes, no])) => {
                self.test("if ", condition);
                let arms = [(true, yes), (false, no)].map(|(truth, arm)| {
                    (Outcome::Truth(truth), self.nested(|this| this.evaluate(arm, to)))
                });
                self.regions.push(Region::Branch(arms.into()));
            }
            Some(&Op::While([condition, body])) => {
                let head = self.nested(|this| this.test("while ", condition));
                let body = self.nested(|this| this.evaluate(body, Destination::Discard));
                self.regions.push(Region::Loop { head, body });
                self.give_zero(to, span);
            }
            Some(&Op::For(_, _, [_, last, body])) => {
                let heading = span.start_point().to(self.code.nodes[last].span);
                let text = self.quote(heading, &[]);
                let head = self.nested(|this| this.step(text, heading));
                let body = self.nested(|this| this.evaluate(body, Destination::Discard));
                self.regions.push(Region::Loop { head, body });
            }
            Some(&Op::Repeat([body, condition])) => self.repeat(body, Some(condition), span),
            Some(&Op::Loop(body)) => self.repeat(body, None, span),
            Some(Op::Switch(choices, operands)) => self.switch(choices, operands, to),
            Some(&Op::Block(label, body)) => {
                self.evaluate(body, Destination::Discard);
                // A jump to the very next step needs no edge of its own.
                self.regions.pop_if(|last| matches!(*last, Region::Jump(to) if to == label));
                self.regions.push(Region::Label(label));
            }
            Some(&Op::Leave(label)) => {
                // A statement that does something and then jumps is shown once.
                if self.open_block().and_then(|it| it.last()).is_none_or(|it| it.span != span) {
                    self.step(self.quote(span, &[]), span);
                }
                self.regions.push(Region::Jump(label));
            }
            Some(Op::Sequence(steps)) => {
                let Some((&last, earlier)) = steps.split_last() else {
                    return self.give_zero(to, span);
                };
                earlier.iter().for_each(|&step| self.evaluate(step, Destination::Discard));
                self.evaluate(last, to);
            }
            _ => {
                let text = self.operation(node);
                self.give(to, text, span);
            }
        }
    }

    /// The keyword is the loop's first step, so even an empty loop has a block.
    fn repeat(&mut self, body: NodeId, condition: Option<NodeId>, span: Span) {
        let keyword =
            self.tokens[self.tokens.partition_point(|it| it.span.start < span.start)].span;
        let body = self.nested(|this| {
            this.step(this.sources.text(keyword).to_owned(), keyword);
            this.evaluate(body, Destination::Discard);
            if let Some(condition) = condition {
                this.test("until ", condition);
            }
        });
        self.regions.push(Region::Repeat { body, has_test: condition.is_some() });
    }

    fn switch(&mut self, choices: &Choices, operands: &[NodeId], to: Destination) {
        self.test("case ", operands[0]);
        let arms = &operands[1..];
        let mut outcomes: Vec<_> = (self.code.arm_labels(choices, arms.len()).iter())
            .map(|labels| if labels.is_empty() { "never".to_owned() } else { labels.join(" or ") })
            .collect();
        outcomes[arms.len() - 1] = Outcome::OTHERWISE.to_owned();
        let arms = outcomes.iter().zip(arms).map(|(values, &arm)| {
            let outcome = Outcome::Values(escape::shortened(values, MAX_OUTCOME));
            (outcome, self.nested(|this| this.evaluate(arm, to)))
        });
        let branch = Region::Branch(arms.collect());
        self.regions.push(branch);
    }

    fn test(&mut self, keyword: &str, condition: NodeId) {
        let text = match self.source_op(condition) {
            Some(Op::If(_) | Op::While(_) | Op::Sequence(_)) => {
                self.evaluate_to_temporary(condition)
            }
            _ => self.operation(condition),
        };
        self.step(format!("{keyword}{text}"), self.code.nodes[condition].span);
    }

    /// The text of an operation. Its operands, up to the last one that branches, become earlier
    /// steps, and the text names their temporaries.
    fn operation(&mut self, node: NodeId) -> String {
        if let Op::Constant(value) = self.code.nodes[node].op
            && self.code.provenance.get(node) != Some(&Provenance::Expanded)
        {
            return value.to_string();
        }
        let operands = self.code.source_nodes(self.code.nodes[node].op.operands());
        let early = operands.iter().rposition(|&operand| self.branches(operand));
        let mut named = Vec::new();
        for &operand in &operands[..early.map_or(0, |last| last + 1)] {
            if !matches!(self.code.nodes[operand].op, Op::Constant(_)) {
                named.push((self.code.nodes[operand].span, self.evaluate_to_temporary(operand)));
            }
        }
        self.quote(self.code.nodes[node].span, &named)
    }

    /// The text of `span` on one line, with a name in place of each of the `named` spans. It is put
    /// together from `tokens`, which drops comments and line breaks.
    fn quote(&self, span: Span, named: &[(Span, String)]) -> String {
        let tokens = &self.tokens;
        let token_from = |at| tokens.get(tokens.partition_point(|token| token.span.start < at));
        let mut named = named.iter().peekable();
        let mut text = String::new();
        let mut at = span.start;
        while let Some(token) = token_from(at).map(|it| it.span).filter(|it| it.end <= span.end)
            && text.chars().nth(MAX_QUOTATION).is_none()
        {
            if token.start > at {
                text.push(' ');
            }
            let (word, end) = match named.next_if(|(operand, _)| operand.start <= token.start) {
                Some((operand, name)) => (name.as_str(), operand.end),
                None => (self.sources.text(token), token.end),
            };
            text += word;
            at = end;
        }
        escape::shortened(&text, MAX_QUOTATION)
    }

    /// The operation of `node`, if the program wrote it and lowering did not add it.
    fn source_op(&self, node: NodeId) -> Option<&'a Op> {
        let is_direct = self.code.provenance.get(node) == Some(&Provenance::Direct);
        is_direct.then_some(&self.code.nodes[node].op)
    }

    /// Whether the program wrote an `if` or a `while` anywhere in `node`.
    fn branches(&mut self, node: NodeId) -> bool {
        if let Some(&known) = self.branches.get(node) {
            return known;
        }
        let branches = matches!(self.source_op(node), Some(Op::If(_) | Op::While(_)))
            || self.code.nodes[node].op.operands().iter().any(|&operand| self.branches(operand));
        self.branches.insert(node, branches);
        branches
    }

    /// Evaluates `node` into a new temporary, and returns its name.
    fn evaluate_to_temporary(&mut self, node: NodeId) -> String {
        self.temporaries += 1;
        let temporary = self.temporaries;
        self.evaluate(node, Destination::Temporary(temporary));
        format!("%{temporary}")
    }

    fn give_zero(&mut self, to: Destination, span: Span) {
        if !matches!(to, Destination::Discard) {
            self.give(to, "0".to_owned(), span);
        }
    }

    fn give(&mut self, to: Destination, text: String, span: Span) {
        let text = match to {
            Destination::Discard => text,
            Destination::Return => format!("return {text}"),
            Destination::Temporary(temporary) => format!("%{temporary} ← {text}"),
        };
        self.step(text, span);
    }

    fn step(&mut self, text: String, span: Span) {
        let step = Step { text, span };
        if let Some(open) = self.open_block() {
            return open.push(step);
        }
        self.regions.push(Region::Block(self.blocks.len()));
        self.blocks.push(vec![step]);
    }

    /// The block that the next step would be added to, unless that starts a new one.
    fn open_block(&mut self) -> Option<&mut Vec<Step>> {
        let &Region::Block(open) = self.regions.last()? else { return None };
        Some(&mut self.blocks[open])
    }

    /// Runs `add`, and returns the regions that it makes instead of appending them to the current
    /// ones.
    fn nested(&mut self, add: impl FnOnce(&mut Self)) -> Vec<Region> {
        let outer = std::mem::take(&mut self.regions);
        add(self);
        std::mem::replace(&mut self.regions, outer)
    }
}
