//! A repair rewrites what a person meant into text that the grammar accepts.

use super::ast::Operator;
use super::token::Infix;
use crate::base::source::{SourceFile, Span};
use crate::front::common::scan::{Cursor, is_name_like};

/// A chain is operands with operators between them, as in `1 + 2 * 3`, perhaps in parentheses.
pub struct Chain {
    pub open: Option<Span>,
    first: Span,
    pub links: Vec<Link>,
    pub close: Option<Span>,
}

/// A link is one operator of a chain and the operand after it.
pub struct Link {
    pub infix: Infix,
    pub span: Span,
    pub operand: Span,
}

impl Chain {
    pub fn new(open: Option<Span>, first: Span) -> Chain {
        Chain { open, first, links: Vec::new(), close: None }
    }

    /// Gives the span of the text that `parenthesized` replaces.
    pub fn span(&self) -> Span {
        let last = self.links.last().map_or(self.first, |link| link.operand);
        self.open.unwrap_or(self.first).to(self.close.unwrap_or(last))
    }

    pub fn find(&self, infix: Infix) -> Option<Span> {
        self.links.iter().find(|link| link.infix == infix).map(|link| link.span)
    }

    /// Writes the chain with parentheses for the usual precedence, and each subtraction as an
    /// addition.
    pub fn parenthesized(&self, file: &SourceFile) -> String {
        let mut terms = vec![vec![(Operator::Add, file.slice(self.first).to_owned())]];
        for &Link { infix, operand, .. } in &self.links {
            let operand = file.slice(operand);
            let (operator, operand) = match infix {
                Infix::Known(operator) => (operator, operand.to_owned()),
                Infix::Minus => (Operator::Add, negated(operand)),
                Infix::Foreign => (Operator::Add, operand.to_owned()),
            };
            match terms.last_mut() {
                Some(factors) if binds_tightly(operator) => factors.push((operator, operand)),
                _ => terms.push(vec![(operator, operand)]),
            }
        }
        let products: Vec<_> = terms.iter().map(|it| (it[0].0, fold_left(it))).collect();
        fold_left(&products)
    }
}

fn binds_tightly(operator: Operator) -> bool {
    match operator {
        Operator::Add => false,
        Operator::Multiply => true,
    }
}

fn symbol(operator: Operator) -> char {
    match operator {
        Operator::Add => '+',
        Operator::Multiply => '*',
    }
}

/// Joins operands from the left. Each comes with the operator before it, which the first ignores.
fn fold_left(operands: &[(Operator, String)]) -> String {
    let rest = operands[1..].iter().map(|(before, it)| format!(" {} {it} )", symbol(*before)));
    "( ".repeat(operands.len() - 1) + &operands[0].1 + &rest.collect::<String>()
}

pub fn negated(operand: &str) -> String {
    match operand.parse().ok().and_then(i64::checked_neg) {
        Some(number) => number.to_string(),
        None => format!("( -1 * {operand} )"),
    }
}

/// Rewrites a name with letters alone: `x1` becomes `xOne`, and `my_sum` becomes `mySum`.
pub fn letters_only(name: &str) -> String {
    const DIGITS: [&str; 10] =
        ["Zero", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"];
    let mut letters = String::new();
    let mut starts_word = false;
    for character in name.chars() {
        match character {
            '0'..='9' => letters += DIGITS[character as usize - '0' as usize],
            'a'..='z' if starts_word => letters.push(character.to_ascii_uppercase()),
            'a'..='z' | 'A'..='Z' => letters.push(character),
            _ => {}
        }
        starts_word = character == '_' && !letters.is_empty();
    }
    letters
}

/// Gives the text from the name at `first` to its last use nearby, and that text with the name
/// changed to `new`.
pub fn renamed(file: &SourceFile, first: Span, new: &str) -> (Span, String) {
    const NEARBY_BYTES: u32 = 10_000;
    let mut cursor = Cursor::at(file, first.end);
    let mut uses = first;
    let mut text = new.to_owned();
    while cursor.peek().is_some() && cursor.offset() - first.end < NEARBY_BYTES {
        cursor.take_characters_while(|next| !is_name_like(next));
        let start = cursor.offset();
        if cursor.take_characters_while(is_name_like) == file.slice(first) {
            text.extend([file.slice(Span::new(uses.end, start)), new]);
            uses.end = cursor.offset();
        }
    }
    (uses, text)
}

/// Rewrites a line with one space between its tokens.
pub fn spaced(line: &str) -> String {
    let (code, comment) = line.split_at(line.find('#').unwrap_or(line.len()));
    let mut padded = String::new();
    for character in code.chars() {
        match character {
            '(' | ')' | ';' | '=' | '+' | '*' => padded.extend([' ', character, ' ']),
            _ => padded.push(character),
        }
    }
    let words = padded.split_whitespace().chain(Some(comment).filter(|text| !text.is_empty()));
    words.collect::<Vec<_>>().join(" ")
}
