//! The parser for the third part of a grammar file, the attribute grammar.

use super::ast::{
    Declaration, GrammarFile, Kid, Leaf, List, Nonterminal, Pattern, Right, ThirdPart,
    TreeProduction, Word,
};
use super::expression;
use super::lexer::Kind;
use super::reader::Reader;
use crate::attribute::Direction;
use crate::tools::translator::errors::{self, Fallible};
use crate::tools::translator::limits;

/// `item ::= declaration | production`
pub fn item(reader: &mut Reader, grammar: &mut GrammarFile) -> Fallible<()> {
    if let Some(direction) = declared_direction(reader) {
        reader.advance();
        grammar.third_part.declarations.push(declaration(reader, direction)?);
    } else {
        let production = production(reader, grammar)?;
        grammar.third_part.productions.push(production);
    }
    Ok(())
}

pub fn can_resume(reader: &Reader) -> bool {
    reader.sees_heading() || declared_direction(reader).is_some()
}

fn declared_direction(reader: &Reader) -> Option<Direction> {
    let keywords = [("synthesized", Direction::Synthesized), ("inherited", Direction::Inherited)];
    keywords.into_iter().find(|(word, _)| reader.sees(0, word)).map(|(_, direction)| direction)
}

/// `declaration ::= ('synthesized' | 'inherited') ('*' | Quoted)+ ':' (Name list ',')?`
fn declaration(reader: &mut Reader, direction: Direction) -> Fallible<Declaration> {
    let mut symbols = Vec::new();
    while symbols.is_empty() || !(reader.take(":") || can_resume(reader)) {
        let wanted = if symbols.is_empty() { "a symbol in quotes or `*`" } else { "`:`" };
        symbols.push(match reader.take("*") {
            true => None,
            false => Some(reader.expect_kind(Kind::Quoted, wanted)?.text),
        });
        reader.take(",");
    }
    let mut attributes = Vec::new();
    // The list may be empty, so a name on the next line may belong to something else.
    while reader.peek().kind == Kind::Name && !can_resume(reader) {
        attributes.push(reader.advance());
        reader.take(direction.arrow());
        reader.take(",");
    }
    reader.take(";");
    Ok(Declaration { direction, symbols, attributes })
}

/// `production ::= Name? '->' (Name | pattern) axiom*`
fn production(reader: &mut Reader, grammar: &mut GrammarFile) -> Fallible<TreeProduction> {
    let start = reader.start_phrase();
    let left = match grammar.third_part.productions.last() {
        Some(previous) if reader.sees(0, "->") => previous.left,
        _ if reader.sees(1, "->") => nonterminal(reader, &mut grammar.third_part)?,
        _ => return Err(reader.expected("a production, `synthesized` or `inherited`").into()),
    };
    reader.expect("->")?;
    let right = if reader.take("<") {
        Right::Pattern(node(reader, grammar)?)
    } else {
        match kid(reader, grammar, "`<`, a symbol in quotes or a nonterminal")? {
            Kid::Tree(nonterminal) => Right::Chain(nonterminal),
            Kid::Leaf(leaf) => Right::Pattern(Pattern::Leaf(leaf)),
        }
    };
    let span = start.to(reader.last());
    let mut axioms = Vec::new();
    loop {
        reader.take(";");
        if reader.peek().kind != Kind::Name || reader.sees(1, "->") || can_resume(reader) {
            return Ok(TreeProduction { left, right, axioms, span });
        }
        axioms.push(expression::axiom(reader, &right, &grammar.third_part.declarations)?);
    }
}

/// `node ::= '<' Symbol (kid ('*' | '+')?)* '>'`
fn node(reader: &mut Reader, grammar: &mut GrammarFile) -> Fallible<Pattern> {
    // Whatever comes first is the symbol, so the notes' `< + E E >` needs no quotes.
    if reader.peek().kind == Kind::EndOfPart {
        return Err(reader.expected("a symbol in quotes").into());
    }
    let symbol = reader.advance().text;
    let (mut kids, mut list) = (Vec::new(), None);
    while !reader.take(">") {
        reader.check_length()?;
        if can_resume(reader) || reader.sees(1, "(") {
            return Err(reader.expected("`>`").into());
        }
        kids.push(kid(reader, grammar, "a nonterminal, a symbol in quotes or `>`")?);
        for (mark, least) in [("*", 0), ("+", 1)] {
            if reader.take(mark) && list.replace(List { index: kids.len() - 1, least }).is_some() {
                return Err(errors::notation::second_list(reader.last()).into());
            }
        }
    }
    Ok(Pattern::Node { symbol, kids, list })
}

/// `kid ::= Name | Quoted`
fn kid(reader: &mut Reader, grammar: &mut GrammarFile, wanted: &str) -> Fallible<Kid> {
    if reader.peek().kind == Kind::Name {
        return nonterminal(reader, &mut grammar.third_part).map(Kid::Tree);
    }
    Ok(Kid::Leaf(leaf(reader.expect_kind(Kind::Quoted, wanted)?, grammar)))
}

/// Splits `'<identifier>:x'` at its colon. A symbol such as `':='` stays whole.
fn leaf(Word { text, .. }: Word, grammar: &GrammarFile) -> Leaf {
    let mut nodes = grammar.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|it| it.node);
    let is_name =
        |name: &str| name.starts_with(|first: char| first.is_alphabetic() || first == '_');
    match text.rsplit_once(':') {
        Some((symbol, name)) if is_name(name.trim()) && nodes.all(|node| node.symbol != text) => {
            Leaf { symbol: symbol.trim(), text_name: Some(name.trim()) }
        }
        _ => Leaf { symbol: text, text_name: None },
    }
}

fn nonterminal(reader: &mut Reader, part: &mut ThirdPart) -> Fallible<Nonterminal> {
    let word = reader.expect_kind(Kind::Name, "a nonterminal")?;
    let (index, is_new) = part.nonterminals.insert_full(word.text);
    if is_new {
        errors::within(limits::NONTERMINALS, index + 1, word.span)?;
    }
    Ok(Nonterminal { index, word })
}
