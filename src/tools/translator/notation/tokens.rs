//! This module reads the first part of a grammar file, which defines tokens.

use super::ast::TokenLine;
use super::lexer::Kind;
use super::reader::Reader;
use crate::tools::translator::errors::{Fallible, notation as errors};

/// `line ::= 'skip' Pattern | Quoted '=' Pattern | Name '=' (Pattern | Quoted)`
pub fn line(reader: &mut Reader) -> Fallible<TokenLine> {
    const PATTERN: &str = "a pattern between slashes";
    let line = if reader.sees(1, "->") {
        return Err(errors::rule_among_tokens(reader.skip_part()).into());
    } else if !reader.sees(1, "=") && reader.take("skip") {
        TokenLine::Skip { pattern: reader.expect_kind(Kind::Pattern, PATTERN)? }
    } else if let Some(name) = reader.take_kind(Kind::Quoted) {
        reader.expect("=")?;
        TokenLine::Class { name, pattern: reader.expect_kind(Kind::Pattern, PATTERN)? }
    } else {
        let name = reader.expect_kind(Kind::Name, "`skip` or the name of a token")?;
        reader.expect("=")?;
        match reader.take_kind(Kind::Pattern) {
            Some(pattern) => TokenLine::NamedClass { name, pattern },
            None => {
                let text = reader.expect_kind(Kind::Quoted, "a pattern or a text in quotes")?;
                TokenLine::Fixed { name, text }
            }
        }
    };
    reader.take(";");
    if !can_resume(reader) && reader.peek().kind != Kind::EndOfPart {
        return Err(errors::after_token(reader.expected("the end of the line")).into());
    }
    Ok(line)
}

pub fn can_resume(reader: &Reader) -> bool {
    reader.peek().starts_line
}
