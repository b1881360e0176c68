//! The index finds the declarations and their uses for an editor.

use super::check::scope::{BUILT_IN, Meaning};
use super::token::Keyword::{Begin, Const, End, Function, Procedure, Type, Var};
use super::token::{EQUALS, Keyword, Kind, Token};
use super::{Procedural, lexer};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{FileId, Sources, Span};
use crate::front::common::index::Namespace::{Program, Values};
use crate::front::common::index::{Index, IndexBuilder, Indexer, SymbolKind};

impl Indexer for Procedural {
    fn index(&self, sources: &Sources, file: FileId) -> Index {
        let mut index = IndexBuilder::new(sources, Keyword::SPELLINGS);
        for (name, meaning) in BUILT_IN {
            match meaning {
                Meaning::Type(_) => {
                    index.built_in(name, Values, SymbolKind::Type, format!("type {name}"))
                }
                _ => {
                    index.built_in(name, Values, SymbolKind::Constant, format!("{name} : boolean"))
                }
            }
        }
        let tokens = lexer::tokens(&sources[file], &mut Diagnostics::default());
        for tokens in tokens.chunk_by(|_, next| !is_any(next, &[Function, Procedure])) {
            part(&mut index, tokens);
        }
        index.finish()
    }
}

/// A part runs from one heading to the next, so the last one holds the main block too.
fn part(index: &mut IndexBuilder, tokens: &[Token]) {
    let [first, name @ Token { kind: Kind::Name, .. }, ..] = tokens else {
        return block(index, tokens);
    };
    if !is_any(first, &[Function, Procedure]) {
        index.define(name.span, Program, SymbolKind::Program, index.quote(span(&tokens[..2])));
        return block(index, &tokens[2..]);
    }
    let (heading, _) = split_before(tokens, |token| is_any(token, &[Const, Type, Var, Begin]));
    let routine = index.define(name.span, Values, SymbolKind::Function, index.quote(span(heading)));
    let (own, rest) = tokens.split_at(routine_length(index, tokens).max(2));
    index.enter(routine, span(own));
    block(index, &own[2..]);
    index.leave();
    uses(index, rest);
}

/// A routine ends where `end` meets its name. Without that, the last one ends at the main block.
fn routine_length(index: &IndexBuilder, part: &[Token]) -> usize {
    let is_own = |name: &Token| index.text(name.span) == index.text(part[1].span);
    let is_last = part[part.len() - 1].kind == Kind::EndOfFile;
    let named = part.windows(2).position(|it| it[0].kind == End.into() && is_own(&it[1]));
    let starts_main = |it: &[Token]| {
        is_last && it[3].kind == Begin.into() && it.iter().any(|it| it.kind == End.into())
    };
    named.or_else(|| part.windows(4).position(starts_main)).map_or(part.len(), |end| end + 1)
}

fn block(index: &mut IndexBuilder, tokens: &[Token]) {
    let (declarations, body) = split_before(tokens, |token| token.kind == Begin.into());
    for section in declarations.chunk_by(|_, next| !is_any(next, &[Const, Type, Var])) {
        let (kind, sign) = match section[0].kind {
            Kind::Keyword(Const) => (SymbolKind::Constant, EQUALS),
            Kind::Keyword(Type) => (SymbolKind::Type, EQUALS),
            Kind::Keyword(Var) => (SymbolKind::Variable, Kind::Colon),
            _ => (SymbolKind::Parameter, Kind::Colon),
        };
        let goes_on = |last: &Token, next: &Token| match (last.kind, next.kind) {
            (Kind::Semicolon, _) => false,
            (Kind::Comma, _) => kind != SymbolKind::Constant,
            (_, Kind::Close) => kind != SymbolKind::Parameter,
            // Two words in a row show that a `;` is missing.
            (Kind::Name | Kind::Number | Kind::Close, Kind::Name) => false,
            _ => true,
        };
        section.chunk_by(goes_on).for_each(|tokens| entry(index, tokens, kind, sign));
    }
    uses(index, body);
}

/// An entry has names, then a `sign`, then their type or their value.
fn entry(index: &mut IndexBuilder, tokens: &[Token], kind: SymbolKind, sign: Kind) {
    let refer = |index: &mut IndexBuilder, name| match kind {
        SymbolKind::Parameter => index.refer_outside(name, Values),
        _ => index.refer(name, Values),
    };
    let (left, right) = split_before(tokens, |token| token.kind == sign);
    let Some((first, _)) = names(left).next().filter(|_| !right.is_empty()) else {
        return names(tokens).for_each(|(name, _)| refer(index, name));
    };
    let is_enumeration = right.get(1).is_some_and(|token| token.kind == Kind::Open);
    for (name, next) in names(right) {
        match next {
            _ if is_enumeration => {
                let description = format!("{} : {}", index.text(name), index.text(first));
                index.define(name, Values, SymbolKind::Constant, description);
            }
            // This is the word `array`, which is not reserved.
            Some(Kind::OpenBracket) => {}
            _ => refer(index, name),
        }
    }
    for (name, _) in names(left) {
        index.define(name, Values, kind, [index.text(name), &index.quote(span(right))].join(" "));
    }
}

fn uses(index: &mut IndexBuilder, tokens: &[Token]) {
    for (name, next) in names(tokens) {
        index.refer(name, if next == Some(Kind::Dot) { Program } else { Values });
    }
}

/// Lists the names, each with the kind of token that follows it.
fn names(tokens: &[Token]) -> impl Iterator<Item = (Span, Option<Kind>)> {
    let names = tokens.iter().enumerate().filter(|(_, token)| token.kind == Kind::Name);
    names.map(|(at, name)| (name.span, tokens.get(at + 1).map(|next| next.kind)))
}

fn is_any(token: &Token, keywords: &[Keyword]) -> bool {
    keywords.iter().any(|&keyword| token.kind == keyword.into())
}

fn span(tokens: &[Token]) -> Span {
    tokens[0].span.to(tokens[tokens.len() - 1].span)
}

fn split_before(tokens: &[Token], is_start: impl Fn(&Token) -> bool) -> (&[Token], &[Token]) {
    tokens.split_at(tokens.iter().position(is_start).unwrap_or(tokens.len()))
}
