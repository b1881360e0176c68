//! The parser for the second part of a grammar file, the string-to-tree grammar.

use super::ast::{Alternative, NodeSpec, Phrase, Rule};
use super::lexer::Kind;
use super::reader::Reader;
use crate::tools::translator::errors::{Fallible, notation as errors};

/// `rule ::= Name alternative+ ';'`
pub fn rule(reader: &mut Reader) -> Fallible<Rule> {
    if reader.sees(0, "->") {
        return Err(errors::rule_without_name(reader.peek().word.span, reader.last()).into());
    }
    let name = reader.expect_kind(Kind::Name, "the name of a rule")?;
    if name.text == "list" {
        return Err(errors::rule_named_list(name.span).into());
    }
    let mut alternatives = vec![alternative(reader)?];
    while !reader.take(";") {
        if reader.sees_heading() || reader.peek().kind == Kind::EndOfPart {
            return Err(errors::unended_rule(reader.last()).into());
        } else if !reader.sees(0, "->") {
            return Err(reader.expected("`->` or `;`").into());
        }
        alternatives.push(alternative(reader)?);
    }
    Ok(Rule { name, alternatives })
}

/// `alternative ::= '->' choice ('=>' Symbol '?'?)?`
fn alternative(reader: &mut Reader) -> Fallible<Alternative> {
    let start = reader.start_phrase();
    reader.expect("->")?;
    let phrase = choice(reader)?;
    let span = start.to(reader.last());
    let mut node = None;
    if reader.take("=>") {
        // The notes leave the quotes off a plain word.
        let plain = reader.take_kind(Kind::Name).or_else(|| reader.take_kind(Kind::Number));
        let symbol = plain
            .map_or_else(|| reader.expect_kind(Kind::Quoted, "a node's name in quotes"), Ok)?;
        node = Some(NodeSpec { symbol: symbol.text, spares_lone_tree: reader.take("?") });
    }
    Ok(Alternative { phrase, node, span })
}

/// `choice ::= repetition* ('|' repetition*)*`
fn choice(reader: &mut Reader) -> Fallible<Phrase> {
    let mut options = Vec::new();
    loop {
        let mut sequence = Vec::new();
        while matches!(reader.peek().kind, Kind::Name | Kind::Quoted) || reader.sees(0, "(") {
            sequence.push(repetition(reader)?);
        }
        options.push(Phrase::Sequence(sequence));
        if !reader.take("|") {
            return Ok(Phrase::Choice(options));
        }
    }
}

/// `repetition ::= primary ('?' | '*' | '+' | 'list' primary)*`
fn repetition(reader: &mut Reader) -> Fallible<Phrase> {
    let start = reader.peek().word.span;
    let optional = |phrase| Phrase::Choice(vec![phrase, Phrase::EMPTY]);
    let list = |item, separator, reader: &Reader| Phrase::List {
        item: Box::new(item),
        separator: Box::new(separator),
        span: start.to(reader.last()),
    };
    let mut phrase = primary(reader)?;
    loop {
        reader.check_length()?;
        phrase = if reader.take("?") {
            optional(phrase)
        } else if reader.take("*") || reader.take("**") {
            optional(list(phrase, Phrase::EMPTY, reader))
        } else if reader.take("+") {
            list(phrase, Phrase::EMPTY, reader)
        } else if reader.take("list") {
            list(phrase, primary(reader)?, reader)
        } else {
            return Ok(phrase);
        };
    }
}

/// `primary ::= Name | Quoted | 'ε' | '(' choice ')'`
fn primary(reader: &mut Reader) -> Fallible<Phrase> {
    reader.check_length()?;
    if reader.take("(") {
        let phrase = choice(reader)?;
        reader.expect(")")?;
        Ok(phrase)
    } else if reader.take("ε") {
        Ok(Phrase::EMPTY)
    } else if let Some(text) = reader.take_kind(Kind::Quoted) {
        Ok(Phrase::Quoted(text))
    } else {
        reader.expect_kind(Kind::Name, "a name, a text in quotes or `(`").map(Phrase::Name)
    }
}
