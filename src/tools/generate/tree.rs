//! Text with just enough structure to be indented, and to have parts taken out.

use std::fmt;

/// Marks the place of a child in a template.
const HOLE: char = '@';

#[derive(Clone)]
pub struct Tree {
    pub shape: Shape,
    pub children: Vec<Tree>,
}

#[derive(Clone)]
pub enum Shape {
    Form { sort: Sort, template: String },
    List { separator: &'static str },
}

/// Forms of one sort can stand in for each other.
#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Number,
    Condition,
    /// This is a character, or a value of an enumeration.
    Symbol,
    Statement,
}

impl Sort {
    /// `template` has an `@` for each child.
    pub fn form(self, template: impl ToString, children: impl Into<Vec<Tree>>) -> Tree {
        let (template, children) = (template.to_string(), children.into());
        assert_eq!(template.matches(HOLE).count(), children.len(), "{template}");
        Tree { shape: Shape::Form { sort: self, template }, children }
    }

    pub fn leaf(self, text: impl ToString) -> Tree {
        self.form(text, [])
    }
}

impl Tree {
    pub fn list(separator: &'static str, items: impl IntoIterator<Item = Tree>) -> Tree {
        Tree { shape: Shape::List { separator }, children: items.into_iter().collect() }
    }

    /// Gives the items of a list, or of the list in a form's last hole. A program has its outermost
    /// statements there.
    pub fn main_list(&mut self) -> &mut Vec<Tree> {
        match self.shape {
            Shape::List { .. } => &mut self.children,
            Shape::Form { .. } => self.children.last_mut().expect("it has a list").main_list(),
        }
    }
}

/// Each line of a child is indented as far as the line on which the child starts.
impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut children = self.children.iter().map(Tree::to_string);
        let template = match &self.shape {
            Shape::List { separator } => {
                return f.write_str(&Vec::from_iter(children).join(separator));
            }
            Shape::Form { template, .. } => template,
        };
        let mut text = String::new();
        for piece in template.split(HOLE) {
            text += piece;
            let line = text.rsplit('\n').next().unwrap_or_default();
            let indent = line.len() - line.trim_start().len();
            text +=
                &children.next().unwrap_or_default().replace('\n', &format!("\n{:indent$}", ""));
        }
        f.write_str(&text)
    }
}
