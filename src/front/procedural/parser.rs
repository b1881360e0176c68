//! A recursive-descent parser, with one function for each rule of the grammar. Mistakes are not
//! handled here: see `common::recovery`, and this language's table in `habits.rs`.

use super::ast::*;
use super::lexer::unescape;
use super::token::{EQUALS, Keyword, Kind, MINUS, PLUS, POWER};
use crate::base::source::Span;
use crate::front::common::grammar::{self, Grammar, Listener, Wanted};
use crate::front::common::names::Identifier;
use crate::front::common::parser::Nesting;
use crate::middle::core_tree::{Arithmetic, Direction};

type Parser<'a, S> = grammar::Parser<'a, Kind, S>;

const NAME: Wanted<Kind> = Wanted::Name("a name");
const TYPE: Wanted<Kind> = Wanted::Name("a type");

impl Grammar for Kind {
    type Tree = Program;
    type State = ();

    /// `Program ::= 'program' Name ':' Sections Routine* Block Name '.'`
    fn program(p: &mut Parser<impl Listener<Kind>>) -> Program {
        let start = p.mark();
        p.expect(Keyword::Program);
        let name = p.name(NAME);
        p.expect(Kind::Colon);
        let sections = p.sections();
        let (mut routines, mut second) = (Vec::new(), None);
        while p.at(Keyword::Function) || p.at(Keyword::Procedure) {
            routines.push(p.routine());
            p.repeat_from(*second.get_or_insert(p.mark()));
        }
        let body = p.block();
        let end_name = p.name(Wanted::EndName(name.span));
        p.expect(Kind::Dot);
        p.expect_end_of_file();
        let span = p.finish_rule("Program", start);
        Program { name, sections, routines, body, end_name, span }
    }
}

/// Declarations.
impl<S: Listener<Kind>> Parser<'_, S> {
    /// `Routine ::= 'function' Name Params? ':' Name ';' Sections Block Name ';'`
    /// `          | 'procedure' Name Params? ';' Sections Block Name ';'`
    fn routine(&mut self) -> Routine {
        let start = self.mark();
        let is_function = self.at(Keyword::Function);
        self.advance();
        let name = self.name(NAME);
        let parameters = if self.at(Kind::Open) { self.parameters() } else { Vec::new() };
        let result = is_function.then(|| self.annotation());
        let heading = self.span_from(start.span);
        self.expect(Kind::Semicolon);
        let sections = self.sections();
        let body = self.block();
        let end_name = self.name(Wanted::EndName(name.span));
        self.expect(Kind::Semicolon);
        let span = self.finish_rule("Routine", start);
        Routine { name, parameters, result, heading, sections, body, end_name, span }
    }

    /// `Params ::= '(' (Names ':' Name (';' Names ':' Name)*)? ')'`
    fn parameters(&mut self) -> Vec<Variables> {
        let group = |p: &mut Self| Variables {
            names: p.names(),
            dimensions: Vec::new(),
            ty: p.annotation(),
        };
        self.rule("Params", |p| p.parenthesized_list(group, Kind::Semicolon)).0
    }

    /// `':' Name`
    fn annotation(&mut self) -> Identifier {
        self.expect(Kind::Colon);
        self.name(TYPE)
    }

    /// `Sections ::= ('const' ConstantDefinition*)? ('type' TypeDefinition*)? ('var' Variables*)?`
    fn sections(&mut self) -> Sections {
        let start = self.mark();
        let constants = self.section(Keyword::Const, Self::constant_definition);
        let types = self.section(Keyword::Type, Self::type_definition);
        let variables = self.section(Keyword::Var, Self::variables);
        self.finish_series("Sections", start);
        Sections { constants, types, variables }
    }

    /// `(keyword entry*)?`
    fn section<T>(&mut self, keyword: Keyword, entry: fn(&mut Self) -> T) -> Vec<T> {
        if self.take(keyword) { self.many(|p| p.at(Kind::Name), entry) } else { Vec::new() }
    }

    /// `ConstantDefinition ::= Name '=' Constant (';' | ',')`
    fn constant_definition(&mut self) -> (Identifier, Constant) {
        let name = self.name(NAME);
        self.expect(EQUALS);
        let value = self.constant();
        self.expect(if self.at(Kind::Comma) { Kind::Comma } else { Kind::Semicolon });
        (name, value)
    }

    /// `TypeDefinition ::= Name '=' ('(' Names ')' | Name) ';'`
    fn type_definition(&mut self) -> (Identifier, TypeDefinition, Span) {
        let name = self.name(NAME);
        self.expect(EQUALS);
        let definition = match self.token.kind {
            Kind::Open => TypeDefinition::Enumeration(self.parenthesized(Self::names)),
            _ => TypeDefinition::Alias(self.name(TYPE)),
        };
        let span = self.span_from(name.span);
        self.expect(Kind::Semicolon);
        (name, definition, span)
    }

    /// `Variables ::= Names ':' Type ';'`
    /// `Type ::= Name | 'array' '[' Range (',' Range)* ']' 'of' Type`
    fn variables(&mut self) -> Variables {
        let names = self.names();
        self.expect(Kind::Colon);
        let mut dimensions = Vec::new();
        let mut starts = vec![self.mark()];
        // `array` is not reserved, so only the bracket tells it from the name of a type.
        while self.token_text() == "array" && self.following.kind == Kind::OpenBracket {
            self.advance();
            self.advance();
            dimensions.extend(self.list(Self::range, Kind::Comma));
            self.expect(Kind::CloseBracket);
            self.expect(Keyword::Of);
            starts.push(self.mark());
        }
        let ty = self.name(TYPE);
        for start in starts.into_iter().rev() {
            self.finish_rule("Type", start);
        }
        self.expect(Kind::Semicolon);
        Variables { names, dimensions, ty }
    }

    /// `Names ::= Name (',' Name)*`
    fn names(&mut self) -> Vec<Identifier> {
        self.rule("Names", |p| p.list(|p| p.name(NAME), Kind::Comma)).0
    }

    /// `Range ::= Constant ('..' Constant)?`
    fn range(&mut self) -> Range {
        let ends = |p: &mut Self| (p.constant(), p.take(Kind::Dots).then(|| p.constant()));
        let ((low, high), span) = self.rule("Range", ends);
        Range { low, high, span }
    }

    /// `Constant ::= Sum`. The checker says which sums are constant.
    fn constant(&mut self) -> Constant {
        use Keyword::{Chr, Ord, Pred, Succ};
        let constant = self.rule("Constant", |p| match p.token.kind {
            Kind::Number | Kind::Character | Kind::Name | Kind::Open | MINUS | PLUS => p.sum(),
            Kind::Keyword(Succ | Pred | Ord | Chr) => p.sum(),
            _ => {
                let span = p.token.span;
                p.error_token("a constant");
                Expr { kind: ExprKind::Error, span }
            }
        });
        constant.0
    }
}

/// Statements.
impl<S: Listener<Kind>> Parser<'_, S> {
    /// `Block ::= 'begin' Statements 'end'`
    fn block(&mut self) -> Statement {
        let (body, span) = self.rule("Block", |p| p.statements(Keyword::Begin, Keyword::End));
        Statement { kind: StatementKind::Block(body), span }
    }

    /// `opener Statements closer`, where `Statements ::= Statement (';' Statement)*`
    fn statements(&mut self, opener: Keyword, closer: Keyword) -> Vec<Statement> {
        self.expect(opener);
        let start = self.mark();
        let mut statements = vec![self.statement()];
        while self.take(Kind::Semicolon) {
            self.repeat_from(start);
            statements.push(self.statement());
        }
        self.finish_series("Statements", start);
        self.expect(closer);
        statements
    }

    /// `Statement ::= Simple | Block | 'exit' | 'return' Expr? | ε | …`
    fn statement(&mut self) -> Statement {
        let (kind, span) = self.rule("Statement", |p| match p.token.kind {
            Kind::Keyword(Keyword::Output) => p.output(),
            Kind::Keyword(Keyword::Read) => p.read(),
            Kind::Keyword(Keyword::Exit) => p.exit(),
            Kind::Keyword(Keyword::Return) => p.return_statement(),
            Kind::Keyword(Keyword::Begin) => p.deeper(Nesting::Statement, Self::block).kind,
            Kind::Keyword(Keyword::If) => p.deeper(Nesting::Statement, Self::conditional),
            Kind::Keyword(Keyword::Case) => p.deeper(Nesting::Statement, Self::case),
            Kind::Keyword(Keyword::While) => p.deeper(Nesting::Statement, Self::while_loop),
            Kind::Keyword(Keyword::Repeat) => p.deeper(Nesting::Statement, Self::repeat_loop),
            Kind::Keyword(Keyword::Loop) => p.deeper(Nesting::Statement, Self::plain_loop),
            Kind::Keyword(Keyword::For) if p.following.kind == Kind::Open => {
                p.deeper(Nesting::Statement, Self::general_for)
            }
            Kind::Keyword(Keyword::For) => p.deeper(Nesting::Statement, Self::counting_for),
            _ => p.optional_simple().kind,
        });
        Statement { kind, span }
    }

    /// `Simple?`, where `Simple ::= Place ':=' Expr | Place ':=:' Place | Call`
    fn optional_simple(&mut self) -> Statement {
        if !self.at(Kind::Name) {
            return Statement { kind: StatementKind::Empty, span: self.token.span.start_point() };
        }
        let (kind, span) = self.rule("Simple", |p| {
            if !matches!(p.following.kind, Kind::Becomes | Kind::Swap | Kind::OpenBracket) {
                // `write` is not reserved, so the checker says whether it may have strings.
                let argument =
                    if p.token_text() == "write" { Self::item } else { Self::inner_expression };
                let (name, arguments) = p.call(argument);
                return StatementKind::Call(name, arguments);
            }
            let place = p.place();
            if p.take(Kind::Swap) {
                return StatementKind::Swap(place, p.place());
            }
            p.expect(Kind::Becomes);
            StatementKind::Assign(place, p.expression())
        });
        Statement { kind, span }
    }

    /// `'output' '(' Item (',' Item)* ')'`
    fn output(&mut self) -> StatementKind {
        self.expect(Keyword::Output);
        StatementKind::Output(self.parenthesized(|p| p.list(Self::item, Kind::Comma)))
    }

    /// `Item ::= Expr | String`
    fn item(&mut self) -> Expr {
        let item = self.rule("Item", |p| match p.token.kind {
            Kind::String => {
                Expr { kind: ExprKind::String(unescape(p.token_text())), span: p.advance() }
            }
            _ => p.expression(),
        });
        item.0
    }

    /// `'read' '(' Place (',' Place)* ')'`
    fn read(&mut self) -> StatementKind {
        self.expect(Keyword::Read);
        StatementKind::Read(self.parenthesized(|p| p.list(Self::place, Kind::Comma)))
    }

    /// `'exit'`
    fn exit(&mut self) -> StatementKind {
        self.expect(Keyword::Exit);
        StatementKind::Exit
    }

    /// `'return' Expr?`
    fn return_statement(&mut self) -> StatementKind {
        self.expect(Keyword::Return);
        StatementKind::Return(self.optional_expression())
    }

    /// `'if' Expr 'then' Statement ('else' Statement)?`
    fn conditional(&mut self) -> StatementKind {
        let condition = self.expression_between(Keyword::If, Keyword::Then);
        let then = Box::new(self.statement());
        StatementKind::If(condition, then, self.optional_branch(Keyword::Else))
    }

    /// `'case' Expr 'of' (Arm ';')* ('otherwise' Statement ';'?)? 'end'`. The last arm may leave
    /// out its `;`.
    fn case(&mut self) -> StatementKind {
        use Keyword::{End, Otherwise};
        let selector = self.expression_between(Keyword::Case, Keyword::Of);
        let start = self.mark();
        let mut arms = Vec::new();
        while !matches!(self.token.kind, Kind::Keyword(Otherwise | End) | Kind::EndOfFile) {
            arms.push(self.arm());
            if !self.take(Kind::Semicolon) {
                break;
            }
            self.repeat_from(start);
        }
        let otherwise = self.optional_branch(Otherwise);
        if otherwise.is_some() {
            self.take(Kind::Semicolon);
        }
        self.expect(End);
        StatementKind::Case(selector, arms, otherwise)
    }

    /// `Arm ::= Range (',' Range)* ':' Statement`
    fn arm(&mut self) -> Arm {
        let labels = self.list(Self::range, Kind::Comma);
        self.expect(Kind::Colon);
        Arm { labels, body: self.statement() }
    }

    /// `'while' Expr 'do' Statement`
    fn while_loop(&mut self) -> StatementKind {
        let condition = self.expression_between(Keyword::While, Keyword::Do);
        StatementKind::While(condition, Box::new(self.statement()))
    }

    /// `'repeat' Statements 'until' Expr`
    fn repeat_loop(&mut self) -> StatementKind {
        let body = self.statements(Keyword::Repeat, Keyword::Until);
        StatementKind::Repeat(body, self.expression())
    }

    /// `'loop' Statements 'pool'`
    fn plain_loop(&mut self) -> StatementKind {
        StatementKind::Loop(self.statements(Keyword::Loop, Keyword::Pool))
    }

    /// `'for' Name ':=' Expr ('to' | 'downto') Expr 'do' Statement`
    fn counting_for(&mut self) -> StatementKind {
        self.expect(Keyword::For);
        let variable = self.name(NAME);
        self.expect(Kind::Becomes);
        let first = self.expression();
        let (direction, word) = match self.token.kind {
            Kind::Keyword(Keyword::Downto) => (Direction::Down, Keyword::Downto),
            _ => (Direction::Up, Keyword::To),
        };
        let last = self.expression_between(word, Keyword::Do);
        let body = self.statement();
        StatementKind::CountingFor(Box::new(CountingFor { variable, first, direction, last, body }))
    }

    /// `'for' '(' Simple? ';' Expr? ';' Simple? ')' Statement`
    fn general_for(&mut self) -> StatementKind {
        self.expect(Keyword::For);
        self.expect(Kind::Open);
        let start = self.optional_simple();
        self.expect(Kind::Semicolon);
        let condition = self.optional_expression();
        self.expect(Kind::Semicolon);
        let step = self.optional_simple();
        self.expect(Kind::Close);
        let body = self.statement();
        StatementKind::GeneralFor(Box::new(GeneralFor { start, condition, step, body }))
    }

    /// `(keyword Statement)?`
    fn optional_branch(&mut self, keyword: Keyword) -> Option<Box<Statement>> {
        self.take(keyword).then(|| Box::new(self.statement()))
    }
}

type Rule<P> = fn(&mut P) -> Expr;
/// Says which operators belong to a rule.
type Joins = fn(Operator) -> bool;

/// Expressions.
impl<S: Listener<Kind>> Parser<'_, S> {
    /// `Expr ::= Sum (('=' | '<>' | '<' | '<=' | '>' | '>=') Sum)?`
    fn expression(&mut self) -> Expr {
        let start = self.mark();
        let left = self.sum();
        let comparison = self.operation(|it| matches!(it, Operator::Comparison(_)), Self::sum);
        self.finish_rule("Expr", start);
        chain(left, Vec::from_iter(comparison))
    }

    /// `Sum ::= Product (('+' | '-' | 'or') Product)*`
    fn sum(&mut self) -> Expr {
        use {Arithmetic::*, Operator::Or};
        self.series("Sum", Self::product, |it| {
            matches!(it, Operator::Arithmetic(Add | Subtract) | Or)
        })
    }

    /// `Product ::= Unary (('*' | '/' | 'mod' | 'and') Unary)*`
    fn product(&mut self) -> Expr {
        use {Arithmetic::Multiply, Operator::And};
        self.series("Product", Self::unary, |it| {
            matches!(it, Operator::Arithmetic(Multiply) | Operator::Division(_) | And)
        })
    }

    /// `Unary ::= ('-' | '+' | 'not') Unary | Primary ('**' Unary)?`
    fn unary(&mut self) -> Expr {
        let (kind, span) = self.rule("Unary", |p| match p.token.kind {
            MINUS => p.prefixed(Unary::Minus, Self::inner_unary),
            PLUS => p.prefixed(Unary::Plus, Self::inner_unary),
            Kind::Keyword(Keyword::Not) => p.prefixed(Unary::Not, Self::inner_unary),
            _ => {
                let base = p.primary();
                let power = p.operation(|it| Kind::Operator(it) == POWER, Self::inner_unary);
                chain(base, Vec::from_iter(power)).kind
            }
        });
        Expr { kind, span }
    }

    /// `Primary ::= Integer | Character | Place | Call | 'read' | 'eof' | '(' Expr ')'`
    /// `          | ('succ' | 'pred' | 'ord' | 'chr') '(' Expr ')'`
    fn primary(&mut self) -> Expr {
        let (kind, span) = self.rule("Primary", |p| match p.token.kind {
            Kind::Number | Kind::Character | Kind::Keyword(Keyword::Read | Keyword::Eof) => {
                p.literal()
            }
            Kind::Name if p.following.kind == Kind::Open => {
                let (name, arguments) = p.call(Self::inner_expression);
                ExprKind::Call(name, arguments)
            }
            Kind::Name => ExprKind::Place(p.place()),
            Kind::Open => ExprKind::Group(Box::new(p.group())),
            Kind::Keyword(Keyword::Succ) => p.prefixed(Unary::Succ, Self::group),
            Kind::Keyword(Keyword::Pred) => p.prefixed(Unary::Pred, Self::group),
            Kind::Keyword(Keyword::Ord) => p.prefixed(Unary::Ord, Self::group),
            Kind::Keyword(Keyword::Chr) => p.prefixed(Unary::Chr, Self::group),
            _ => {
                p.error_token("an expression");
                ExprKind::Error
            }
        });
        Expr { kind, span }
    }

    /// `Place ::= Name ('[' Expr (',' Expr)* ']')*`
    fn place(&mut self) -> Place {
        let start = self.mark();
        let name = self.name(NAME);
        let mut indices = Vec::new();
        while self.take(Kind::OpenBracket) {
            indices.extend(self.list(Self::inner_expression, Kind::Comma));
            self.expect(Kind::CloseBracket);
        }
        Place { name, indices, span: self.finish_rule("Place", start) }
    }

    /// `Call ::= Name ('(' (Expr (',' Expr)*)? ')')?`
    fn call(&mut self, argument: Rule<Self>) -> (Identifier, Vec<Expr>) {
        let start = self.mark();
        let name = self.name(NAME);
        let arguments = match self.token.kind {
            Kind::Open => self.parenthesized_list(argument, Kind::Comma),
            _ => Vec::new(),
        };
        self.finish_rule("Call", start);
        (name, arguments)
    }

    /// `'(' Expr ')'`
    fn group(&mut self) -> Expr {
        self.parenthesized(Self::inner_expression)
    }

    /// `before Expr after`
    fn expression_between(&mut self, before: Keyword, after: Keyword) -> Expr {
        self.expect(before);
        let expression = self.expression();
        self.expect(after);
        expression
    }

    /// `Expr?`
    fn optional_expression(&mut self) -> Option<Expr> {
        self.token.kind.starts_expression().then(|| self.expression())
    }

    fn inner_expression(&mut self) -> Expr {
        self.deeper(Nesting::Expression, Self::expression)
    }

    fn inner_unary(&mut self) -> Expr {
        self.deeper(Nesting::Expression, Self::unary)
    }

    /// An expression that is one token.
    fn literal(&mut self) -> ExprKind {
        let text = self.token_text();
        self.advance();
        match self.previous.kind {
            Kind::Number => ExprKind::Integer(text.parse().unwrap_or(u64::MAX)),
            Kind::Character => ExprKind::Character(text.as_bytes()[1]),
            Kind::Keyword(Keyword::Read) => ExprKind::Read,
            _ => ExprKind::Eof,
        }
    }

    /// `prefix operand`
    fn prefixed(&mut self, prefix: Unary, operand: Rule<Self>) -> ExprKind {
        self.advance();
        ExprKind::Unary(prefix, Box::new(operand(self)))
    }

    /// `operand (operator operand)*`
    fn series(&mut self, name: &'static str, operand: Rule<Self>, joins: Joins) -> Expr {
        let start = self.mark();
        let first = operand(self);
        let operations = std::iter::from_fn(|| self.operation(joins, operand)).collect();
        self.finish_rule(name, start);
        chain(first, operations)
    }

    /// `(operator operand)?`
    fn operation(&mut self, joins: Joins, operand: Rule<Self>) -> Option<Operation> {
        let operator = self.token.kind.operator().filter(|&it| joins(it))?;
        Some(Operation { operator, span: self.advance(), operand: operand(self) })
    }

    /// `'(' inner ')'`
    fn parenthesized<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        self.expect(Kind::Open);
        let parsed = inner(self);
        self.expect(Kind::Close);
        parsed
    }

    /// `'(' (item (separator item)*)? ')'`
    fn parenthesized_list<T>(&mut self, item: fn(&mut Self) -> T, separator: Kind) -> Vec<T> {
        self.parenthesized(|p| if p.at(Kind::Close) { Vec::new() } else { p.list(item, separator) })
    }
}

fn chain(first: Expr, operations: Vec<Operation>) -> Expr {
    let Some(last) = operations.last() else { return first };
    let span = first.span.to(last.operand.span);
    Expr { kind: ExprKind::Chain(Box::new(first), operations), span }
}
