//! The attribute grammar that gives a binary number its value, from the COP 5555 notes.
//!
//! `cargo run --example binary_numbers -- 10.1` prints the decorated tree, then the value under
//! each evaluator.

use std::process::ExitCode;

use tinyc::attribute::{
    Attribute, Axiom, Direction, Error, Evaluator, Grammar, Graph, Node, Production, ROOT, Tree,
};

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or("10.1".into());
    let parts: Vec<&str> = text.splitn(2, '.').collect();
    if parts
        .iter()
        .any(|part| part.is_empty() || part.contains(|digit| !matches!(digit, '0' | '1')))
    {
        eprintln!("error: `{text}` is not a binary number such as 10.1");
        return ExitCode::FAILURE;
    }
    show(&parts).expect("the grammar and its trees are well formed");
    ExitCode::SUCCESS
}

fn show(parts: &[&str]) -> Result<(), Error> {
    let numbers = BinaryNumbers::new()?;
    print_tree(&numbers.evaluate(parts, Evaluator::DataFlow)?);
    for evaluator in [Evaluator::DataFlow, Evaluator::Lazy] {
        let graph = numbers.evaluate(parts, evaluator)?;
        let registers: Vec<_> =
            graph.tree().nodes().flat_map(|node| graph.registers(node)).collect();
        let filled = registers.iter().filter(|&&register| graph.value(register).is_some()).count();
        let value = numbers.value(&graph);
        println!("{evaluator:?}: {value}, from {filled} of {} registers", registers.len());
    }
    Ok(())
}

struct BinaryNumbers {
    grammar: Grammar<()>,
    value: Attribute<f64>,
    whole: Production,
    fraction: Production,
    cat: Production,
    zero: Production,
    one: Production,
}

impl BinaryNumbers {
    fn new() -> Result<BinaryNumbers, Error> {
        let mut grammar = Grammar::new();
        let value = grammar.attribute::<f64>("value");
        // How many digits the subtree has.
        let length = grammar.attribute::<i32>("length");
        // The power of 2 that its last digit stands for.
        let exp = grammar.attribute::<i32>("exp");
        let s = grammar.symbol("S", [value.synthesized()]);
        // The notes' `N → D` makes no node, so here a digit is an `N` too.
        let n = grammar.symbol("N", [exp.inherited(), value.synthesized(), length.synthesized()]);

        let add_values =
            || Axiom::new(value.up(ROOT), (value.up(1), value.up(2)), |_, (a, b)| a + b);
        let end_at_units = || Axiom::new(exp.down(1), (), |_, ()| 0);
        let one_digit = || Axiom::new(length.up(ROOT), (), |_, ()| 1);

        // `value(ε) = value(1)` is a default copy.
        let whole = grammar.production(".", s, [n], [end_at_units()])?;
        let axioms = [
            add_values(),
            end_at_units(),
            Axiom::new(exp.down(2), length.up(2), |_, length| -length),
        ];
        let fraction = grammar.production(".", s, [n, n], axioms)?;
        // So is `exp(2) = exp(ε)`.
        let axioms = [
            add_values(),
            Axiom::new(length.up(ROOT), length.up(1), |_, length| length + 1),
            Axiom::new(exp.down(1), exp.down(ROOT), |_, exp| exp + 1),
        ];
        let cat = grammar.production("cat", n, [n, n], axioms)?;
        let axioms = [one_digit(), Axiom::new(value.up(ROOT), (), |_, ()| 0.0)];
        let zero = grammar.production("0", n, [], axioms)?;
        let axioms =
            [one_digit(), Axiom::new(value.up(ROOT), exp.down(ROOT), |_, exp| 2_f64.powi(exp))];
        let one = grammar.production("1", n, [], axioms)?;
        Ok(BinaryNumbers { grammar, value, whole, fraction, cat, zero, one })
    }

    /// `parts` are the digits before the point and, if there is one, those after it.
    fn evaluate(&self, parts: &[&str], evaluator: Evaluator) -> Result<Graph<'_, ()>, Error> {
        let mut tree = Tree::new(&self.grammar);
        let kids: Result<Vec<_>, _> =
            parts.iter().map(|part| self.digits(&mut tree, part)).collect();
        tree.node(if parts.len() == 1 { self.whole } else { self.fraction }, (), &kids?)?;
        let mut graph = tree.into_graph()?;
        graph.evaluate(evaluator)?;
        Ok(graph)
    }

    fn digits(&self, tree: &mut Tree<()>, digits: &str) -> Result<Node, Error> {
        let production = |digit| if digit == b'0' { self.zero } else { self.one };
        let first = tree.node(production(digits.as_bytes()[0]), (), &[])?;
        digits.bytes().skip(1).try_fold(first, |left, digit| {
            let right = tree.node(production(digit), (), &[])?;
            tree.node(self.cat, (), &[left, right])
        })
    }

    fn value(&self, graph: &Graph<()>) -> f64 {
        *graph.synthesized(graph.root(), self.value).expect("the graph has been evaluated")
    }
}

fn print_tree(graph: &Graph<()>) {
    let mut pending = vec![(graph.root(), 0)];
    while let Some((node, depth)) = pending.pop() {
        print!("{}{}", "  ".repeat(depth), graph.tree().production_name(node));
        for register in graph.registers(node) {
            let arrow = if register.direction() == Direction::Inherited { '↓' } else { '↑' };
            let value = graph.value(register).expect("data flow fills every register");
            print!("  {}{arrow} = {value}", graph.name(register));
        }
        println!();
        pending.extend(graph.tree().kids(node).iter().rev().map(|&kid| (kid, depth + 1)));
    }
}

#[test]
fn both_evaluators_give_the_value() -> Result<(), Error> {
    let numbers = BinaryNumbers::new()?;
    for evaluator in [Evaluator::DataFlow, Evaluator::Lazy] {
        for (parts, value) in [(&["10", "1"][..], 2.5), (&["1101"], 13.0), (&["0", "011"], 0.375)] {
            assert_eq!(numbers.value(&numbers.evaluate(parts, evaluator)?), value);
        }
    }
    Ok(())
}
