//! This module lowers statements.

use super::Lowering;
use super::expression::Location;
use crate::base::source::Span;
use crate::front::procedural::typed::{
    Case, Direction, For, Input, Item, Place, Statement, StatementKind, Type,
};
use crate::middle::core_tree::{
    Arithmetic, Choice, Choices, Comparison, Counting, Format, NodeId, OnOverflow, Op, Reading,
};

impl Lowering<'_> {
    pub(super) fn statement(&mut self, &Statement { ref kind, span }: &Statement) -> NodeId {
        let op = match kind {
            StatementKind::Block(statements) => {
                Op::Sequence(statements.iter().map(|it| self.statement(it)).collect())
            }
            StatementKind::Assign(place, value) => {
                self.location(place).store(self.expression(value))
            }
            StatementKind::Swap(left, right) => return self.swap([left, right], span),
            StatementKind::Discard(value) => {
                let value = self.expression(value);
                return self.expansion(vec![value], span);
            }
            StatementKind::Call(call) => return self.call(call),
            StatementKind::Output(items) => return self.output(items, span),
            StatementKind::Read(inputs) => {
                let steps = inputs.iter().map(|input| self.read(input)).collect();
                return self.expansion(steps, span);
            }
            StatementKind::If(condition, then, otherwise) => Op::If([
                self.expression(condition),
                self.statement(then),
                self.optional(otherwise.as_deref(), span),
            ]),
            StatementKind::While(condition, body) => {
                Op::While([self.expression(condition), self.statement(body)])
            }
            StatementKind::Repeat(body, condition) => {
                Op::Repeat([self.statement(body), self.expression(condition)])
            }
            StatementKind::Loop(body) => return self.endless_loop(body, span),
            StatementKind::For(counting) => self.counting_loop(counting, span),
            StatementKind::Case(case) => self.case(case, span),
            StatementKind::Exit => Op::Leave(
                *self.body.exit_label.get_or_insert_with(|| self.code.labels.alloc("loop")),
            ),
            StatementKind::Return => Op::Leave(
                *self.body.return_label.get_or_insert_with(|| self.code.labels.alloc("routine")),
            ),
        };
        self.code.source_node(op, span)
    }

    fn optional(&mut self, statement: Option<&Statement>, span: Span) -> NodeId {
        match statement {
            Some(statement) => self.statement(statement),
            None => self.code.source_node(Op::Sequence([].into()), span),
        }
    }

    /// Each place is both read and written, so its indices wait in temporaries.
    fn swap(&mut self, places: [&Place; 2], span: Span) -> NodeId {
        let mut steps = Vec::new();
        let [[read_left, write_left], [read_right, write_right]] = places.map(|place| {
            let (array, indices) = match self.location(place) {
                Location::Variable(slot) => return [slot; 2].map(Location::Variable),
                Location::Element(array, indices) => (array, indices),
            };
            let mut copies = [Vec::new(), Vec::new()];
            for index in indices {
                let saved = self.temporary("index", steps.len());
                steps.push(self.code.node(Op::Store(saved, index), span));
                copies.iter_mut().for_each(|it| it.push(self.code.node(Op::Load(saved), span)));
            }
            copies.map(|indices| Location::Element(array, indices))
        });
        let spare = self.temporary("spare", 0);
        let spare = || Location::Variable(spare);
        for (to, from) in [(spare(), read_left), (write_left, read_right), (write_right, spare())] {
            let value = self.code.node(from.load(), span);
            steps.push(self.code.node(to.store(value), span));
        }
        self.expansion(steps, span)
    }

    fn output(&mut self, items: &[Item], span: Span) -> NodeId {
        let mut steps = Vec::new();
        for (position, item) in (1..).zip(items) {
            let op = match item {
                Item::Integer(value) if position == items.len() => {
                    Op::Output(Format::Line, self.expression(value))
                }
                Item::Integer(value) => Op::Output(Format::Bare, self.expression(value)),
                Item::Char(value) => Op::Output(Format::Byte, self.expression(value)),
                Item::Text(text) => Op::Write(self.code.text(text)),
            };
            steps.push(self.code.node(op, span));
        }
        if !matches!(items.last(), Some(Item::Integer(_))) {
            let line_end = Op::Output(Format::Byte, self.constant(b'\n'.into(), span));
            steps.push(self.code.node(line_end, span));
        }
        self.expansion(steps, span)
    }

    fn read(&mut self, &Input { ref place, ty, span }: &Input) -> NodeId {
        let location = self.location(place);
        let reading = if ty == Type::Char { Reading::Byte } else { Reading::Integer };
        let input = Op::Input(reading, self.site(span));
        let value = self.code.node(input, span);
        self.code.node(location.store(value), span)
    }

    fn endless_loop(&mut self, body: &Statement, span: Span) -> NodeId {
        let outer = self.body.exit_label.take();
        let turns = Op::Repeat([self.statement(body), self.constant(0, span)]);
        let turns = self.code.source_node(turns, span);
        let label = std::mem::replace(&mut self.body.exit_label, outer);
        self.labelled(label, turns)
    }

    /// The count is compared before it moves on, so the loop ends even at the greatest integer:
    ///
    /// ```text
    /// count := first; last := …; more := count <= last
    /// while more do variable := count; body; more := count < last; count := count + 1
    /// ```
    fn counting_loop(&mut self, counting: &For, span: Span) -> Op {
        let (has_any, has_more, step) = match counting.direction {
            Direction::Up => (Comparison::LessOrEqual, Comparison::Less, 1),
            Direction::Down => (Comparison::GreaterOrEqual, Comparison::Greater, -1),
        };
        let heading = span.start_point().to(counting.last.span);
        let [count, last, more] =
            ["count", "last", "more"].map(|it| self.temporary(it, self.body.counting_loops));
        let compare = |this: &mut Self, comparison| {
            let operands = [count, last].map(|slot| this.code.node(Op::Load(slot), heading));
            Op::Store(more, this.code.node(Op::Compare(comparison, operands), heading))
        };
        let start = [
            Op::Store(count, self.expression(&counting.first)),
            Op::Store(last, self.expression(&counting.last)),
            compare(self, has_any),
        ];
        let start = start.map(|op| self.code.node(op, heading));
        let counts_up = counting.direction == Direction::Up;
        let range = Counting { first: start[0], last: start[1], counts_up };
        let start = self.expansion(start.into(), heading.start_point());

        let value = self.code.node(Op::Load(count), heading);
        let set = self.location(&counting.variable).store(value);
        self.body.counting_loops += 1;
        let body = self.statement(&counting.body);
        self.body.counting_loops -= 1;
        let operands = [self.code.node(Op::Load(count), heading), self.constant(step, heading)];
        let next =
            self.code.node(Op::Arithmetic(Arithmetic::Add, OnOverflow::Wrap, operands), heading);
        let advance = [compare(self, has_more), Op::Store(count, next)];
        let turn = [self.bookkeeping([set], heading), body, self.bookkeeping(advance, heading)];

        let turns = [(Op::Load(more), heading), (Op::Sequence(turn.into()), span)];
        let turns = turns.map(|(op, span)| self.code.source_node(op, span));
        let turns = self.code.source_node(Op::While(turns), span);
        self.code.counting_loops.insert(turns, range);
        Op::Sequence([start, turns].into())
    }

    /// Joins steps that a debugger places at `span`, but that have no text of their own to show.
    fn bookkeeping<const N: usize>(&mut self, steps: [Op; N], span: Span) -> NodeId {
        let steps = steps.map(|op| self.code.node(op, span));
        self.expansion(steps.into(), span.start_point())
    }

    fn case(&mut self, case: &Case, span: Span) -> Op {
        let ranges = case
            .choices
            .iter()
            .map(|it| Choice { values: [it.values.low, it.values.high], arm: it.arm });
        let choices = Choices { ty: self.ty(case.selector.ty), ranges: ranges.collect() };
        let mut operands = vec![self.expression(&case.selector)];
        operands.extend(case.arms.iter().map(|arm| self.statement(arm)));
        operands.push(self.optional(case.otherwise.as_ref(), span));
        Op::Switch(choices.into(), operands.into())
    }
}
