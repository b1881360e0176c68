//! The functional graph of a source's tree, built for the engine in `attribute` to evaluate.
//!
//! In the engine a production fixes the attributes of its kids. Here they depend on the symbols that
//! a kid's node can have. So the engine gets a production for each combination that the tree has.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::production::{Axiom, Definition, Production, Signature};
use super::recognize::{Recognition, Role};
use crate::attribute::{self, Attribute, Evaluator, Graph, Place, ROOT};
use crate::base::source::Span;
use crate::front::common::decorated::DecoratedTree;
use crate::tools::translator::errors::{Fallible, source};
use crate::tools::translator::name::Name;
use crate::tools::translator::tree::Tree;
use crate::tools::translator::value::{Context, Fault, Outcome};

const CHECKED: &str = "the grammar is checked, and the tree is recognized";

/// The segments of the functional graph, one for each node of a recognized tree.
pub struct Segments<'a> {
    recognition: &'a Recognition<'a>,
    root: &'a Production,
    engine: attribute::Grammar<Site<'a>>,
    attributes: Vec<Attribute<Outcome>>,
    symbols: FxHashMap<Signature, attribute::Symbol>,
    /// The engine's production for each node. The text below a class's node has none.
    productions: Vec<Option<attribute::Production>>,
}

/// The node at which an axiom applies.
#[derive(Clone, Copy)]
struct Site<'a> {
    tree: &'a Tree<'a>,
    node: usize,
}

/// The functional graph, with the values that the evaluator has put in its registers.
pub struct Evaluated<'s, 'a> {
    segments: &'s Segments<'a>,
    graph: Graph<'s, Site<'a>>,
}

pub enum Translation {
    /// The lines of the root's attributes.
    Output(String),
    /// The lines of its attribute `error`, which is not empty.
    Errors(String),
}

impl<'a> Segments<'a> {
    pub fn new(recognition: &'a Recognition<'a>) -> Fallible<Segments<'a>> {
        let Recognition { grammar, tree, roles, .. } = recognition;
        let root = recognition.root()?;
        let mut engine = attribute::Grammar::new();
        let attributes = grammar.attributes.iter().map(|name| engine.attribute(name)).collect();
        let (symbols, productions) = Default::default();
        let mut segments = Segments { recognition, root, engine, attributes, symbols, productions };

        let signature = |&node: &usize| match roles[node] {
            Role::Production(index) => Some(grammar.productions[index].signature),
            Role::Spelled => Some(Signature::default()),
            Role::Text | Role::Unmatched => None,
        };
        let mut made = FxHashMap::default();
        for (node, &role) in roles.iter().enumerate() {
            let production = signature(&node).map(|_| {
                let kids: Vec<_> = tree.kids(node).iter().filter_map(signature).collect();
                let entry = made.entry((role, tree.nodes[node].symbol, kids));
                *entry.or_insert_with_key(|(_, name, kids)| segments.add(role, name, kids))
            });
            segments.productions.push(production);
        }
        Ok(segments)
    }

    pub fn evaluate(&self, evaluator: Evaluator) -> Fallible<Evaluated<'_, 'a>> {
        let tree = self.recognition.tree;
        let mut built = attribute::Tree::new(&self.engine);
        let mut stack = Vec::new();
        for (node, production) in self.productions.iter().enumerate() {
            let kids = stack.drain(stack.len() - tree.nodes[node].kid_count as usize..);
            let kids: Vec<_> = kids.flatten().collect();
            let site = Site { tree, node };
            stack.push(production.map(|it| built.node(it, site, &kids).expect(CHECKED)));
        }
        let mut graph = built.into_graph().expect(CHECKED);
        let start = tree.file.span().start_point();
        graph.evaluate(evaluator).map_err(|cycle| source::cycle(&cycle, start))?;
        Ok(Evaluated { segments: self, graph })
    }

    fn add(&mut self, role: Role, name: Name, kids: &[Signature]) -> attribute::Production {
        let (mut signature, mut axioms) = (Signature::default(), Vec::new());
        if let Role::Production(index) = role {
            let production = &self.recognition.grammar.productions[index];
            for (target, definition) in production.definitions(kids) {
                axioms.extend(self.axiom(target, definition, production.span));
            }
            signature = production.signature;
        }
        let symbol = self.symbol(signature);
        let kids: Vec<_> = kids.iter().map(|&kid| self.symbol(kid)).collect();
        self.engine.production(name, symbol, kids, axioms).expect(CHECKED)
    }

    fn symbol(&mut self, signature: Signature) -> attribute::Symbol {
        *self.symbols.entry(signature).or_insert_with(|| {
            let inherited = signature.inherited.members().map(|it| self.attributes[it].inherited());
            let synthesized =
                signature.synthesized.members().map(|it| self.attributes[it].synthesized());
            self.engine.symbol("", inherited.chain(synthesized))
        })
    }

    /// `None` for a default copy, which the engine adds by itself.
    fn axiom(
        &self,
        target: Place,
        definition: Definition,
        production: Span,
    ) -> Option<attribute::Axiom<Site<'a>>> {
        Some(match definition {
            Definition::Copy(_) => return None,
            Definition::Axiom(axiom) => {
                let (inputs, axiom) = (axiom.inputs.clone(), Rc::clone(axiom));
                attribute::Axiom::variadic(target, inputs, move |site: &Site, inputs| {
                    site.apply(&axiom, inputs)
                })
            }
            // The checks leave only one way to get here: a list with no items.
            Definition::Missing => {
                let name = self.recognition.grammar.written_place(target);
                attribute::Axiom::variadic(target, Vec::new(), move |site: &Site, _| {
                    let complaint =
                        format!("the list is empty, so there is nothing to copy `{name}` from");
                    let fault = Fault { complaint, in_grammar: production, in_source: site.span() };
                    Outcome(Err(Rc::new(fault)))
                })
            }
        })
    }
}

impl Site<'_> {
    fn apply(self, axiom: &Axiom, inputs: &[Outcome]) -> Outcome {
        let Site { tree, node } = self;
        let text_at = |position| {
            let holder = if position == ROOT { node } else { tree.kids(node)[position - 1] };
            tree.text(holder).expect("the pattern has matched")
        };
        let context = Context { inputs, text_at: &text_at, span: self.span() };
        Outcome(axiom.expression.evaluate(&context))
    }

    fn span(self) -> Span {
        self.tree.nodes[self.node].span
    }
}

impl Evaluated<'_, '_> {
    pub fn translation(&self) -> Fallible<Translation> {
        let Segments { recognition, root, attributes, .. } = self.segments;
        let value = |attribute: usize| {
            let outcome = self.graph.synthesized(self.graph.root(), attributes[attribute]);
            let Outcome(result) = outcome.expect("the root is evaluated");
            result.as_ref().map_err(|fault| Box::new(source::fault(fault)))
        };
        let is_error = |attribute: &usize| recognition.grammar.attributes[*attribute] == "error";
        // A wrong program may well make other axioms fail, so its own errors come first.
        if let Some(errors) = root.results.iter().copied().find(is_error).map(value).transpose()?
            && !errors.is_empty()
        {
            return Ok(Translation::Errors(errors.messages(recognition.tree.file)));
        }
        let results = root.results.iter().filter(|it| !is_error(it));
        results.map(|&it| Ok(value(it)?.lines())).collect::<Fallible<_>>().map(Translation::Output)
    }

    pub fn decorated_tree(&self) -> DecoratedTree {
        DecoratedTree::of(&self.graph, |site| {
            (site.span(), site.tree.text(site.node).map(String::from))
        })
    }
}
