//! Attribute grammars and their functional graphs, in the terms of the COP 5555 notes.
//!
//! 1. A [`Grammar`] has attributes, symbols and productions. Each production has [`Axiom`]s, which
//!    say how its attributes depend on each other. They are checked as the production is added.
//! 2. A [`Tree`] is built from the leaves up, with a production and a token at each node.
//! 3. Its [`Graph`] has a [`Register`] for each attribute of each node, which either [`Evaluator`]
//!    fills. Time and memory are linear in the tree, and nothing recurses.
//!
//! This grammar numbers the leaves of a tree from left to right, and adds the numbers up:
//!
//! ```
//! use tinyc::attribute::{Axiom, Evaluator, Grammar, ROOT, Tree};
//!
//! let mut grammar = Grammar::<()>::new();
//! let count = grammar.attribute::<u32>("count");
//! let sum = grammar.attribute::<u32>("sum");
//! let top = grammar.symbol("Top", [sum.synthesized()]);
//! let part = grammar.symbol("Part", [count.inherited(), count.synthesized(), sum.synthesized()]);
//!
//! let start = grammar.production("start", top, [part], [
//!     Axiom::new(count.down(1), (), |_, ()| 0),
//! ])?;
//! // `count` has no axioms here, so it is passed from left to right.
//! let pair = grammar.production("pair", part, [part, part], [
//!     Axiom::new(sum.up(ROOT), (sum.up(1), sum.up(2)), |_, (left, right)| left + right),
//! ])?;
//! let leaf = grammar.production("leaf", part, [], [
//!     Axiom::new(count.up(ROOT), count.down(ROOT), |_, count| count + 1),
//!     Axiom::new(sum.up(ROOT), count.down(ROOT), |_, count| count + 1),
//! ])?;
//!
//! let mut tree = Tree::new(&grammar);
//! let leaves = [tree.node(leaf, (), &[])?, tree.node(leaf, (), &[])?];
//! let both = tree.node(pair, (), &leaves)?;
//! let root = tree.node(start, (), &[both])?;
//!
//! let mut graph = tree.into_graph()?;
//! graph.evaluate(Evaluator::Lazy)?;
//! assert_eq!(graph.synthesized(root, sum), Some(&3));
//! # Ok::<(), tinyc::attribute::Error>(())
//! ```
//!
//! Attributes, symbols, productions and nodes are handles. Using one with a grammar or a tree that
//! did not make it is a bug, and may panic.

mod axiom;
mod error;
mod evaluate;
mod grammar;
mod graph;
mod place;
mod register;
mod store;
mod tree;

pub use axiom::{Attribute, Axiom, Inputs, Occurrence};
pub use error::{AxiomFault, Error};
pub use evaluate::Evaluator;
pub use grammar::{Grammar, Production, Symbol};
pub use graph::Graph;
pub(crate) use place::Place;
pub use place::ROOT;
pub use register::{Decoration, Direction, Node, Register};
pub use tree::Tree;
