//! The index of a program says what each of its names stands for. It is all that an editor needs
//! to know of a language.
//!
//! A front end builds it from the tokens, not from the syntax tree, since a file that is being
//! typed seldom has a whole tree.

use la_arena::{Arena, Idx};
use rustc_hash::FxHashMap;

use crate::base::diagnostic::clip;
use crate::base::source::{FileId, Sources, Span};

pub trait Indexer {
    /// Indexes a file, with or without errors, and the files that its analysis has read.
    fn index(&self, sources: &Sources, file: FileId) -> Index;
}

#[derive(Default)]
pub struct Index {
    pub keywords: &'static [&'static str],
    pub symbols: Arena<Symbol>,
    /// These are in source order, and include the definitions. An undefined name has none.
    pub mentions: Vec<Mention>,
    /// Each of these file names brings in a file, which no earlier one has.
    pub imports: Vec<(Span, FileId)>,
}

pub type SymbolId = Idx<Symbol>;

/// A symbol is one definition of a name.
pub struct Symbol {
    pub name: Box<str>,
    pub kind: SymbolKind,
    /// This shows the type or the arity, in a line.
    pub description: String,
    /// A symbol that is built into the language has no definition.
    pub definition: Option<Span>,
    /// The symbol is local to this function.
    pub owner: Option<SymbolId>,
    /// A function's own symbols can be seen within this text.
    pub extent: Option<Span>,
    /// If the name is defined again in one scope, this is its first definition there.
    pub redefines: Option<SymbolId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Program,
    Function,
    Parameter,
    Variable,
    Constant,
    Type,
}

#[derive(Clone, Copy)]
pub struct Mention {
    pub span: Span,
    pub symbol: SymbolId,
}

/// The place of a name tells in which of these it is to be looked up.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    Program,
    Functions,
    Values,
}

impl Index {
    /// Finds the name that a cursor is in, or just after.
    pub fn mention_at(&self, offset: u32) -> Option<Mention> {
        let next = self.mentions.partition_point(|mention| mention.span.end < offset);
        self.mentions.get(next).copied().filter(|mention| mention.span.touches(offset))
    }

    /// Gives one symbol for all the definitions of a name in one scope.
    pub fn original(&self, symbol: SymbolId) -> SymbolId {
        self.symbols[symbol].redefines.unwrap_or(symbol)
    }

    pub fn visible_at(&self, offset: u32) -> impl Iterator<Item = &Symbol> {
        let surrounds = move |span: Span| span.touches(offset);
        self.symbols.values().filter(move |symbol| {
            symbol.owner.is_none_or(|owner| self.symbols[owner].extent.is_some_and(surrounds))
        })
    }
}

/// A front end tells the builder of each name, in the order of the text.
pub struct IndexBuilder<'a> {
    sources: &'a Sources,
    index: Index,
    /// This has the latest definition of each name, by the function that it is local to.
    scopes: FxHashMap<(Option<SymbolId>, Namespace, &'a str), SymbolId>,
    function: Option<SymbolId>,
    /// These names were used before any definition of them.
    forward: FxHashMap<(Namespace, &'a str), Vec<Span>>,
}

impl<'a> IndexBuilder<'a> {
    pub fn new(sources: &'a Sources, keywords: &'static [&'static str]) -> IndexBuilder<'a> {
        let index = Index { keywords, ..Index::default() };
        let (scopes, forward) = Default::default();
        IndexBuilder { sources, index, scopes, function: None, forward }
    }

    pub fn text(&self, span: Span) -> &'a str {
        self.sources.text(span)
    }

    /// Gives the start of a declaration on one line, without the mark that ends it.
    pub fn quote(&self, declaration: Span) -> String {
        const MAX_CHARACTERS: usize = 200;
        let words = self.text(declaration).trim_end_matches([';', ',']).split_whitespace();
        clip(words.flat_map(|word| " ".chars().chain(word.chars())).skip(1), MAX_CHARACTERS)
    }

    pub fn built_in(&mut self, name: &'a str, space: Namespace, kind: SymbolKind, about: String) {
        self.add(name, space, kind, about);
    }

    pub fn define(
        &mut self,
        span: Span,
        space: Namespace,
        kind: SymbolKind,
        description: String,
    ) -> SymbolId {
        let name = self.sources.text(span);
        let symbol = self.add(name, space, kind, description);
        self.index.symbols[symbol].definition = Some(span);
        self.index.mentions.push(Mention { span, symbol });
        if self.function.is_none() {
            let earlier = self.forward.remove(&(space, name)).unwrap_or_default();
            self.index.mentions.extend(earlier.into_iter().map(|span| Mention { span, symbol }));
        }
        symbol
    }

    pub fn refer(&mut self, span: Span, space: Namespace) {
        self.refer_from(self.function, span, space);
    }

    /// Notes a name that does not see the current function's own, such as a parameter's type.
    pub fn refer_outside(&mut self, span: Span, space: Namespace) {
        self.refer_from(None, span, space);
    }

    fn refer_from(&mut self, function: Option<SymbolId>, span: Span, space: Namespace) {
        let name = self.sources.text(span);
        let find = |owner| self.scopes.get(&(owner, space, name));
        match find(function).or_else(|| find(None)) {
            Some(&symbol) => self.index.mentions.push(Mention { span, symbol }),
            None => self.forward.entry((space, name)).or_default().push(span),
        }
    }

    /// Notes an assignment in a language where the first one defines its variable.
    pub fn assign(&mut self, span: Span) {
        let name = self.sources.text(span);
        if self.scopes.contains_key(&(None, Namespace::Values, name)) {
            return self.refer(span, Namespace::Values);
        }
        self.define(span, Namespace::Values, SymbolKind::Variable, format!("{name} : integer"));
    }

    /// Makes what is defined from now on local to `function`, whose whole text is `extent`.
    pub fn enter(&mut self, function: SymbolId, extent: Span) {
        self.index.symbols[function].extent = Some(extent);
        self.function = Some(function);
    }

    pub fn leave(&mut self) {
        self.function = None;
    }

    pub fn import(&mut self, name: Span, file: FileId) {
        self.index.imports.push((name, file));
    }

    pub fn finish(mut self) -> Index {
        self.index.mentions.sort_by_key(|mention| mention.span);
        self.index
    }

    fn add(
        &mut self,
        name: &'a str,
        space: Namespace,
        kind: SymbolKind,
        description: String,
    ) -> SymbolId {
        let owner = self.function;
        let earlier = self.scopes.get(&(owner, space, name));
        let redefines = earlier.map(|&earlier| self.index.original(earlier));
        let symbol = self.index.symbols.alloc(Symbol {
            name: name.into(),
            kind,
            description,
            definition: None,
            owner,
            extent: None,
            redefines,
        });
        self.scopes.insert((owner, space, name), symbol);
        symbol
    }
}
