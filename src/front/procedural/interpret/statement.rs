//! Prepares a closure for each statement.

use super::operand::{Location, Value};
use super::{Run, Stopped, Stuck};
use crate::base::runtime::OutputError;
use crate::front::procedural::typed::{
    Case, Direction, Expr, For, Input, Item, Place, Statement, StatementKind, Type,
};
use crate::semantics::host::Host;

/// An action is a statement that is ready to run.
pub type Action = Box<dyn Fn(&mut Run) -> Flow>;

type Flow = Result<(), Jump>;

/// The ways in which a statement can end, other than by going on to the next.
pub enum Jump {
    Exit,
    Return,
    Stop,
}

impl From<Stopped> for Jump {
    fn from(Stopped: Stopped) -> Jump {
        Jump::Stop
    }
}

impl Run<'_> {
    pub(super) fn action(&self, statement: &Statement) -> Action {
        match &statement.kind {
            StatementKind::Block(body) => match &body[..] {
                // This is `return value`, which is worth a single closure.
                [
                    Statement { kind: StatementKind::Assign(place, value), .. },
                    Statement { kind: StatementKind::Return, .. },
                ] => self.assign(place, value, || Err(Jump::Return)),
                _ => sequence(body.iter().map(|it| self.action(it))),
            },
            StatementKind::Assign(place, value) => self.assign(place, value, || Ok(())),
            StatementKind::Swap(left, right) => {
                let [left, right] = [left, right].map(|place| self.location(place));
                Box::new(move |run| {
                    let places = [left.find(run)?, right.find(run)?];
                    let values = places.map(|address| run.memory.load(address));
                    run.memory.store(places[0], values[1]);
                    run.memory.store(places[1], values[0]);
                    Ok(())
                })
            }
            StatementKind::Discard(value) => discard(self.value(value)),
            StatementKind::Call(call) => discard(self.call(call)),
            StatementKind::Output(items) => sequence(items.iter().map(|item| self.item(item))),
            StatementKind::Read(inputs) => sequence(inputs.iter().map(|input| self.read(input))),
            StatementKind::If(condition, then, otherwise) => {
                let (condition, then) = (self.condition(condition), self.action(then));
                let otherwise = otherwise.as_ref().map(|it| self.action(it));
                Box::new(move |run| match condition.holds(run)? {
                    false => otherwise.as_ref().map_or(Ok(()), |otherwise| otherwise(run)),
                    true => then(run),
                })
            }
            StatementKind::While(condition, body) => {
                let (condition, body) = (self.condition(condition), self.action(body));
                Box::new(move |run| {
                    while condition.holds(run)? {
                        body(run)?;
                    }
                    Ok(())
                })
            }
            StatementKind::Repeat(body, condition) => {
                repeat(self.action(body), self.value(condition))
            }
            StatementKind::Loop(body) => {
                let turns = repeat(self.action(body), Value::Constant(0));
                Box::new(move |run| match turns(run) {
                    Err(Jump::Exit) => Ok(()),
                    other => other,
                })
            }
            StatementKind::For(counting) => self.count(counting),
            StatementKind::Case(case) => self.choose(case),
            StatementKind::Exit => Box::new(|_| Err(Jump::Exit)),
            StatementKind::Return => Box::new(|_| Err(Jump::Return)),
        }
    }

    fn assign(&self, place: &Place, value: &Expr, then: impl Fn() -> Flow + 'static) -> Action {
        let value = self.value(value);
        match self.location(place) {
            Location::Variable(slot) => Box::new(move |run| {
                *run.memory.variable(slot) = value.get(run)?;
                then()
            }),
            element => Box::new(move |run| {
                let address = element.find(run)?;
                value.get(run).map(|value| run.memory.store(address, value))?;
                then()
            }),
        }
    }

    fn count(&self, counting: &For) -> Action {
        let For { ref variable, ref first, direction, ref last, ref body } = *counting;
        let variable = self.location(variable);
        let [first, last] = [first, last].map(|bound| self.value(bound));
        let body = self.action(body);
        Box::new(move |run| {
            let address = variable.find(run)?;
            let [first, last] = [first.get(run)?, last.get(run)?];
            let turn = |value| {
                run.memory.store(address, value);
                body(run)
            };
            match direction {
                Direction::Up => (first..=last).try_for_each(turn),
                Direction::Down => (last..=first).rev().try_for_each(turn),
            }
        })
    }

    fn choose(&self, case: &Case) -> Action {
        let selector = self.value(&case.selector);
        let choices = case.choices.clone();
        let arms = Vec::from_iter(case.arms.iter().map(|arm| self.action(arm)));
        let otherwise = sequence(case.otherwise.iter().map(|it| self.action(it)));
        Box::new(move |run| {
            let value = selector.get(run)?;
            let nearest = choices.partition_point(|choice| choice.values.high < value);
            let choice = choices.get(nearest).filter(|choice| choice.values.contains(value));
            choice.map_or(&otherwise, |choice| &arms[choice.arm])(run)
        })
    }

    fn item(&self, item: &Item) -> Action {
        let no_value = Value::Constant(0);
        match item {
            Item::Integer(value) => write(self.value(value), |host, it| host.console.print(it)),
            Item::Char(value) => {
                write(self.value(value), |host, it| host.console.print_byte(it as u8))
            }
            Item::LineEnd => write(no_value, |host, _| host.console.write_line(b"")),
            Item::Text(text) => {
                let text = text.clone();
                write(no_value, move |host, _| host.console.write(text.as_bytes()))
            }
        }
    }

    fn read(&self, &Input { ref place, ty, span }: &Input) -> Action {
        let location = self.location(place);
        Box::new(move |run| {
            let address = location.find(run)?;
            let value = match ty {
                Type::Char => run.host.console.scan_byte().map(i64::from),
                _ => run.host.console.scan_integer(),
            };
            let value = value.map_err(|error| run.stop(Stuck::Read(error, span)))?;
            run.memory.store(address, value);
            Ok(())
        })
    }
}

fn sequence(actions: impl Iterator<Item = Action>) -> Action {
    match <[Action; 1]>::try_from(Vec::from_iter(actions)) {
        Ok([only]) => only,
        Err(actions) => Box::new(move |run| actions.iter().try_for_each(|action| action(run))),
    }
}

/// Evaluates `value`, and hands it to `print`.
fn write(
    value: Value,
    print: impl Fn(&mut Host, i64) -> Result<(), OutputError> + 'static,
) -> Action {
    Box::new(move |run| {
        let value = value.get(run)?;
        print(run.host, value).map_err(|error| run.stop(Stuck::Output(error)).into())
    })
}

fn discard(value: Value) -> Action {
    Box::new(move |run| Ok(value.get(run).map(drop)?))
}

fn repeat(body: Action, until: Value) -> Action {
    Box::new(move |run| {
        loop {
            body(run)?;
            if until.get(run)? != 0 {
                return Ok(());
            }
        }
    })
}
