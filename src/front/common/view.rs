//! Tokens and trees in a form that is the same for all languages, for the tools that show them.

use crate::base::source::{SourceFile, Span};

/// The views show the first stages of a front end. They need no checked program, and report
/// nothing.
pub trait View {
    /// Gives the tokens of any text, even one with errors.
    fn tokens(&self, file: &SourceFile) -> Vec<Lexeme>;

    /// Gives the derivation of the program in the course's own grammar, unless it has a syntax
    /// error.
    fn parse_tree(&self, file: &SourceFile) -> Option<Tree>;

    /// Gives the abstract syntax tree, unless the program has a syntax error.
    fn syntax_tree(&self, file: &SourceFile) -> Option<Tree>;
}

#[derive(Clone, Copy)]
pub struct Lexeme {
    pub class: Class,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Keyword,
    Name,
    Number,
    /// The token is a character or a string.
    Text,
    Operator,
    Punctuation,
    /// The text is no token of the language.
    Invalid,
}

/// A tree is a flat list of nodes in preorder, so even the deepest can be walked and dropped
/// without recursion.
#[derive(Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
    /// New nodes become children of this one.
    open: Option<usize>,
}

pub struct Node {
    pub label: Label,
    pub span: Span,
    pub parent: Option<usize>,
}

impl Node {
    /// The root and a series cover too much of the source to stand for one line of it.
    pub fn is_phrase(&self) -> bool {
        self.parent.is_some() && !matches!(self.label, Label::Series(_))
    }
}

#[derive(Clone)]
pub enum Label {
    /// The node is a nonterminal, or a constructor of the syntax tree.
    Symbol(&'static str),
    /// The node may have any number of children, as a series of statements does.
    Series(&'static str),
    /// The node is a constructor that holds a name or a number.
    Holding(&'static str, String),
    Token(String),
}

impl Tree {
    /// Adds a node, and below it those that `children` adds.
    pub fn node(&mut self, label: Label, span: Span, children: impl FnOnce(&mut Tree)) {
        self.open(label, span);
        children(self);
        self.close();
    }

    pub fn leaf(&mut self, label: Label, span: Span) {
        self.node(label, span, |_| {});
    }

    /// Adds a node, below which the next ones go until `close`.
    pub fn open(&mut self, label: Label, span: Span) {
        let parent = self.open.replace(self.nodes.len());
        self.nodes.push(Node { label, span, parent });
    }

    pub fn close(&mut self) {
        self.open = self.nodes[self.open.expect("a node is open")].parent;
    }
}

impl Class {
    pub fn name(self) -> &'static str {
        match self {
            Class::Keyword => "keyword",
            Class::Name => "name",
            Class::Number => "number",
            Class::Text => "text",
            Class::Operator => "operator",
            Class::Punctuation => "punctuation",
            Class::Invalid => "invalid",
        }
    }
}

impl Label {
    pub fn symbol(&self) -> Option<&'static str> {
        match *self {
            Label::Symbol(symbol) | Label::Series(symbol) | Label::Holding(symbol, _) => {
                Some(symbol)
            }
            Label::Token(_) => None,
        }
    }

    /// Gives the part of the label that is quoted from the program.
    pub fn text(&self) -> Option<&str> {
        match self {
            Label::Holding(_, text) | Label::Token(text) => Some(text),
            Label::Symbol(_) | Label::Series(_) => None,
        }
    }
}
