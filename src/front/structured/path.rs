//! Explains why a variable may have no value, by a path to its use that misses every assignment.

use super::assigned::Assigned;
use super::ast::{ExprId, Program, StatementId, StatementKind};
use super::errors::{self, Choice, Step};
use crate::base::diagnostic::{Diagnostic, closest};
use crate::base::source::Span;
use crate::front::common::names::Identifier;

/// Explains why `used` may have no value. `assigned` are the variables that surely have one there.
pub fn explain(program: &Program, used: Identifier, assigned: &Assigned) -> Diagnostic {
    let name = &program.names[used.name];
    let assignments = program.statements.values().filter_map(|statement| match statement.kind {
        StatementKind::Assign(target, _) if target.name == used.name => {
            Some((statement.span, target.span))
        }
        _ => None,
    });
    let mut assignments: Vec<(Span, Span)> = assignments.collect();
    assignments.sort();
    let (statements, targets): (Vec<Span>, Vec<Span>) = assignments.into_iter().unzip();
    let finished = statements.partition_point(|statement| statement.end <= used.span.start);
    if let Some(&missed) = statements[..finished].last() {
        let mut search = Search { program, used, targets: &targets, steps: Vec::new() };
        search.block(&program.body);
        return errors::unassigned_on_path(used.span, name, &search.steps, missed);
    }
    match targets.first() {
        Some(&target) => errors::used_too_early(used.span, name, target),
        None => {
            let candidates = assigned.iter().map(|name| &program.names[name]).chain(["read"]);
            errors::never_assigned(used.span, name, closest(name, candidates))
        }
    }
}

struct Search<'a> {
    program: &'a Program,
    used: Identifier,
    /// The variable is assigned at these places, which are in the order of the text.
    targets: &'a [Span],
    steps: Vec<Step>,
}

impl Search<'_> {
    /// Extends the path through a block, or up to the use if the block holds it. It gives `false`
    /// if every way through assigns the variable.
    fn block(&mut self, block: &[StatementId]) -> bool {
        let (program, end) = (self.program, self.used.span.start);
        let mut before_use = block.iter().take_while(|&&id| program[id].span.start < end);
        before_use.all(|&id| self.statement(id))
    }

    fn statement(&mut self, id: StatementId) -> bool {
        let statement = &self.program[id];
        if !self.assigns_before_use(statement.span) {
            return true;
        }
        let holds_use = self.used.span.end <= statement.span.end;
        match &statement.kind {
            StatementKind::If { condition, then, otherwise } => {
                let then_span = self.program.block_span(then);
                if self.used.span.end <= then_span.end {
                    return self.block(then);
                }
                let otherwise = otherwise.as_deref().unwrap_or_default();
                !holds_use && self.branch(*condition, Choice::Then, then)
                    || self.branch(*condition, Choice::Else, otherwise)
            }
            StatementKind::While { body, .. } if holds_use => self.block(body),
            StatementKind::While { condition, .. } => {
                self.branch(*condition, Choice::SkipLoop, &[])
            }
            _ => holds_use,
        }
    }

    fn branch(&mut self, condition: ExprId, choice: Choice, block: &[StatementId]) -> bool {
        let before = self.steps.len();
        self.steps.push(Step { condition: self.program[condition].span, choice });
        let is_open = self.block(block);
        if !is_open {
            self.steps.truncate(before);
        }
        is_open
    }

    fn assigns_before_use(&self, span: Span) -> bool {
        let first = self.targets.partition_point(|target| target.start < span.start);
        self.targets
            .get(first)
            .is_some_and(|target| target.end <= span.end.min(self.used.span.start))
    }
}
