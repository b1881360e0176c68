//! When an editor asks, the checker notes each declaration and each use of a name as it goes.

use super::Checker;
use crate::base::source::Span;
use crate::front::common::index::{Mention, Symbol, SymbolId, SymbolKind, one_line};

/// How an editor describes a declaration.
#[derive(Clone, Copy)]
pub enum About {
    /// By its name and this text, such as `: integer`.
    Written(SymbolKind, Span),
    /// As a value of the enumeration with this name.
    ValueOf(Span),
    /// By the heading of a program or a routine.
    Heading(SymbolKind, Span),
}

impl Checker<'_> {
    pub(super) fn add_symbol(
        &mut self,
        name: Span,
        about: About,
        redefines: Option<SymbolId>,
    ) -> Option<SymbolId> {
        let index = self.index.as_mut().filter(|_| !name.is_empty())?;
        let (text, slice) = (self.file.slice(name), |span| self.file.slice(span));
        let (kind, description) = match about {
            About::Written(kind, rest) => (kind, format!("{text} {}", one_line(slice(rest)))),
            About::ValueOf(ty) => (SymbolKind::Constant, format!("{text} : {}", slice(ty))),
            About::Heading(kind, heading) => (kind, one_line(slice(heading))),
        };
        let owner = self.body.routine.and_then(|id| self.signatures[id].symbol);
        let symbol = Symbol {
            definition: Some(name),
            owner,
            redefines,
            ..Symbol::new(text, kind, description)
        };
        let symbol = index.symbols.alloc(symbol);
        self.mention(name, Some(symbol));
        Some(symbol)
    }

    pub(super) fn mention(&mut self, span: Span, symbol: Option<SymbolId>) {
        if let (Some(index), Some(symbol)) = (&mut self.index, symbol) {
            index.mentions.push(Mention { span, symbol });
        }
    }

    /// Resolves the names within `extent` that recovery has dropped from the tree, so that a
    /// rename reaches a line with a syntax error too.
    pub(super) fn mention_dropped_names(&mut self, extent: Span) {
        if self.index.is_none() {
            return;
        }
        let names = &self.damage.dropped_names;
        let first = names.partition_point(|name| name.start < extent.start);
        let within = names[first..].iter().take_while(|name| name.end <= extent.end);
        for span in Vec::from_iter(within.copied()) {
            let name = self.names.intern(self.file.slice(span));
            self.mention(span, self.scopes.find(name).and_then(|it| it.symbol));
        }
    }
}
