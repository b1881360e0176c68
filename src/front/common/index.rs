//! The index of a program says what each of its names stands for. It is all that an editor needs
//! to know of a language.
//!
//! It must also work for a file with errors. Procedural Tiny's checker makes one as it goes. The
//! other languages have simple scopes, and feed their tokens to an [`IndexBuilder`].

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
    /// In source order, including the definitions. An undefined name has none.
    pub mentions: Vec<Mention>,
    /// Each of these file names brings in a file, which no earlier one has.
    pub imports: Vec<(Span, FileId)>,
}

pub type SymbolId = Idx<Symbol>;

/// One definition of a name.
pub struct Symbol {
    pub name: Box<str>,
    pub kind: SymbolKind,
    /// The type or the arity, in a line.
    pub description: String,
    /// A symbol that is built into the language has no definition.
    pub definition: Option<Span>,
    /// The function that the symbol is local to.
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

impl Symbol {
    /// A symbol that is built into the language.
    pub fn new(name: &str, kind: SymbolKind, description: String) -> Symbol {
        let (definition, owner, extent, redefines) = (None, None, None, None);
        Symbol { name: name.into(), kind, description, definition, owner, extent, redefines }
    }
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

/// Returns the start of a declaration on one line, to describe a symbol.
pub fn one_line(declaration: &str) -> String {
    const MAX_CHARACTERS: usize = 200;
    let words = declaration.split_whitespace();
    clip(words.flat_map(|word| " ".chars().chain(word.chars())).skip(1), MAX_CHARACTERS)
}

/// A front end tells the builder of each name, in the order of the text.
pub struct IndexBuilder<'a> {
    sources: &'a Sources,
    index: Index,
    /// The latest definition of each name, by the function that it is local to.
    scopes: FxHashMap<(Option<SymbolId>, Namespace, &'a str), SymbolId>,
    function: Option<SymbolId>,
    /// Names that were used before any definition of them.
    forward: FxHashMap<(Namespace, &'a str), Vec<Span>>,
}

impl<'a> IndexBuilder<'a> {
    pub fn new(sources: &'a Sources, keywords: &'static [&'static str]) -> IndexBuilder<'a> {
        let index = Index { keywords, ..Index::default() };
        let (scopes, forward) = Default::default();
        IndexBuilder { sources, index, scopes, function: None, forward }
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
        let name = self.sources.text(span);
        let find = |owner| self.scopes.get(&(owner, space, name));
        match find(self.function).or_else(|| find(None)) {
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

    /// Adds a symbol that has no place in the text, as one that is built in has none.
    pub fn add(
        &mut self,
        name: &'a str,
        space: Namespace,
        kind: SymbolKind,
        description: String,
    ) -> SymbolId {
        let owner = self.function;
        let earlier = self.scopes.get(&(owner, space, name));
        let redefines = earlier.map(|&earlier| self.index.original(earlier));
        let symbol = Symbol { owner, redefines, ..Symbol::new(name, kind, description) };
        let symbol = self.index.symbols.alloc(symbol);
        self.scopes.insert((owner, space, name), symbol);
        symbol
    }
}
