//! The values that axioms compute with. All are immutable, so they are shared rather than copied.

mod expression;
mod function;
mod number;
mod table;
mod text;

use std::fmt;
use std::rc::Rc;

pub use expression::{Comparison, Context, Expr, ExprKind, Fault, Outcome};
pub use function::Function;
pub use number::Operator;

use crate::base::source::{SourceFile, Span};
use table::Table;
use text::Text;

/// Why an operation failed, as a sentence.
pub type Complaint = String;

#[derive(Clone)]
pub enum Value {
    Whole(i64),
    /// Finite, and never a whole number.
    Fraction(f64),
    Truth(bool),
    Text(Text),
    File(Rc<File>),
    Table(Rc<Table>),
}

#[derive(Clone, Default)]
pub struct File {
    /// Each line has its end, here and in `lines`.
    text: Text,
    /// The last comes first. Each has the span of the node whose axiom added it.
    lines: rpds::List<(Span, Text)>,
    is_closed: bool,
}

impl Value {
    /// Writes the value as messages. Each line of a file starts with its place in the `source`.
    pub fn messages(&self, source: &SourceFile) -> String {
        let Value::File(file) = self else { return self.lines() };
        let message = |(span, line): &(Span, Text)| {
            let place = source.position(span.start);
            format!("{}:{}:{}: {line}", source.name(), place.line, place.column)
        };
        file.lines.reverse().iter().map(message).collect()
    }

    /// Writes the value in full, as the lines of a translation.
    pub fn lines(&self) -> String {
        match self {
            Value::File(file) => file.text.to_string(),
            Value::Table(table) => table.lines(),
            Value::Text(text) => format!("{text}\n"),
            _ => format!("{self}\n"),
        }
    }

    pub fn is_empty(&self) -> bool {
        match self {
            Value::Text(text) => text.len() == 0,
            Value::File(file) => file.text.len() == 0,
            Value::Table(table) => table.is_empty(),
            Value::Whole(_) | Value::Fraction(_) | Value::Truth(_) => false,
        }
    }

    fn truth(&self) -> Result<bool, Complaint> {
        if let Value::Truth(truth) = *self { Ok(truth) } else { Err(self.is_not("a truth value")) }
    }

    /// The value as text, for `concat` and `gen`.
    fn text(&self) -> Result<Text, Complaint> {
        match self {
            Value::Text(text) => Ok(text.clone()),
            Value::File(_) | Value::Table(_) => Err(self.is_not("a text or a number")),
            _ => Ok(self.to_string().as_str().into()),
        }
    }

    fn is_not(&self, wanted: &str) -> Complaint {
        let kind = match self {
            Value::Whole(_) | Value::Fraction(_) => "number",
            Value::Truth(_) => "truth value",
            Value::Text(_) => "text",
            Value::File(_) => "file",
            Value::Table(_) => "table",
        };
        format!("expected {wanted}, found the {kind} {self}")
    }
}

/// The short form, for views and messages. A file shows only its last line, since the neighbouring
/// nodes show the others.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Whole(number) => write!(f, "{number}"),
            Value::Fraction(number) => write!(f, "{number}"),
            Value::Truth(truth) => write!(f, "{truth}"),
            Value::Text(text) => write!(f, "\"{}\"", text.abbreviated()),
            Value::File(file) => {
                let earlier = if file.lines.len() > 1 { "… " } else { "" };
                let last =
                    file.lines.first().map(|(_, line)| line.abbreviated()).unwrap_or_default();
                write!(f, "[{earlier}{}]", last.trim_end())
            }
            Value::Table(table) => write!(f, "{table}"),
        }
    }
}
