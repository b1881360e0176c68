//! Lowering of statements.

use super::Lowering;
use super::expression::Location;
use crate::base::source::Span;
use crate::front::procedural::typed::{
    Case, For, Input, Item, Place, Statement, StatementKind, Type,
};
use crate::middle::core_tree::{Choice, Choices, Format, NodeId, Op, Reading};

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
            StatementKind::For(counting) => self.counting_loop(counting),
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
        let mut items = items.iter().peekable();
        while let Some(item) = items.next() {
            let op = match item {
                Item::Integer(value)
                    if items.next_if(|it| matches!(it, Item::LineEnd)).is_some() =>
                {
                    Op::Output(Format::Line, self.expression(value))
                }
                Item::Integer(value) => Op::Output(Format::Bare, self.expression(value)),
                Item::Char(value) => Op::Output(Format::Byte, self.expression(value)),
                Item::Text(text) => Op::Write(self.code.text(text)),
                Item::LineEnd => Op::Output(Format::Byte, self.constant(b'\n'.into(), span)),
            };
            steps.push(self.code.node(op, span));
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
        let body = self.statement(body);
        let endless = self.code.source_node(Op::Loop(body), span);
        let label = std::mem::replace(&mut self.body.exit_label, outer);
        self.labelled(label, endless)
    }

    fn counting_loop(&mut self, For { variable, first, direction, last, body }: &For) -> Op {
        let Location::Variable(variable) = self.location(variable) else {
            unreachable!("a loop does not count with an element")
        };
        let operands = [self.expression(first), self.expression(last), self.statement(body)];
        Op::For(variable, *direction, operands)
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
