//! The index finds the functions and variables for an editor, also in the files that are used.

use rustc_hash::FxHashSet;

use super::lexer::{Keyword, Kind, Lexer, Token};
use super::{Impcore, basis, load, parser};
use crate::base::diagnostic::counted;
use crate::base::source::{FileId, SourceFile, Sources, Span};
use crate::front::common::index::{Index, IndexBuilder, Indexer, Namespace, SymbolKind};
use crate::front::common::scan::{Cursor, TokenSource};

impl Indexer for Impcore {
    fn index(&self, sources: &Sources, file: FileId) -> Index {
        let index = IndexBuilder::new(sources, Keyword::SPELLINGS);
        let mut walker = Walker { sources, index, visited: FxHashSet::from_iter([file]) };
        walker.basis();
        walker.file(file);
        walker.index.finish()
    }
}

struct Walker<'a> {
    sources: &'a Sources,
    index: IndexBuilder<'a>,
    visited: FxHashSet<FileId>,
}

impl Walker<'_> {
    fn basis(&mut self) {
        for name in basis::names() {
            let arity = basis::usual_arity(name).expect("the name is from the basis");
            let origin = if basis::is_primitive(name) { "primitive" } else { "predefined" };
            let description =
                format!("{name} is {origin}, and takes {}", counted(arity, "argument"));
            self.index.add(name, Namespace::Functions, SymbolKind::Function, description);
        }
        let description = "it holds the value of the last top-level expression".to_owned();
        self.index.add(basis::IT, Namespace::Values, SymbolKind::Variable, description);
    }

    /// Takes the forms as the parser's reader cuts them, so a lost bracket spoils only one.
    fn file(&mut self, file: FileId) {
        for form in parser::read(&self.sources[file]) {
            let tokens = tokens_within(&self.sources[file], form.span);
            match (tokens.get(1).map(|head| head.kind), tokens.get(2)) {
                (Some(Kind::Keyword(keyword)), Some(name)) if name.kind == Kind::Name => {
                    match keyword {
                        Keyword::Define => self.function(name.span, &tokens[3..], form.span),
                        Keyword::Val => self.global(name.span, &tokens[3..]),
                        Keyword::Use => self.used_file(file, name.span),
                        _ => self.expressions(&tokens),
                    }
                }
                _ => self.expressions(&tokens),
            }
        }
    }

    fn function(&mut self, name: Span, rest: &[Token], whole: Span) {
        let (formals, rest) = list_of_names(rest);
        let (locals, body) = match list_of_names(rest) {
            // The word is not reserved, so a list that starts with it is a call unless a body follows.
            ([first, locals @ ..], body @ [next, ..])
                if self.sources.text(first.span) == "locals"
                    && !matches!(next.kind, Kind::Close(_)) =>
            {
                (locals, body)
            }
            _ => (&[][..], rest),
        };
        let text = self.sources.text(name);
        let words = Vec::from_iter(formals.iter().map(|formal| self.sources.text(formal.span)));
        let description =
            format!("{text} ({}) takes {}", words.join(" "), counted(words.len(), "argument"));
        let id = self.index.define(name, Namespace::Functions, SymbolKind::Function, description);
        self.index.enter(id, whole);
        for formal in formals {
            self.variable(formal.span, SymbolKind::Parameter, &format!("a parameter of {text}"));
        }
        for local in locals {
            self.variable(local.span, SymbolKind::Variable, &format!("a local of {text}"));
        }
        self.expressions(body);
        self.index.leave();
    }

    /// The value comes first, since it sees any earlier definition of the same name.
    fn global(&mut self, name: Span, value: &[Token]) {
        self.expressions(value);
        self.variable(name, SymbolKind::Variable, "a global variable");
    }

    fn variable(&mut self, name: Span, kind: SymbolKind, role: &str) {
        let description = format!("{} is {role}", self.sources.text(name));
        self.index.define(name, Namespace::Values, kind, description);
    }

    fn used_file(&mut self, user: FileId, name: Span) {
        let path = load::locate(self.sources, user, self.sources.text(name));
        if let Some(file) = path.and_then(|path| self.sources.find(&path))
            && self.visited.insert(file)
        {
            self.index.import(name, file);
            self.file(file);
        }
    }

    /// A name that follows an opening bracket is called, and any other is a variable.
    fn expressions(&mut self, tokens: &[Token]) {
        let mut space = Namespace::Values;
        for token in tokens {
            if token.kind == Kind::Name {
                self.index.refer(token.span, space);
            }
            let opens_list = matches!(token.kind, Kind::Open(_));
            space = if opens_list { Namespace::Functions } else { Namespace::Values };
        }
    }
}

fn tokens_within(file: &SourceFile, span: Span) -> Vec<Token> {
    let mut lexer = Lexer::new(Cursor::at(file, span.start));
    let tokens = std::iter::repeat_with(|| lexer.next_token());
    tokens.take_while(|token| token.span.start < span.end).collect()
}

/// Splits off the names of a list at the start of `tokens`. The list need not be closed yet.
fn list_of_names(tokens: &[Token]) -> (&[Token], &[Token]) {
    let [Token { kind: Kind::Open(_), .. }, inner @ ..] = tokens else { return (&[], tokens) };
    let count = inner.iter().take_while(|token| token.kind == Kind::Name).count();
    match inner.split_at(count) {
        (names, [Token { kind: Kind::Close(_), .. }, rest @ ..]) => (names, rest),
        unclosed => unclosed,
    }
}
