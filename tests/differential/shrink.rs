//! Shrinking drops items from lists and replaces forms by their parts, but never edits a template.
//! So a loop whose counter is in its template still ends, however it is shrunk.

use tinyc::tools::generate::tree::{Shape, Sort, Tree};

/// Makes the tree smaller, from the root down, for as long as `still_fails` holds.
pub fn shrink(mut tree: Tree, still_fails: &mut dyn FnMut(&Tree) -> bool) -> Tree {
    while let Some(smaller) = simplifications(&tree).into_iter().find(|it| still_fails(it)) {
        tree = smaller;
    }
    for index in 0..tree.children.len() {
        let child = shrink(tree.children[index].clone(), &mut |child| {
            tree.children[index] = child.clone();
            still_fails(&tree)
        });
        tree.children[index] = child;
    }
    tree
}

/// Lists smaller trees that could take this one's place. Those that drop the most come first.
fn simplifications(tree: &Tree) -> Vec<Tree> {
    let mut smaller = Vec::new();
    match &tree.shape {
        Shape::Form { sort, template } => {
            if *sort == Sort::Number && template != "0" {
                smaller.push(Sort::Number.leaf(0));
            }
            collect_parts(tree, *sort, &mut smaller);
        }
        Shape::List { .. } => {
            let mut run = tree.children.len();
            while run > 0 {
                for start in (0..=tree.children.len() - run).rev().step_by(run) {
                    let mut shorter = tree.clone();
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
fn collect_parts(tree: &Tree, wanted: Sort, parts: &mut Vec<Tree>) {
    for child in &tree.children {
        match child.shape {
            Shape::Form { sort, .. } if sort == wanted => parts.push(child.clone()),
            _ => collect_parts(child, wanted, parts),
        }
    }
}
