//! Program text as a tree of templates, so that nested statements can be indented and the outermost
//! ones can be taken out.

use std::fmt;

/// Marks the place of a child in a template.
const HOLE: char = '@';

#[derive(Clone)]
pub struct Tree {
    shape: Shape,
    children: Vec<Tree>,
}

#[derive(Clone)]
enum Shape {
    Form { template: String },
    List { separator: &'static str },
}

/// `template` has an `@` for each child.
pub fn form(template: impl ToString, children: impl Into<Vec<Tree>>) -> Tree {
    let (template, children) = (template.to_string(), children.into());
    assert_eq!(template.matches(HOLE).count(), children.len(), "{template}");
    Tree { shape: Shape::Form { template }, children }
}

pub fn leaf(text: impl ToString) -> Tree {
    form(text, [])
}

impl Tree {
    pub fn list(separator: &'static str, items: impl IntoIterator<Item = Tree>) -> Tree {
        Tree { shape: Shape::List { separator }, children: items.into_iter().collect() }
    }

    /// The items in a form's first hole. A procedural program has its routines there.
    pub fn first_list(&mut self) -> &mut Vec<Tree> {
        self.children[0].main_list()
    }

    /// The items of a list, or of the list in a form's last hole. A program has its outermost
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
            Shape::Form { template } => template,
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
