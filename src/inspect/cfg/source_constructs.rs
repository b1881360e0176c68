//! The core tree as the program wrote it.
//!
//! Lowering adds nodes of its own, such as the check on the depth of calls. They have the span of
//! the construct that they serve, and that is how they are told from the program's.

use la_arena::ArenaMap;

use crate::base::source::{Sources, Span};
use crate::inspect::escape::shortened;
use crate::middle::core_tree::{Code, Function, NodeId, Op};

/// A longer quotation is cut.
const MAX_QUOTATION: usize = 64;

pub struct Written<'a> {
    pub code: &'a Code,
    sources: &'a Sources,
    /// Those of all files, in order. Quoting tokens leaves out comments and line breaks.
    tokens: &'a [Span],
    branches: ArenaMap<NodeId, bool>,
}

pub enum Construct<'a> {
    If([NodeId; 3]),
    While([NodeId; 2]),
    Sequence(&'a [NodeId]),
    /// Evaluates its operands from left to right, then does one thing.
    Simple,
}

impl<'a> Written<'a> {
    pub fn new(code: &'a Code, sources: &'a Sources, tokens: &'a [Span]) -> Written<'a> {
        Written { code, sources, tokens, branches: ArenaMap::default() }
    }

    pub fn span(&self, node: NodeId) -> Span {
        self.code.nodes[node].span
    }

    /// The body of `function`, without what lowering has put around it.
    pub fn body(&self, &Function { body, span, .. }: &Function) -> Vec<NodeId> {
        if self.span(body) == span { self.operands(body) } else { vec![body] }
    }

    pub fn construct(&self, node: NodeId) -> Construct<'a> {
        let op = &self.code.nodes[node].op;
        let is_added = |&operand: &NodeId| self.span(operand) == self.span(node);
        match *op {
            Op::If(operands) if !is_added(&operands[0]) => Construct::If(operands),
            Op::While(operands) => Construct::While(operands),
            Op::Sequence(ref steps) if steps.len() == 1 || !steps.iter().any(is_added) => {
                Construct::Sequence(steps)
            }
            _ => {
                let added = op.operands().iter().copied().filter(is_added);
                let mut inner = added.map(|operand| self.construct(operand));
                inner.find(|inner| !matches!(inner, Construct::Simple)).unwrap_or(Construct::Simple)
            }
        }
    }

    /// The largest expressions within the text of `node`.
    pub fn operands(&self, node: NodeId) -> Vec<NodeId> {
        let operands = self.code.nodes[node].op.operands().iter();
        let written = |&operand: &NodeId| {
            if self.span(operand) == self.span(node) {
                self.operands(operand)
            } else {
                vec![operand]
            }
        };
        operands.flat_map(written).collect()
    }

    /// Whether there is an `if` or a `while` anywhere in `node`.
    pub fn branches(&mut self, node: NodeId) -> bool {
        if let Some(&known) = self.branches.get(node) {
            return known;
        }
        let branches = matches!(self.construct(node), Construct::If(_) | Construct::While(_))
            || self.operands(node).into_iter().any(|operand| self.branches(operand));
        self.branches.insert(node, branches);
        branches
    }

    /// The text of `node` on one line, with a name in place of each of the `named` spans.
    pub fn quote(&self, node: NodeId, named: &[(Span, String)]) -> String {
        if let Op::Constant(value) = self.code.nodes[node].op {
            return value.to_string();
        }
        let span = self.span(node);
        let (mut text, mut at, mut named) = (String::new(), span.start, named.iter().peekable());
        while let Some(&token) = self.token_from(at).filter(|token| token.end <= span.end)
            && text.chars().nth(MAX_QUOTATION).is_none()
        {
            if token.start > at {
                text.push(' ');
            }
            let (piece, end) = match named.next_if(|(operand, _)| operand.start <= token.start) {
                Some((operand, name)) => (name.as_str(), operand.end),
                None => (self.sources.text(token), token.end),
            };
            text += piece;
            at = end;
        }
        shortened(&text, MAX_QUOTATION)
    }

    fn token_from(&self, offset: u32) -> Option<&Span> {
        self.tokens.get(self.tokens.partition_point(|token| token.start < offset))
    }
}
