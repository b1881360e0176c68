//! This module lays out S-expressions. A form goes on one line if it fits, and is indented if not.

use crate::base::diagnostic::printable;

const LINE_WIDTH: usize = 80;
/// Deeper forms get no more indentation, so the text of a deep tree is not quadratic in size.
const MAX_INDENT: usize = 40;

/// A form is an atom such as `x`, or a list such as `(+ x 1)`.
pub struct Form {
    shape: Shape,
    /// This is the text of an atom, or the first words of a list.
    head: String,
    items: Vec<Form>,
    /// The form takes this many columns when it is on one line.
    width: usize,
}

#[derive(PartialEq)]
enum Shape {
    Atom,
    List,
    Conditional,
    Block,
}

impl Form {
    pub fn atom(text: String) -> Form {
        Form { shape: Shape::Atom, width: text.chars().count(), head: text, items: Vec::new() }
    }

    pub fn list(head: impl Into<String>, items: Vec<Form>) -> Form {
        let head = head.into();
        let items_width: usize = items.iter().map(|item| 1 + item.width).sum();
        Form { shape: Shape::List, width: head.chars().count() + items_width + 2, head, items }
    }

    /// Makes a list that keeps its first item beside its head when it is broken, as in `(if test`.
    pub fn conditional(head: &str, items: Vec<Form>) -> Form {
        Form { shape: Shape::Conditional, ..Form::list(head, items) }
    }

    /// Makes a list that has each item on a line of its own, even if they would all fit on one.
    pub fn block(head: impl Into<String>, items: Vec<Form>) -> Form {
        Form { shape: Shape::Block, ..Form::list(head, items) }.broken()
    }

    /// Keeps a list with items from being put on one line.
    pub fn broken(self) -> Form {
        Form { width: if self.items.is_empty() { self.width } else { LINE_WIDTH }, ..self }
    }

    /// Returns the form as whole lines.
    pub fn text(&self) -> String {
        let mut text = String::new();
        self.write(0, &mut text);
        text + "\n"
    }

    fn write(&self, indent: usize, text: &mut String) {
        let head = self.head.chars().map(printable);
        if self.shape == Shape::Atom {
            return text.extend(head);
        }
        text.push('(');
        text.extend(head);
        let on_first_line = self.items_on_first_line(indent);
        let inner = MAX_INDENT.min(indent + 2);
        for (index, item) in self.items.iter().enumerate() {
            if index < on_first_line {
                text.push(' ');
                item.write(indent, text);
            } else {
                *text += &format!("\n{:inner$}", "");
                item.write(inner, text);
            }
        }
        text.push(')');
    }

    fn items_on_first_line(&self, indent: usize) -> usize {
        let fits = |width| indent + width < LINE_WIDTH;
        match self.shape {
            _ if fits(self.width) => self.items.len(),
            Shape::Conditional if fits(self.head.len() + self.items[0].width + 2) => 1,
            _ => 0,
        }
    }
}
