//! The semantic functions that an axiom can call.

use std::cmp::Ordering;
use std::ops::RangeInclusive;
use std::rc::Rc;

use super::table::Table;
use super::text::Text;
use super::{Complaint, File, Operator, Value};
use crate::base::source::Span;

#[derive(Clone, Copy)]
pub enum Function {
    Arithmetic(Operator),
    Negate,
    Not,
    Truth(bool),
    /// `min` or `max`: picks the argument that has this ordering against the others.
    Extreme(Ordering),
    Number,
    Concat,
    Open,
    Gen,
    Close,
    Table,
    Enter,
    Lookup,
}

/// Each function that has a name, with the numbers of arguments that it takes.
const NAMED: [(&str, Function, RangeInclusive<usize>); 13] = [
    ("true", Function::Truth(true), 0..=0),
    ("false", Function::Truth(false), 0..=0),
    ("min", Function::Extreme(Ordering::Less), 1..=usize::MAX),
    ("max", Function::Extreme(Ordering::Greater), 1..=usize::MAX),
    ("number", Function::Number, 1..=1),
    ("concat", Function::Concat, 1..=usize::MAX),
    ("Open", Function::Open, 0..=0),
    ("gen", Function::Gen, 1..=usize::MAX),
    ("close", Function::Close, 1..=1),
    // The notes spell it both ways.
    ("Close", Function::Close, 1..=1),
    ("Table", Function::Table, 0..=0),
    ("enter", Function::Enter, 3..=3),
    ("lookup", Function::Lookup, 2..=2),
];

impl Function {
    pub fn named(name: &str) -> Option<(Function, RangeInclusive<usize>)> {
        NAMED.into_iter().find(|it| it.0 == name).map(|(_, function, counts)| (function, counts))
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMED.into_iter().map(|(name, ..)| name)
    }

    /// The number of arguments has been checked.
    pub fn apply(self, arguments: &[Value], node: Span) -> Result<Value, Complaint> {
        let name = || arguments[1].text().map(|name| name.to_string());
        Ok(match self {
            Function::Arithmetic(operator) => operator.apply(&arguments[0], &arguments[1])?,
            Function::Negate => Operator::Subtract.apply(&Value::Whole(0), &arguments[0])?,
            Function::Not => Value::Truth(!arguments[0].truth()?),
            Function::Truth(truth) => Value::Truth(truth),
            Function::Extreme(wanted) => {
                let mut best = &arguments[0];
                for argument in arguments {
                    if argument.order(best)? == wanted {
                        best = argument;
                    }
                }
                best.clone()
            }
            Function::Number => Value::number(arguments[0].text()?.to_string().trim())?,
            Function::Concat => Value::Text(join(arguments, "")?),
            Function::Open => Value::File(Rc::default()),
            Function::Gen => {
                let file = file(&arguments[0])?;
                if file.is_closed {
                    return Err("the file is closed".into());
                }
                let line = join(&arguments[1..], " ")?.then("\n".into())?;
                let text = file.text.clone().then(line.clone())?;
                let lines = file.lines.push_front((node, line));
                Value::File(Rc::new(File { text, lines, is_closed: false }))
            }
            Function::Close => {
                Value::File(Rc::new(File { is_closed: true, ..file(&arguments[0])?.clone() }))
            }
            Function::Table => Value::Table(Rc::default()),
            Function::Enter => {
                Value::Table(table(&arguments[0])?.enter(name()?, arguments[2].clone()).into())
            }
            Function::Lookup => {
                table(&arguments[0])?.lookup(&name()?).cloned().unwrap_or(Value::Whole(0))
            }
        })
    }
}

fn join(values: &[Value], separator: &str) -> Result<Text, Complaint> {
    let Some((first, others)) = values.split_first() else { return Ok(Text::default()) };
    let separator = Text::from(separator);
    others
        .iter()
        .try_fold(first.text()?, |text, next| text.then(separator.clone())?.then(next.text()?))
}

fn file(value: &Value) -> Result<&File, Complaint> {
    if let Value::File(file) = value { Ok(file) } else { Err(value.is_not("a file")) }
}

fn table(value: &Value) -> Result<&Table, Complaint> {
    if let Value::Table(table) = value { Ok(table) } else { Err(value.is_not("a table")) }
}
