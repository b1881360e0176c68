//! Lays out S-expressions: a form goes on one line if it fits, and is indented if not.

use crate::base::diagnostic::printable;

const LINE_WIDTH: usize = 80;
/// Deeper forms get no more indentation, so that the text of a deep tree is not quadratic in size.
const MAX_INDENT: usize = 40;

/// An atom such as `x`, or a list such as `(+ x 1)`.
pub struct Form {
    is_atom: bool,
    /// The text of an atom, or the first words of a list.
    head: String,
    items: Vec<Form>,
    /// How many items stay beside the head when the list is broken, as `test` does in `(if test`.
    heading: usize,
    /// The columns that it takes on one line.
    width: usize,
}

impl Form {
    pub fn atom(text: String) -> Form {
        Form { is_atom: true, width: text.chars().count(), ..Form::list(text, Vec::new()) }
    }

    pub fn list(head: impl Into<String>, items: Vec<Form>) -> Form {
        Form::headed(head, 0, items)
    }

    pub fn headed(head: impl Into<String>, heading: usize, items: Vec<Form>) -> Form {
        let head = head.into();
        Form { is_atom: false, width: width(&head, &items), head, items, heading }
    }

    /// A list with each item on a line of its own, even if all would fit on one.
    pub fn block(head: impl Into<String>, items: Vec<Form>) -> Form {
        Form::list(head, items).broken()
    }

    /// Keeps a list with items off a single line.
    pub fn broken(self) -> Form {
        Form { width: if self.items.is_empty() { self.width } else { LINE_WIDTH }, ..self }
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        self.write(0, &mut text);
        text + "\n"
    }

    fn write(&self, indent: usize, text: &mut String) {
        let head = self.head.chars().map(printable);
        if self.is_atom {
            return text.extend(head);
        }
        text.push('(');
        text.extend(head);
        let fits = |count: &usize| indent + width(&self.head, &self.items[..*count]) < LINE_WIDTH;
        let whole = (indent + self.width < LINE_WIDTH).then_some(self.items.len());
        let on_first_line = whole.or(Some(self.heading).filter(fits)).unwrap_or(0);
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
}

fn width(head: &str, items: &[Form]) -> usize {
    head.chars().count() + 2 + items.iter().map(|item| 1 + item.width).sum::<usize>()
}
