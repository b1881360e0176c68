//! The attribute-grammar engine, through the library's public interface.

use std::cell::Cell;
use std::rc::Rc;

use tinyc::attribute::{
    Attribute, Axiom, Error, Evaluator, Grammar, Node, Production, ROOT, Symbol, Tree,
};

use crate::harness::{Test, tests};

pub fn tests() -> Vec<Test> {
    tests![
        axioms_are_checked_against_the_rules,
        trees_are_checked_against_the_grammar,
        defaults_pass_an_attribute_from_left_to_right,
        only_data_flow_evaluates_what_is_not_needed,
        a_cycle_is_reported_with_its_attributes_alone,
        each_axiom_runs_once_in_a_tree_of_any_depth,
    ]
}

const EVALUATORS: [Evaluator; 2] = [Evaluator::DataFlow, Evaluator::Lazy];

/// A grammar that adds up its leaves by passing `n` from left to right.
struct Counter {
    grammar: Grammar<u32>,
    n: Attribute<u32>,
    top: Symbol,
    part: Symbol,
    start: Production,
    leaf: Production,
}

impl Counter {
    /// Each leaf adds its token to `n`.
    fn new() -> Counter {
        let mut grammar = Grammar::new();
        let n = grammar.attribute("n");
        let top = grammar.symbol("Top", [n.synthesized()]);
        let part = grammar.symbol("Part", [n.inherited(), n.synthesized()]);
        let start = grammar.production("start", top, [part], [zero(n, 1)]).unwrap();
        let add = Axiom::new(n.up(ROOT), n.down(ROOT), |token, n| n + token);
        let leaf = grammar.production("leaf", part, [], [add]).unwrap();
        Counter { grammar, n, top, part, start, leaf }
    }

    /// A production with one `Part` below another.
    fn wrapper(
        &mut self,
        axioms: impl IntoIterator<Item = Axiom<u32>>,
    ) -> Result<Production, Error> {
        self.grammar.production("wrap", self.part, [self.part], axioms)
    }

    /// The root's `n` when `build` makes its kid.
    fn count(
        &self,
        evaluator: Evaluator,
        build: impl Fn(&mut Tree<u32>) -> Node,
    ) -> Result<u32, Error> {
        let mut tree = Tree::new(&self.grammar);
        let kid = build(&mut tree);
        let root = tree.node(self.start, 0, &[kid])?;
        let mut graph = tree.into_graph()?;
        graph.evaluate(evaluator)?;
        Ok(*graph.synthesized(root, self.n).unwrap())
    }

    fn wrapped_leaf(&self, tree: &mut Tree<u32>, wrapper: Production, depth: usize) -> Node {
        let leaf = tree.node(self.leaf, 1, &[]).unwrap();
        (0..depth).fold(leaf, |kid, _| tree.node(wrapper, 0, &[kid]).unwrap())
    }
}

fn zero(n: Attribute<u32>, kid: usize) -> Axiom<u32> {
    Axiom::new(n.down(kid), (), |_, ()| 0)
}

#[track_caller]
fn assert_refused<T>(result: Result<T, Error>, message: &str) {
    let shown = result.err().expect("an error").to_string();
    assert!(shown.starts_with(message), "{shown}");
}

fn axioms_are_checked_against_the_rules() {
    let mut counter = Counter::new();
    let n = counter.n;
    let other = counter.grammar.attribute::<u32>("other");
    let copy = |target, source| Axiom::new(target, source, |_, value: u32| value);
    let cases = [
        (vec![zero(n, 1), zero(n, 1)], "n↓(1) has more than one axiom"),
        (vec![zero(n, 2)], "n↓(2) does not exist"),
        (vec![zero(n, ROOT)], "n↓(ε) cannot be defined"),
        (vec![copy(n.up(1), n.down(ROOT))], "n↑(1) cannot be defined"),
        (vec![copy(n.up(ROOT), n.down(1))], "n↓(1) cannot be read"),
        (vec![copy(n.down(1), n.up(ROOT))], "n↑(ε) cannot be read"),
        (vec![copy(n.up(ROOT), other.up(1))], "other↑(1) does not exist"),
    ];
    for (axioms, message) in cases {
        assert_refused(counter.wrapper(axioms), &format!("in `wrap`, {message}"));
    }
    let bare = counter.grammar.production("bare", counter.top, [counter.part], []);
    assert_refused(bare, "in `bare`, n↓(1) needs an axiom");
}

fn trees_are_checked_against_the_grammar() {
    let Counter { mut grammar, part, start, leaf, .. } = Counter::new();
    let list = grammar.list("list", part, part).unwrap();
    assert_refused(Tree::new(&grammar).into_graph(), "the nodes form 0 trees");

    let mut tree = Tree::new(&grammar);
    let kid = tree.node(leaf, 0, &[]).unwrap();
    assert_refused(tree.node(start, 0, &[]), "`start` takes the kids [Part], not []");
    assert_refused(tree.node(list, 0, &[kid, kid]), "a node cannot be a kid twice");
    // A refused node leaves its kids free.
    let root = tree.node(start, 0, &[kid]).unwrap();
    assert_refused(tree.node(list, 0, &[root]), "`list` takes the kids [Part+], not [Top]");
    tree.node(leaf, 0, &[]).unwrap();
    assert_refused(tree.into_graph(), "the nodes form 2 trees");

    let mut tree = Tree::new(&grammar);
    tree.node(leaf, 0, &[]).unwrap();
    assert_refused(tree.into_graph(), "the root has no parent to inherit n from");
}

fn defaults_pass_an_attribute_from_left_to_right() {
    let Counter { mut grammar, n, part, start, leaf, .. } = Counter::new();
    let plain = grammar.symbol("Plain", []);
    let gap = grammar.production("gap", plain, [], []).unwrap();
    let empty = grammar.production("empty", part, [], []).unwrap();
    let mixed = grammar.production("mixed", part, [part, plain, part, plain], []).unwrap();
    let list = grammar.list("list", part, part).unwrap();
    for evaluator in EVALUATORS {
        let mut tree = Tree::new(&grammar);
        let [a, b, c, d] = [1, 20, 300, 4000].map(|token| tree.node(leaf, token, &[]).unwrap());
        let [first_gap, second_gap, nothing] =
            [gap, gap, empty].map(|p| tree.node(p, 0, &[]).unwrap());
        let pair = tree.node(mixed, 0, &[a, first_gap, b, second_gap]).unwrap();
        let alone = tree.node(list, 0, &[c]).unwrap();
        let all = tree.node(list, 0, &[pair, nothing, alone, d]).unwrap();
        let root = tree.node(start, 0, &[all]).unwrap();

        let mut graph = tree.into_graph().unwrap();
        assert_eq!(graph.synthesized(root, n), None);
        graph.evaluate(evaluator).unwrap();
        let inherited = [a, b, c, d].map(|node| *graph.inherited(node, n).unwrap());
        assert_eq!((inherited, graph.synthesized(root, n)), ([0, 1, 21, 321], Some(&4321)));
        let sources = graph.dependencies(graph.registers(b).next().unwrap());
        assert_eq!(sources.map(|source| source.node()).collect::<Vec<_>>(), [a]);
    }
}

fn only_data_flow_evaluates_what_is_not_needed() {
    let mut counter = Counter::new();
    let (n, calls) = (counter.n, Rc::new(Cell::new(0)));
    let seen = calls.clone();
    let unneeded = Axiom::new(n.down(1), (), move |_, ()| seen.replace(seen.get() + 1));
    let wrapper = counter.wrapper([unneeded, Axiom::new(n.up(ROOT), (), |_, ()| 7)]).unwrap();
    for (evaluator, expected_calls) in [(Evaluator::Lazy, 0), (Evaluator::DataFlow, 1)] {
        assert_eq!(counter.count(evaluator, |tree| counter.wrapped_leaf(tree, wrapper, 1)), Ok(7));
        assert_eq!(calls.get(), expected_calls);
    }
}

fn a_cycle_is_reported_with_its_attributes_alone() {
    let mut counter = Counter::new();
    let n = counter.n;
    let wrapper = counter.wrapper([Axiom::new(n.down(1), n.up(1), |_, n| n)]).unwrap();
    for evaluator in EVALUATORS {
        let result = counter.count(evaluator, |tree| counter.wrapped_leaf(tree, wrapper, 1));
        let Err(Error::Cycle(mut registers)) = result else { panic!("{result:?}") };
        registers.sort();
        assert_eq!(registers, ["n↑ at node 0 (`leaf`)", "n↓ at node 0 (`leaf`)"]);
    }
}

fn each_axiom_runs_once_in_a_tree_of_any_depth() {
    const DEPTH: usize = 100_000;
    let mut counter = Counter::new();
    let (n, calls) = (counter.n, Rc::new(Cell::new(0)));
    let seen = calls.clone();
    // Reading the kid twice would take exponential time if values were not kept.
    let twice =
        Axiom::new(n.up(ROOT), (n.up(1), n.up(1)), move |_, (first, second): (u32, u32)| {
            seen.set(seen.get() + 1);
            first.max(second) + 1
        });
    let wrapper = counter.wrapper([twice]).unwrap();
    for evaluator in EVALUATORS {
        let count = counter.count(evaluator, |tree| counter.wrapped_leaf(tree, wrapper, DEPTH));
        assert_eq!((count, calls.take()), (Ok(DEPTH as u32 + 1), DEPTH));
    }
}
