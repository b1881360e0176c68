//! The checker makes sure that types agree, that each variable is assigned on every path to its
//! uses, and that the program ends with its own name.

use super::assigned::Assigned;
use super::ast::{ExprId, ExprKind, Program, StatementId, StatementKind};
use super::errors::{self, Consumer};
use super::lexer::Kind;
use super::path;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{SourceFile, Span};
use crate::front::common::names::{Identifier, Name, Names};
use crate::front::common::recovery::{self, Damage};

/// Parses and checks a file. It gives a program only if it reported no error.
pub fn analyze(file: &SourceFile, strict: bool, diagnostics: &mut Diagnostics) -> Option<Program> {
    let names = &mut Names::default();
    let (program, mut damage) = recovery::parse::<Kind>(file, strict, names, diagnostics)?;
    damage.check(diagnostics, |damage, found| check(&program, file, damage, found));
    (!diagnostics.has_errors()).then_some(program)
}

fn check(program: &Program, file: &SourceFile, damage: &mut Damage, diagnostics: &mut Diagnostics) {
    let assigned = Assigned::none_of(program.names.len());
    let histories = vec![History::default(); program.names.len()];
    let mut checker = Checker {
        program,
        file,
        diagnostics,
        assigned,
        histories,
        damage,
        variables: None,
        endless_loops: Vec::new(),
    };
    checker.block(&program.body);
    let (start, end) = (program.name, program.end_name);
    let is_valid = |name: Span| !name.is_empty() && !checker.damage.touches(name);
    if start.name != end.name && is_valid(start.span) && is_valid(end.span) {
        checker.diagnostics.error(|| errors::names_differ(file, start.span, end.span));
    }
    // A variable often looks unused, or a loop endless, only because of an error elsewhere.
    if !checker.diagnostics.has_errors() {
        checker.warn();
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Integer,
    Boolean,
    /// An expression with a reported error has this type. It fits anywhere, so no more errors
    /// follow.
    Unknown,
}

/// What the text so far does with a variable.
#[derive(Clone, Copy, Default)]
struct History {
    first_assignment: Option<Span>,
    last_assignment: Option<Span>,
    is_used: bool,
    is_reported: bool,
}

struct Checker<'a> {
    program: &'a Program,
    file: &'a SourceFile,
    diagnostics: &'a mut Diagnostics,
    assigned: Assigned,
    histories: Vec<History>,
    damage: &'a mut Damage,
    /// The variables so far of the loop condition that is being checked, unless it has a `read`.
    variables: Option<Vec<Name>>,
    /// The conditions that their loops never change, each with one of its variables.
    endless_loops: Vec<(Span, Name)>,
}

impl Checker<'_> {
    fn block(&mut self, block: &[StatementId]) {
        block.iter().for_each(|&id| self.statement(id));
    }

    fn statement(&mut self, id: StatementId) {
        match self.program[id].kind {
            StatementKind::Assign(Identifier { name, span }, value) => {
                self.operand(value, Type::Integer, Consumer::Assign);
                self.assigned.insert(name);
                let history = &mut self.histories[name.index()];
                history.first_assignment.get_or_insert(span);
                history.last_assignment = Some(span);
            }
            StatementKind::Output(value) => {
                self.operand(value, Type::Integer, Consumer::Output);
            }
            StatementKind::If { condition, ref then, ref otherwise } => {
                self.operand(condition, Type::Boolean, Consumer::If);
                let start = self.assigned.mark();
                self.block(then);
                let assigned_by_then = self.assigned.undo(start);
                self.block(otherwise.as_deref().unwrap_or_default());
                self.assigned.join(start, assigned_by_then);
            }
            StatementKind::While { condition, ref body } => {
                self.variables = Some(Vec::new());
                self.operand(condition, Type::Boolean, Consumer::While);
                let variables = self.variables.take().unwrap_or_default();
                let start = self.assigned.mark();
                self.block(body);
                self.assigned.undo(start);
                self.note_if_endless(self.program[condition].span, &variables);
            }
            StatementKind::Error => {}
        }
    }

    /// Checks an expression whose type must be `wanted`, and says whether it is.
    fn operand(&mut self, id: ExprId, wanted: Type, consumer: Consumer) -> bool {
        let found = self.expression(id);
        let span = self.program[id].span;
        match (wanted, found) {
            (Type::Boolean, Type::Integer) => {
                self.diagnostics.error(|| errors::boolean_wanted(self.file, span, consumer));
            }
            (Type::Integer, Type::Boolean) => {
                self.diagnostics.error(|| errors::integer_wanted(self.file, span, consumer));
            }
            _ => {}
        }
        found == wanted
    }

    fn expression(&mut self, id: ExprId) -> Type {
        let span = self.program[id].span;
        let (result, is_well_typed) = match self.program[id].kind {
            ExprKind::Number(_) => (Type::Integer, true),
            ExprKind::Read => {
                self.variables = None;
                (Type::Integer, true)
            }
            ExprKind::Variable(name) => (Type::Integer, self.variable(Identifier { name, span })),
            ExprKind::Negate(operand) => {
                (Type::Integer, self.operand(operand, Type::Integer, Consumer::Negate))
            }
            ExprKind::Not(operand) => {
                (Type::Boolean, self.operand(operand, Type::Boolean, Consumer::Not))
            }
            ExprKind::Sum(first, ref addends) => {
                let mut is_well_typed =
                    self.operand(first, Type::Integer, Consumer::Sum(addends[0].operator));
                for addend in addends {
                    is_well_typed &=
                        self.operand(addend.operand, Type::Integer, Consumer::Sum(addend.operator));
                }
                (Type::Integer, is_well_typed)
            }
            ExprKind::Equal(left, right) => (Type::Boolean, self.comparison(left, right)),
            ExprKind::Group(inner) => return self.expression(inner),
            ExprKind::Error => return Type::Unknown,
        };
        if is_well_typed { result } else { Type::Unknown }
    }

    /// Checks the operands of `=`, and says whether their types agree.
    fn comparison(&mut self, left: ExprId, right: ExprId) -> bool {
        let [left_span, right_span] = [left, right].map(|id| self.program[id].span);
        if let Some((negation, operand)) = self.leading_not_of_integer(left) {
            let comparison = self.program[operand].span.to(right_span);
            self.diagnostics.error(|| errors::not_binds_tightly(self.file, negation, comparison));
            self.expression(operand);
            if let ExprKind::Sum(_, addends) = &self.program[left].kind {
                addends.iter().for_each(|addend| _ = self.expression(addend.operand));
            }
            self.expression(right);
            return false;
        }
        let (integer, boolean) = match (self.expression(left), self.expression(right)) {
            (Type::Integer, Type::Boolean) => (left_span, right_span),
            (Type::Boolean, Type::Integer) => (right_span, left_span),
            _ => return true,
        };
        self.diagnostics.error(|| errors::type_clash(integer, boolean));
        false
    }

    /// If a term starts with `not i` and `i` is an integer, gives the span of `not i`, and `i`.
    fn leading_not_of_integer(&self, term: ExprId) -> Option<(Span, ExprId)> {
        let first = match self.program[term].kind {
            ExprKind::Sum(first, _) => first,
            _ => term,
        };
        let ExprKind::Not(operand) = self.program[first].kind else { return None };
        let mut inner = operand;
        while let ExprKind::Group(grouped) = self.program[inner].kind {
            inner = grouped;
        }
        match self.program[inner].kind {
            ExprKind::Not(_) | ExprKind::Equal(..) | ExprKind::Error => None,
            _ => Some((self.program[first].span, operand)),
        }
    }

    /// Checks a use, and says whether the name is known to be a variable's.
    fn variable(&mut self, used: Identifier) -> bool {
        self.variables.iter_mut().for_each(|variables| variables.push(used.name));
        let history = &mut self.histories[used.name.index()];
        history.is_used = true;
        if !self.assigned.contains(used.name)
            && !std::mem::replace(&mut history.is_reported, true)
            && !self.damage.excuses(&self.program.names[used.name], used.span)
        {
            self.diagnostics.error(|| path::explain(self.program, used, &self.assigned));
        }
        history.first_assignment.is_some()
    }

    /// Notes a loop whose body, which has just been checked, assigns none of the `variables` of its
    /// condition. A loop whose condition has no variables is endless on purpose.
    fn note_if_endless(&mut self, condition: Span, variables: &[Name]) {
        let is_assigned =
            |name: &Name| self.histories[name.index()].last_assignment > Some(condition);
        if !variables.iter().any(is_assigned) {
            self.endless_loops.extend(variables.first().map(|&name| (condition, name)));
        }
    }

    fn warn(&mut self) {
        let names = &self.program.names;
        for &(condition, name) in &self.endless_loops {
            self.diagnostics.warning(|| errors::endless_loop(condition, &names[name]));
        }
        for ((_, name), history) in names.iter().zip(&self.histories) {
            if let (Some(target), false) = (history.first_assignment, history.is_used) {
                self.diagnostics.warning(|| errors::unused_variable(target, name));
            }
        }
    }
}
