//! This recursive-descent parser has one function for each rule of the grammar. Text that does not
//! fit a rule is left to `recovery`.

mod recovery;
mod state;

use state::{Parser, State};

use super::ast::{
    Addend, Block, Expr, ExprId, ExprKind, Operator, Program, Statement, StatementId, StatementKind,
};
use super::lexer::Lexer;
use super::token::{Keyword, Kind};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{SourceFile, Span};
use crate::front::common::names::{Identifier, Names};
use crate::front::common::parse_tree::Sink;
use crate::front::common::parser::{Parsed, Reported};

pub fn parse(
    file: &SourceFile,
    strict: bool,
    sink: &mut impl Sink,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    Lexer::check_encoding(file, diagnostics)?;
    let lexer = Lexer::new(file, strict, diagnostics);
    Some(Parser::new(file, lexer, &mut Names::default(), State::default(), sink).program())
}

impl<S: Sink> Parser<'_, S> {
    /// `Tiny ::= Heading Statements Ending`
    fn program(mut self) -> Program {
        let start = self.mark();
        let name = self.heading().inspect_err(|Reported| self.skip_heading()).ok();
        let body = self.statements();
        let end_name = self.ending(name).ok();
        let span = self.finish_rule("Tiny", start);
        let damage = self.damage(":=", Keyword::SPELLINGS);
        let State { statements, expressions, .. } = self.state;
        let names = std::mem::take(self.names);
        Program { name, body, end_name, names, statements, expressions, damage, span }
    }

    /// `Heading ::= 'program' Name ':'`
    fn heading(&mut self) -> Parsed<Identifier> {
        self.expect(Keyword::Program)?;
        let name = self.expect_name("the program's name", Kind::Colon)?;
        self.expect(Kind::Colon)?;
        Ok(name)
    }

    /// `Ending ::= 'end' Name '.'`
    fn ending(&mut self, name: Option<Identifier>) -> Parsed<Identifier> {
        self.expect_end(name)?;
        let end_name = self.expect_name("the program's name", Kind::Dot)?;
        self.expect(Kind::Dot)?;
        self.expect_end_of_file(end_name);
        Ok(end_name)
    }

    /// `Statements ::= Statement (';' Statement)* ';'?`
    fn statements(&mut self) -> Block {
        let start = self.mark();
        let mut statements = vec![self.statement()];
        while self.take_separator() {
            statements.push(self.statement());
        }
        if statements.len() > 1 {
            self.finish_series("Statement", start);
        }
        statements.into()
    }

    /// `Statement ::= Assignment | 'output' Expression | Conditional | Loop`
    fn statement(&mut self) -> StatementId {
        let first = self.peek_statement();
        let start = self.mark();
        let kind = match first {
            Kind::Keyword(Keyword::Assign) => self.assignment(),
            Kind::Keyword(Keyword::Output) => self.output(),
            Kind::Keyword(Keyword::If) => self.compound(Keyword::Fi, Self::conditional),
            Kind::Keyword(Keyword::While) => self.compound(Keyword::Od, Self::repetition),
            _ => self.recover_statement(),
        };
        let kind = kind.unwrap_or_else(|Reported| self.skip_statement());
        let span = self.finish_rule("Statement", start);
        self.state.statements.alloc(Statement { kind, span })
    }

    /// `Assignment ::= 'assign' Name ':=' Expression`
    fn assignment(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let target = self.expect_name("a variable", Kind::Becomes)?;
        let value = self.with_recovery(|parser| {
            parser.expect(Kind::Becomes)?;
            parser.expression()
        });
        Ok(StatementKind::Assign(target, value))
    }

    /// `'output' Expression`
    fn output(&mut self) -> Parsed<StatementKind> {
        self.advance();
        Ok(StatementKind::Output(self.with_recovery(Self::expression)))
    }

    /// `Conditional ::= 'if' Expression 'then' Branches`
    fn conditional(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let condition = self.with_recovery(Self::expression);
        self.expect_after(condition, Keyword::Then)?;
        Ok(self.branches(condition))
    }

    /// `Branches ::= Statements ('else' Statements)? 'fi'`
    fn branches(&mut self, condition: ExprId) -> StatementKind {
        let then = self.statements();
        if self.at_else_if() {
            return self.recover_else_if(condition, then);
        }
        let otherwise = self.take_else().then(|| self.statements());
        self.expect_closer();
        StatementKind::If { condition, then, otherwise }
    }

    /// `Loop ::= 'while' Expression 'do' Body`
    fn repetition(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let condition = self.with_recovery(Self::expression);
        self.expect_after(condition, Keyword::Do)?;
        Ok(self.body(condition))
    }

    /// `Body ::= Statements 'od'`
    fn body(&mut self, condition: ExprId) -> StatementKind {
        let body = self.statements();
        self.expect_closer();
        StatementKind::While { condition, body }
    }

    /// `Expression ::= Term ('=' Term)?`
    fn expression(&mut self) -> Parsed<ExprId> {
        let start = self.mark();
        let mut expression = self.term()?;
        let operator = self.token.span;
        if self.take(Kind::Equals) {
            let right = self.term()?;
            expression = self.add(ExprKind::Equal(expression, right), start.span);
        }
        self.finish_rule("Expression", start);
        self.expect_no_operator(expression, operator)
    }

    /// `Term ::= Factor (('+' | '-') Factor)*`
    fn term(&mut self) -> Parsed<ExprId> {
        let start = self.mark();
        let first = self.factor()?;
        self.finish_rule("Term", start);
        let mut addends = Vec::new();
        while let Kind::Operator(operator) = self.token.kind {
            let operator_span = self.advance();
            addends.push(Addend { operator, operator_span, operand: self.factor()? });
            self.finish_rule("Term", start);
        }
        if addends.is_empty() {
            return Ok(first);
        }
        Ok(self.add(ExprKind::Sum(first, addends.into()), start.span))
    }

    /// `Factor ::= '-' Factor | 'not' Factor | Name | 'read' | Integer | '(' Expression ')'`
    fn factor(&mut self) -> Parsed<ExprId> {
        let start = self.mark();
        let kind = match self.peek_factor() {
            Kind::Operator(Operator::Subtract) if self.at_least_integer() => self.least_integer(),
            Kind::Operator(Operator::Subtract) => ExprKind::Negate(self.prefixed()?),
            Kind::Keyword(Keyword::Not) => ExprKind::Not(self.prefixed()?),
            Kind::Name => ExprKind::Variable(self.identifier("Name").name),
            Kind::Keyword(Keyword::Read) => {
                self.advance();
                ExprKind::Read
            }
            Kind::Number => self.integer(),
            Kind::Open => ExprKind::Group(self.parenthesized()?),
            _ => self.recover_factor()?,
        };
        self.finish_rule("Factor", start);
        Ok(self.add(kind, start.span))
    }

    /// `('-' | 'not') Factor`
    fn prefixed(&mut self) -> Parsed<ExprId> {
        let operator = self.advance();
        // `not (…)` is one level of nesting, not two.
        if self.at(Kind::Open) {
            self.factor()
        } else {
            self.with_nesting_limit(operator, Self::factor)
        }
    }

    /// `'(' Expression ')'`
    fn parenthesized(&mut self) -> Parsed<ExprId> {
        let open = self.advance();
        let inner = self.with_nesting_limit(open, Self::expression)?;
        self.expect_or(Kind::Close, |parser| parser.recover_close(open))?;
        Ok(inner)
    }

    /// `Integer ::= digit+`
    fn integer(&mut self) -> ExprKind {
        let digits = self.advance();
        let number = self.file.slice(digits).parse();
        number.map_or_else(|_| self.number_out_of_range(digits), ExprKind::Number)
    }

    /// Parses `'-' '9223372036854775808'`, whose digits would be out of range without the sign.
    fn least_integer(&mut self) -> ExprKind {
        self.advance();
        self.token_as("Factor");
        ExprKind::Number(i64::MIN)
    }

    fn at_least_integer(&self) -> bool {
        self.following.kind == Kind::Number
            && self.file.slice(self.following.span).parse() == Ok(i64::MIN.unsigned_abs())
    }

    /// Adds an expression that runs from `first` to the last token taken.
    fn add(&mut self, kind: ExprKind, first: Span) -> ExprId {
        self.state.expressions.alloc(Expr { kind, span: self.span_from(first) })
    }
}
