//! What a language shows of a program, in terms that are the same for all languages.

use crate::base::source::{SourceFile, Span};

/// The first stages of a front end. They need no checked program, and report nothing.
pub trait View {
    /// The tokens of any text.
    fn tokens(&self, file: &SourceFile) -> Vec<Lexeme>;

    /// The trees of a file without syntax errors, whatever else is wrong with it.
    fn trees(&self, file: &SourceFile) -> Option<Box<dyn Trees>>;
}

/// A parsed file, which each method is given again.
pub trait Trees {
    /// The derivation of the program in the course's own grammar.
    fn parse_tree(&self, file: &SourceFile) -> Tree;

    fn syntax_tree(&self, file: &SourceFile) -> Tree;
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
    Operator,
    Punctuation,
    /// Text that is no token of the language.
    Invalid,
}

/// Nodes in preorder. A flat list lets the deepest tree be walked, and dropped, in a loop.
#[derive(Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
    /// The node whose children are being added.
    open: Option<usize>,
}

pub struct Node {
    pub label: Label,
    pub span: Span,
    pub parent: Option<usize>,
}

pub enum Label {
    /// A nonterminal, or a constructor of the syntax tree.
    Symbol(&'static str),
    /// A symbol with any number of children, such as a series of statements.
    Series(&'static str),
    /// A constructor with the name or number that it holds.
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

    pub fn close(&mut self) -> &mut Node {
        let node = &mut self.nodes[self.open.expect("a node is open")];
        self.open = node.parent;
        node
    }
}

/// Rebuilds a parse tree. Parsers keep only the syntax tree, so a language walks that and says
/// which rule takes which of the tokens.
pub struct Reparser<'a> {
    file: &'a SourceFile,
    tokens: std::vec::IntoIter<Lexeme>,
    /// The end of the last token taken.
    end: u32,
    tree: Tree,
}

impl<'a> Reparser<'a> {
    pub fn new(file: &'a SourceFile, tokens: Vec<Lexeme>) -> Reparser<'a> {
        Reparser { file, tokens: tokens.into_iter(), end: file.span().start, tree: Tree::default() }
    }

    pub fn rule(&mut self, nonterminal: &'static str, parts: impl FnOnce(&mut Self)) {
        self.derive(Label::Symbol(nonterminal), parts);
    }

    /// A rule that repeats its part.
    pub fn series(&mut self, nonterminal: &'static str, parts: impl FnOnce(&mut Self)) {
        self.derive(Label::Series(nonterminal), parts);
    }

    /// A rule that is just the next token.
    pub fn token_as(&mut self, nonterminal: &'static str) {
        self.rule(nonterminal, |rule| rule.tokens(1));
    }

    /// Starts a rule, which takes all that comes before `close`.
    pub fn open(&mut self, label: Label) {
        let start = self.next_span().map_or(self.end, |span| span.start);
        self.tree.open(label, Span::new(start, start));
    }

    pub fn close(&mut self) {
        let last = self.tree.nodes.len() - 1;
        if self.tree.open == Some(last) {
            self.tree.leaf(Label::Symbol("ε"), self.tree.nodes[last].span);
        }
        let span = &mut self.tree.close().span;
        span.end = span.end.max(self.end);
    }

    /// Makes leaves of the next `count` tokens.
    pub fn tokens(&mut self, count: usize) {
        for Lexeme { span, .. } in self.tokens.by_ref().take(count) {
            self.tree.leaf(Label::Token(self.file.slice(span).to_owned()), span);
            self.end = span.end;
        }
    }

    /// The text of the next token; empty at the end of the file.
    pub fn peek(&self) -> &'a str {
        self.next_span().map_or("", |span| self.file.slice(span))
    }

    /// Whether the next token is the first of `span`.
    pub fn is_at(&self, span: Span) -> bool {
        self.next_span().is_some_and(|next| next.start == span.start)
    }

    pub fn finish(self) -> Tree {
        assert!(self.next_span().is_none(), "the parse tree leaves out a token");
        self.tree
    }

    fn next_span(&self) -> Option<Span> {
        self.tokens.as_slice().first().map(|token| token.span)
    }

    fn derive(&mut self, label: Label, parts: impl FnOnce(&mut Self)) {
        self.open(label);
        parts(self);
        self.close();
    }
}

impl Class {
    pub fn name(self) -> &'static str {
        match self {
            Class::Keyword => "keyword",
            Class::Name => "name",
            Class::Number => "number",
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

    /// The part that comes from the program.
    pub fn text(&self) -> Option<&str> {
        match self {
            Label::Holding(_, text) | Label::Token(text) => Some(text),
            Label::Symbol(_) | Label::Series(_) => None,
        }
    }
}
