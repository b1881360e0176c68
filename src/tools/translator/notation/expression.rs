//! The parser for an axiom and its expression, by recursive descent.

use super::ast::{Axiom, Declaration, Kid, Occurrence, Pattern, Right, Word};
use super::lexer::Kind;
use super::reader::Reader;
use crate::attribute::{Direction, ROOT};
use crate::base::source::Span;
use crate::tools::translator::errors::{Fallible, notation as errors};
use crate::tools::translator::name::Name;
use crate::tools::translator::value::Operator::{self, *};
use crate::tools::translator::value::{Comparison, Expr, ExprKind, Function, Value};

/// Typeset notes have either form of epsilon.
const EPSILONS: [&str; 2] = ["ε", "ϵ"];
const KEYWORDS: [&str; 6] = ["then", "else", "and", "or", "not", "mod"];

/// `axiom ::= occurrence '=' expression`. An expression ends where it cannot go on, so the ends of
/// lines do not matter.
pub fn axiom(reader: &mut Reader, right: &Right, declarations: &[Declaration]) -> Fallible<Axiom> {
    reader.start_phrase();
    let texts = named_texts(right);
    let mut parser = AxiomReader { reader, texts, declarations, inputs: Vec::new() };
    let target = parser.occurrence()?;
    parser.reader.expect("=")?;
    let expression = parser.expression()?;
    let next = parser.reader.peek();
    let can_follow = matches!(next.kind, Kind::Name | Kind::EndOfPart) || next.word.text == ";";
    if !next.starts_line && !can_follow {
        return Err(parser.reader.expected("an operator or the end of the axiom").into());
    }
    Ok(Axiom { target, inputs: parser.inputs, expression })
}

/// Each `x` of a `'<class>:x'` in a production, with its position.
fn named_texts(right: &Right) -> Vec<(Name, usize)> {
    let name = |(position, kid): (usize, &Kid)| match kid {
        Kid::Leaf(leaf) => Some((leaf.text_name?, position)),
        Kid::Tree(_) => None,
    };
    match right {
        Right::Chain(_) => Vec::new(),
        Right::Pattern(Pattern::Leaf(leaf)) => Vec::from_iter(leaf.text_name.map(|it| (it, ROOT))),
        Right::Pattern(node) => (1..).zip(node.kids()).filter_map(name).collect(),
    }
}

struct AxiomReader<'a> {
    reader: &'a mut Reader,
    texts: Vec<(Name, usize)>,
    declarations: &'a [Declaration],
    inputs: Vec<Occurrence>,
}

impl AxiomReader<'_> {
    /// `occurrence ::= Name ('↑' | '↓' | '.' 'up' | '.' 'down')? '(' ('ε' | Number) ')'`
    fn occurrence(&mut self) -> Fallible<Occurrence> {
        let reader = &mut *self.reader;
        let attribute = reader.advance();
        let is_spelled_out = reader.take(".");
        let [up, down] = if is_spelled_out { ["up", "down"] } else { ["↑", "↓"] };
        let direction =
            reader.take_one_of(&[(up, Direction::Synthesized), (down, Direction::Inherited)]);
        if is_spelled_out && direction.is_none() {
            return Err(reader.expected("`up` or `down`").into());
        }
        reader.expect("(")?;
        let position =
            position(reader, 0).ok_or_else(|| reader.expected("`ε` or a kid's number"))?;
        reader.advance();
        reader.expect(")")?;
        Ok(Occurrence { attribute, direction, position, span: attribute.span.to(reader.last()) })
    }

    /// `expression ::= conjunction ('or' conjunction)*`
    fn expression(&mut self) -> Fallible<Expr> {
        let mut left = self.conjunction()?;
        while self.reader.take("or") {
            let right = self.conjunction()?;
            left = self.finish(left.span, ExprKind::Or(Box::new([left, right])));
        }
        Ok(left)
    }

    /// `conjunction ::= negation ('and' negation)*`
    fn conjunction(&mut self) -> Fallible<Expr> {
        let mut left = self.negation()?;
        while self.reader.take("and") {
            let right = self.negation()?;
            left = self.finish(left.span, ExprKind::And(Box::new([left, right])));
        }
        Ok(left)
    }

    /// `negation ::= 'not' negation | sum (Comparison sum)*`
    fn negation(&mut self) -> Fallible<Expr> {
        self.reader.check_length()?;
        let start = self.reader.peek().word.span;
        if self.reader.take("not") {
            let operand = self.negation()?;
            return Ok(self.finish(start, ExprKind::Apply(Function::Not, vec![operand])));
        }
        let first = self.sum()?;
        let mut others = Vec::new();
        while let Some(comparison) = self.reader.take_one_of(&Comparison::ALL) {
            others.push((comparison, self.sum()?));
        }
        Ok(match others.is_empty() {
            true => first,
            false => self.finish(start, ExprKind::Compare(Box::new(first), others)),
        })
    }

    /// `sum ::= product (('+' | '-') product)*`
    fn sum(&mut self) -> Fallible<Expr> {
        self.operations(Self::product, &[("+", Add), ("-", Subtract)], Self::product)
    }

    /// `product ::= factor (('*' | '/' | 'mod') factor)*`
    fn product(&mut self) -> Fallible<Expr> {
        let operators = [("*", Multiply), ("/", Divide), ("mod", Modulo)];
        self.operations(Self::factor, &operators, Self::factor)
    }

    /// `factor ::= '-' factor | primary ('**' factor)?`
    fn factor(&mut self) -> Fallible<Expr> {
        self.reader.check_length()?;
        let start = self.reader.peek().word.span;
        if self.reader.take("-") {
            let operand = self.factor()?;
            return Ok(self.finish(start, ExprKind::Apply(Function::Negate, vec![operand])));
        }
        self.operations(Self::primary, &[("**", Power)], Self::factor)
    }

    /// `primary ::= Number | Quoted | '(' expression ')' | conditional | named`
    fn primary(&mut self) -> Fallible<Expr> {
        let Word { text, span } = self.reader.peek().word;
        let kind = if self.reader.take_kind(Kind::Number).is_some() {
            ExprKind::Constant(Value::number(text).map_err(|why| errors::bad_number(span, &why))?)
        } else if self.reader.take_kind(Kind::Quoted).is_some() {
            ExprKind::Constant(Value::Text(text.into()))
        } else if self.reader.take("(") {
            let inner = self.expression()?;
            self.reader.expect(")")?;
            inner.kind
        } else if self.reader.take("if") {
            self.conditional()?
        } else if self.reader.peek().kind == Kind::Name && !KEYWORDS.contains(&text) {
            self.named()?
        } else {
            return Err(self.reader.expected("a value").into());
        };
        Ok(self.finish(span, kind))
    }

    /// `conditional ::= 'if' expression 'then' expression 'else' expression`
    fn conditional(&mut self) -> Fallible<ExprKind> {
        let condition = self.expression()?;
        self.reader.expect("then")?;
        let then = self.expression()?;
        self.reader.expect("else")?;
        Ok(ExprKind::If(Box::new([condition, then, self.expression()?])))
    }

    /// `named ::= occurrence | Name | Name '(' (expression list ',')? ')'`
    fn named(&mut self) -> Fallible<ExprKind> {
        if self.sees_occurrence() {
            let input = self.occurrence()?;
            let key = |it: &Occurrence| (it.attribute.text, it.direction, it.position);
            let index = self.inputs.iter().take_while(|it| key(it) != key(&input)).count();
            if index == self.inputs.len() {
                self.inputs.push(input);
            }
            return Ok(ExprKind::Input(index));
        }
        let name = self.reader.advance();
        let mut arguments = Vec::new();
        if self.reader.take("(") {
            while !self.reader.take(")") {
                if !arguments.is_empty() && !self.reader.take(",") {
                    return Err(self.reader.expected("`,` or `)`").into());
                }
                arguments.push(self.expression()?);
            }
        } else {
            match self.texts.iter().filter(|(it, _)| *it == name.text).collect::<Vec<_>>()[..] {
                [] => {}
                [&(_, position)] => return Ok(ExprKind::TextAt(position)),
                _ => return Err(errors::two_texts(name).into()),
            }
        }
        let Some((function, counts)) = Function::named(name.text) else {
            if self.is_attribute(name.text) {
                return Err(errors::needs_place(name).into());
            }
            let known = Function::names().chain(self.texts.iter().map(|&(name, _)| name));
            return Err(errors::unknown_name(name, known).into());
        };
        if !counts.contains(&arguments.len()) {
            return Err(errors::wrong_count(name, counts, arguments.len()).into());
        }
        Ok(ExprKind::Apply(function, arguments))
    }

    /// An attribute may have the name of a function, so `max(1)` could be either.
    fn sees_occurrence(&self) -> bool {
        let reader = &*self.reader;
        let name = reader.peek().word.text;
        let has_place = reader.sees(1, "(") && position(reader, 2).is_some() && reader.sees(3, ")");
        match Function::named(name) {
            _ if ["↑", "↓", "."].iter().any(|mark| reader.sees(1, mark)) => true,
            Some(_) => has_place && self.is_attribute(name),
            None => has_place || reader.sees(1, "(") && self.is_attribute(name),
        }
    }

    fn is_attribute(&self, name: &str) -> bool {
        self.declarations.iter().flat_map(|it| &it.attributes).any(|word| word.text == name)
    }

    /// Reads `first (operator next)*`, grouped to the left.
    fn operations(
        &mut self,
        first: fn(&mut Self) -> Fallible<Expr>,
        operators: &[(&str, Operator)],
        next: fn(&mut Self) -> Fallible<Expr>,
    ) -> Fallible<Expr> {
        let mut left = first(self)?;
        while let Some(operator) = self.reader.take_one_of(operators) {
            let (start, operands) = (left.span, vec![left, next(self)?]);
            left = self.finish(start, ExprKind::Apply(Function::Arithmetic(operator), operands));
        }
        Ok(left)
    }

    fn finish(&self, start: Span, kind: ExprKind) -> Expr {
        Expr { kind, span: start.to(self.reader.last()) }
    }
}

/// The position that the lexeme `distance` ahead stands for, if it is one.
fn position(reader: &Reader, distance: usize) -> Option<usize> {
    let lexeme = reader.ahead(distance);
    match lexeme.kind {
        Kind::Name if EPSILONS.contains(&lexeme.word.text) => Some(ROOT),
        Kind::Number => lexeme.word.text.parse().ok(),
        _ => None,
    }
}
