//! Checks statements.

use super::scope::Meaning;
use super::{Checker, Exit};
use crate::base::source::Span;
use crate::front::common::errors::not_strict;
use crate::front::common::names::Identifier;
use crate::front::common::scan::Cursor;
use crate::front::procedural::ast;
use crate::front::procedural::errors::semantic::{self, Sort};
use crate::front::procedural::typed::{
    Expr, ExprKind, For, Input, Item, Place, Statement, StatementKind, Type,
};

impl Checker<'_> {
    /// A statement with a mistake becomes an empty one, in a program that will not be run.
    pub(super) fn statement(&mut self, statement: &ast::Statement) -> Statement {
        use ast::StatementKind::*;
        let outer = self.body.breakable;
        self.body.breakable = match statement.kind {
            While(..) => Some("while"),
            Repeat(..) => Some("repeat"),
            Loop(_) => Some("loop"),
            CountingFor(_) | GeneralFor(_) => Some("for"),
            Case(..) => Some("case"),
            _ => outer,
        };
        self.body.statement_start = Some(statement.span.start);
        let kind = self.statement_kind(statement).unwrap_or(StatementKind::Block(Vec::new()));
        self.body.breakable = outer;
        Statement { kind, span: statement.span }
    }

    fn statement_kind(&mut self, statement: &ast::Statement) -> Option<StatementKind> {
        use ast::StatementKind as Written;
        let span = statement.span;
        match &statement.kind {
            Written::Empty => Some(StatementKind::Block(Vec::new())),
            Written::Block(body) => Some(self.sequence(body, span).kind),
            Written::Assign(place, value) => self.assignment(place, value),
            Written::Swap(left, right) => self.swap(left, right),
            Written::Call(name, items)
                if let Some(Meaning::Write) =
                    self.scopes.find(name.name).and_then(|it| it.meaning) =>
            {
                self.write(*name, items, span)
            }
            Written::Call(name, arguments) => {
                Some(StatementKind::Call(self.call(*name, arguments, span, Sort::Procedure)?.0))
            }
            Written::Output(items) => {
                let items = self.items(items).into_iter().chain([Item::LineEnd]);
                Some(StatementKind::Output(items.collect()))
            }
            Written::Read(places) => {
                Some(StatementKind::Read(places.iter().filter_map(|it| self.input(it)).collect()))
            }
            Written::If(condition, then, otherwise) => {
                self.warn_of_braces(condition.span.end, "then", then);
                if let Some(otherwise) = otherwise {
                    self.warn_of_braces(then.span.end.max(condition.span.end), "else", otherwise);
                }
                let condition = self.typed(condition, Type::Boolean);
                let then = Box::new(self.statement(then));
                let otherwise = otherwise.as_ref().map(|it| Box::new(self.statement(it)));
                Some(StatementKind::If(condition?, then, otherwise))
            }
            Written::While(condition, body) => {
                self.warn_of_braces(condition.span.end, "do", body);
                let condition = self.typed(condition, Type::Boolean);
                let body = Box::new(self.statement(body));
                Some(StatementKind::While(condition?, body))
            }
            Written::Repeat(body, condition) => {
                let body = Box::new(self.sequence(body, span));
                Some(StatementKind::Repeat(body, self.typed(condition, Type::Boolean)?))
            }
            Written::Loop(body) => Some(self.plain_loop(body, span)),
            Written::CountingFor(counting) => self.counting_for(counting, span),
            Written::GeneralFor(general) => self.general_for(general, span),
            Written::Case(selector, arms, otherwise) => {
                self.case(selector, arms, otherwise.as_deref())
            }
            Written::Exit => self.exit(span),
            Written::Return(value) => self.return_statement(value.as_ref(), span),
        }
    }

    /// Warns of a comment in braces that was meant as a C block. The `body` follows the `word` that
    /// comes next after `offset`.
    fn warn_of_braces(&mut self, offset: u32, word: &str, body: &ast::Statement) {
        let mut cursor = Cursor::at(self.file, offset);
        cursor.skip_space_and_comments(b'#');
        while cursor.take(b'{') && cursor.skip_past("}") {
            cursor.skip_space_and_comments(b'#');
        }
        if !cursor.rest().starts_with(word) || matches!(body.kind, ast::StatementKind::Block(_)) {
            return;
        }
        cursor.skip_past(word);
        cursor.skip_space();
        let start = cursor.offset();
        if cursor.take(b'{') && cursor.skip_past("}") {
            let span = cursor.span_from(start);
            let text = self.file.slice(span);
            let is_empty = matches!(body.kind, ast::StatementKind::Empty);
            if is_empty || text.contains(":=") || text.contains("output(") {
                self.diagnostics.warning(|| semantic::comment_as_body(span, text));
            }
        }
    }

    fn sequence(&mut self, statements: &[ast::Statement], span: Span) -> Statement {
        let written = statements.iter().filter(|it| !matches!(it.kind, ast::StatementKind::Empty));
        Statement {
            kind: StatementKind::Block(written.map(|it| self.statement(it)).collect()),
            span,
        }
    }

    /// Checks a place whose value is about to change.
    fn target(&mut self, place: &ast::Place) -> Option<(Place, Type)> {
        let meaning = match self.look_up(place.name) {
            Some(Meaning::Routine(id))
                if self.body.routine == Some(id) && self.signatures[id].sort == Sort::Function =>
            {
                Some(Meaning::Local(self.body.result?))
            }
            meaning => meaning,
        };
        let target = self.place(place, meaning)?;
        if let Some(&counter) = self.body.counters.get(&place.name.name) {
            self.report(|c| semantic::counter_changed(c.text(counter), place.span, counter));
        }
        Some(target)
    }

    fn assignment(&mut self, place: &ast::Place, value: &ast::Expr) -> Option<StatementKind> {
        if self.text(place.span) == "d" && self.scopes.find(place.name.name).is_none() {
            return self.expression(value).map(StatementKind::Discard);
        }
        let target = self.target(place);
        let value = self.like(value, target.as_ref().map(|&(_, ty)| (ty, place.span)));
        Some(StatementKind::Assign(target?.0, value?))
    }

    fn swap(&mut self, left: &ast::Place, right: &ast::Place) -> Option<StatementKind> {
        let ((first, wanted), (second, found)) = self.target(left).zip(self.target(right))?;
        if found != wanted {
            return self
                .fail(|c| semantic::unrepaired(c.clash(right.span, found, wanted, left.span)));
        }
        Some(StatementKind::Swap(first, second))
    }

    fn write(
        &mut self,
        name: Identifier,
        items: &[ast::Expr],
        span: Span,
    ) -> Option<StatementKind> {
        self.look_up(name);
        if self.strict {
            self.report(|_| not_strict(name.span, "`write`", "the course has only `output`"));
        } else if items.is_empty() {
            self.report(|_| semantic::nothing_to_write(span));
        }
        Some(StatementKind::Output(self.items(items)))
    }

    fn items(&mut self, written: &[ast::Expr]) -> Vec<Item> {
        let mut items = Vec::new();
        for item in written {
            if let Some(Item::Integer(_)) = items.last() {
                items.push(Item::Text(" ".into()));
            }
            items.extend(self.item(item));
        }
        items
    }

    fn item(&mut self, item: &ast::Expr) -> Option<Item> {
        if let ast::ExprKind::String(text) = &item.kind {
            return Some(Item::Text(text.clone()));
        }
        let value = self.expression(item)?;
        match value.ty {
            Type::Integer => Some(Item::Integer(value)),
            Type::Char => Some(Item::Char(value)),
            ty => {
                self.fail(|c| semantic::unwritable(item.span, c.text(item.span), c.type_name(ty)))
            }
        }
    }

    fn input(&mut self, written: &ast::Place) -> Option<Input> {
        match self.target(written)? {
            (place, ty @ (Type::Integer | Type::Char)) => {
                Some(Input { place, ty, span: written.span })
            }
            (_, ty) => self.fail(|c| semantic::unreadable(written.span, c.type_name(ty))),
        }
    }

    fn plain_loop(&mut self, body: &[ast::Statement], span: Span) -> StatementKind {
        let returns = self.body.returns;
        let outer = std::mem::replace(&mut self.body.exit, Exit::Loop { is_left: false });
        let body = self.sequence(body, span);
        let inner = std::mem::replace(&mut self.body.exit, outer);
        let is_left = matches!(inner, Exit::Loop { is_left: true }) || self.body.returns > returns;
        // The way out may be what an earlier error is about.
        if !is_left && !self.diagnostics.has_errors() {
            let keyword = self.keyword(span);
            self.diagnostics.warning(|| semantic::endless_loop(keyword));
        }
        StatementKind::Loop(Box::new(body))
    }

    fn counting_for(&mut self, counting: &ast::CountingFor, span: Span) -> Option<StatementKind> {
        let name = counting.variable;
        let target = self.target(&ast::Place { name, indices: Vec::new(), span: name.span });
        let ty = target.as_ref().map(|&(_, ty)| (ty, name.span));
        let first = self.like(&counting.first, ty);
        let last = self.like(&counting.last, ty);
        self.warn_of_braces(counting.last.span.end, "do", &counting.body);
        let outer = self.body.counters.insert(name.name, name.span);
        let body = self.for_body(&counting.body, span);
        if outer.is_none() {
            self.body.counters.remove(&name.name);
        }
        let direction = counting.direction;
        let counting = For { variable: target?.0, first: first?, direction, last: last?, body };
        Some(StatementKind::For(Box::new(counting)))
    }

    fn general_for(&mut self, general: &ast::GeneralFor, span: Span) -> Option<StatementKind> {
        let start = self.statement(&general.start);
        let condition = match &general.condition {
            Some(condition) => self.typed(condition, Type::Boolean),
            None => Some(Expr {
                kind: ExprKind::Constant(1),
                ty: Type::Boolean,
                span: self.keyword(span),
            }),
        };
        let step = self.statement(&general.step);
        self.warn_of_braces(general.step.span.end, ")", &general.body);
        let iteration = StatementKind::Block(vec![self.for_body(&general.body, span), step]);
        let kind = StatementKind::While(condition?, Box::new(Statement { kind: iteration, span }));
        Some(StatementKind::Block(vec![start, Statement { kind, span }]))
    }

    fn for_body(&mut self, body: &ast::Statement, span: Span) -> Statement {
        let outer = self.body.exit;
        if let Exit::Loop { .. } = outer {
            self.body.exit = Exit::For(self.keyword(span));
        }
        let body = self.statement(body);
        self.body.exit = outer;
        body
    }

    fn exit(&mut self, span: Span) -> Option<StatementKind> {
        match self.body.exit {
            Exit::Loop { .. } => self.body.exit = Exit::Loop { is_left: true },
            Exit::For(between) => self.report(|_| semantic::exit_through_for(span, between)),
            Exit::Nothing => self.report(|_| semantic::exit_without_loop(span)),
        }
        Some(StatementKind::Exit)
    }

    fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> Option<StatementKind> {
        self.body.returns += 1;
        let signature = self.body.routine.map(|id| &self.signatures[id]);
        let heading = signature.map(|it| (it.sort, it.name.span));
        let wanted = signature.and_then(|it| Some((it.result?, it.name.span)));
        let checked = value.and_then(|value| self.like(value, wanted));
        match (heading, value) {
            (None, _) => self.fail(|_| semantic::return_from_program(span)),
            (Some(_), None) => Some(StatementKind::Return),
            (Some((Sort::Procedure, name)), Some(it)) => {
                self.fail(|_| semantic::procedure_result(it.span, name))
            }
            (Some(_), Some(_)) => {
                let assign = StatementKind::Assign(Place::Local(self.body.result?), checked?);
                let steps = [assign, StatementKind::Return].map(|kind| Statement { kind, span });
                Some(StatementKind::Block(steps.into()))
            }
        }
    }

    /// The keyword that a statement starts with.
    fn keyword(&self, statement: Span) -> Span {
        let length = self.text(statement).bytes().take_while(u8::is_ascii_alphabetic).count();
        Span::new(statement.start, statement.start + length as u32)
    }
}
