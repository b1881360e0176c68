//! Text with just enough structure to be shrunk.
//!
//! Shrinking drops items from lists and replaces forms by their parts, but never edits a template.
//! So a loop whose counter is in its template still ends, however it is shrunk.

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

    /// Makes the tree smaller, from the root down, for as long as `still_fails` holds.
    pub fn shrink(mut self, still_fails: &mut dyn FnMut(&Tree) -> bool) -> Tree {
        while let Some(smaller) = self.simplifications().into_iter().find(|tree| still_fails(tree))
        {
            self = smaller;
        }
        for index in 0..self.children.len() {
            let child = self.children[index].clone().shrink(&mut |child| {
                self.children[index] = child.clone();
                still_fails(&self)
            });
            self.children[index] = child;
        }
        self
    }

    /// Lists smaller trees that could take this one's place. Those that drop the most come first.
    fn simplifications(&self) -> Vec<Tree> {
        let mut smaller = Vec::new();
        match &self.shape {
            Shape::Form { sort, template } => {
                if *sort == Sort::Number && template != "0" {
                    smaller.push(Sort::Number.leaf(0));
                }
                self.collect_parts(*sort, &mut smaller);
            }
            Shape::List { .. } => {
                let mut run = self.children.len();
                while run > 0 {
                    for start in (0..=self.children.len() - run).rev().step_by(run) {
                        let mut shorter = self.clone();
                        shorter.children.drain(start..start + run);
                        smaller.push(shorter);
                    }
                    run /= 2;
                }
            }
        }
        smaller
    }

    /// The outermost forms of a sort below this tree.
    fn collect_parts(&self, wanted: Sort, parts: &mut Vec<Tree>) {
        for child in &self.children {
            match child.shape {
                Shape::Form { sort, .. } if sort == wanted => parts.push(child.clone()),
                _ => child.collect_parts(wanted, parts),
            }
        }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut children = self.children.iter().map(Tree::to_string);
        match &self.shape {
            Shape::List { separator } => f.write_str(&children.collect::<Vec<_>>().join(separator)),
            Shape::Form { template, .. } => template
                .split(HOLE)
                .try_for_each(|text| write!(f, "{text}{}", children.next().unwrap_or_default())),
        }
    }
}
