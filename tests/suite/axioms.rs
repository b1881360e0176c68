//! The third part of a grammar file: its patterns, its defaults and its values.

use crate::grammars::translating;
use crate::harness::{Test, tests};
use crate::support::Outcome;

pub fn tests() -> Vec<Test> {
    tests![
        expressions_have_their_values,
        a_failing_axiom_points_at_itself_and_at_the_source,
        a_failure_that_the_result_does_not_need_is_no_error,
        results_come_in_the_order_of_their_declaration,
        the_parent_settles_which_production_a_kid_has,
        defaults_pass_over_the_kids_that_lack_an_attribute,
        a_named_class_is_matched_by_its_name_or_its_text,
        a_tree_without_a_production_shows_the_node,
        only_a_cycle_that_some_tree_has_is_an_error,
        a_cycle_that_needs_a_long_list_is_found_in_the_source,
        long_texts_and_nested_tables_are_shared,
    ]
}

/// Translates with both evaluators, which must agree.
#[track_caller]
pub fn evaluated(grammar: &str, source: &str) -> Outcome {
    let [lazy, data_flow] = ["--evaluate=lazy", "--evaluate=data-flow"]
        .map(|flag| translating(grammar, source, |it| it.arg(flag).run()));
    assert_eq!(
        (lazy.status, &lazy.stdout, &lazy.stderr),
        (data_flow.status, &data_flow.stdout, &data_flow.stderr)
    );
    lazy
}

#[track_caller]
fn result(grammar: &str, source: &str) -> String {
    let outcome = evaluated(grammar, source);
    assert!(outcome.status == 0 && outcome.stderr.is_empty(), "{outcome}");
    outcome.stdout
}

#[track_caller]
fn fails(grammar: &str, source: &str, messages: &[&str]) {
    assert_eq!(evaluated(grammar, source).stdout, "");
    translating(grammar, source, |it| it.exits(1, messages));
}

/// A grammar with an attribute for each expression, in which `n` is the source.
fn computing(expressions: &[&str]) -> String {
    let names: String = (0..expressions.len()).map(|it| format!("a{it} ")).collect();
    let axioms = expressions.iter().enumerate().map(|(it, right)| format!("a{it}(0) = {right}\n"));
    let axioms = String::from_iter(axioms);
    format!("'<n>' = /.+/\n%%\nS -> '<n>';\n%%\nsynthesized * : {names}\nS -> '<n>:n'\n{axioms}")
}

fn expressions_have_their_values() {
    let (expressions, values): (Vec<_>, Vec<_>) = [
        ("1 + 2 * 3 - 4 - 5", "-2"),
        ("- 2 ** 2", "-4"),
        ("2 ** 3 ** 2", "512"),
        ("2 ** -2", "0.25"),
        ("0 ** 0", "1"),
        ("(-1) ** -9223372036854775807", "-1"),
        ("3 ** 39", "4052555153018976267"),
        ("9223372036854775806 / 2", "4611686018427387903"),
        ("7 / 2", "3.5"),
        ("1 / 3", "0.3333333333333333"),
        ("7 / 2 * 2", "7"),
        ("-7 mod 3", "-1"),
        ("(-9223372036854775807 - 1) mod -1", "0"),
        ("min(3, 1.5, 2)\n + max(1, 4)", "5.5"),
        ("number(n) + number('-0.5')", "6.5"),
        ("number('100000000000000000000e-10')", "10000000000"),
        ("concat(n, 1 + 1, 'x', 1 < 2)", "0072xtrue"),
        ("1 = 1 = 2", "false"),
        ("1 < 2 <= 2 <> 3", "true"),
        ("'ab' < \"b\" and not 1 >= 2", "true"),
        ("true or 1 / 0 = 1", "true"),
        ("if n = '007' then 1 else 1 / 0", "1"),
        ("lookup(enter(Table, n, 'text'), n) = 0", "false"),
        ("lookup(enter(enter(Table, 'k', 1), 'k', 2), 'k') + lookup(Table, 'k')", "2"),
        ("enter(enter(Table, 'b', 'two'), 'a', 1)", "a 1\nb two"),
        ("close(gen(gen(gen(Open, 'lit', 1 / 2)), n))", "lit 0.5\n\n007"),
    ]
    .into_iter()
    .unzip();
    assert_eq!(result(&computing(&expressions), "007"), values.join("\n") + "\n");
}

fn a_failing_axiom_points_at_itself_and_at_the_source() {
    for (expression, message) in [
        ("9223372036854775807 + 1", "overflow"),
        ("2 ** 63", "overflow"),
        ("2 ** 4294967296", "overflow"),
        ("(-9223372036854775807 - 1) / -1", "overflow"),
        ("- (-9223372036854775807 - 1)", "overflow"),
        ("9223372036854775807 / 2", "too large to have a fraction"),
        ("number('9223372036854775808')", "overflow"),
        ("number('inf')", "`inf` is not a number"),
        ("1 mod 0", "division by zero"),
        ("0 ** -1", "division by zero"),
        ("(-1) ** 0.5", "not a real number"),
        ("n + 1", "expected a number, found the text \"seven\""),
        ("if 1 then 2 else 3", "expected a truth value, found the number 1"),
        ("gen(n, 1)", "expected a file"),
        ("gen(close(Open), 1)", "the file is closed"),
        ("lookup(Open, n)", "expected a table"),
        ("Open = Open", "cannot be compared"),
    ] {
        let messages = ["E0624", message, "source:1:1", "seven", "a.grammar:7:", expression];
        fails(&computing(&[expression]), "seven", &messages);
    }
}

/// The trees are those of `(a 1 (b))`, and the root is `top`.
const TREES: &str = "skip /\\s+/
'<n>' = /[0-9]+/
%%
S -> T => 'top' ;
T -> '<n>' -> '(' 'a' T* ')' => 'a' -> '(' 'b' T* ')' => 'b' -> '(' 'c' T* ')' => 'c' ;
%%
";

fn a_failure_that_the_result_does_not_need_is_no_error() {
    let grammar = format!(
        "{TREES} synthesized * : v
        S -> < 'top' E >
        E -> < 'a' E E >   v(ε) = if v(1) = 1 then 0 else v(2)
        E -> '<n>:n'       v(ε) = 1 / number(n)"
    );
    assert_eq!(result(&grammar, "(a 1 0)"), "0\n");
    fails(&grammar, "(a 2 0)", &["division by zero", "source:1:6"]);
}

fn results_come_in_the_order_of_their_declaration() {
    let grammar = format!(
        "{TREES} synthesized 'top' : z, error, max
        S -> < 'top' '<n>:n' >
            max(ε) = max(1, 2) z(ε) = 6 / number(n)
            error(ε) = if n = '0' then 'no zero' else ''"
    );
    assert_eq!(result(&grammar, "2"), "3\n2\n");
    let outcome = evaluated(&grammar, "0");
    assert_eq!((outcome.status, &*outcome.stdout, &*outcome.stderr), (1, "", "no zero\n"));
}

fn the_parent_settles_which_production_a_kid_has() {
    let grammar = format!(
        "{TREES} synthesized * : v
        Left  -> '<n>:n'           v(ε) = concat('L', n)
        Right -> '<n>:n'           v(ε) = concat('R', n)
              -> Pair
        Pair  -> < a Left Right >  v(ε) = concat(v(1), v(2))
              -> < b Right Left >  v(ε) = concat(v(1), v(2))
        S     -> < 'top' Right >"
    );
    assert_eq!(result(&grammar, "(a 1 (b 2 3))"), "L1R2L3\n");
}

fn defaults_pass_over_the_kids_that_lack_an_attribute() {
    let grammar = format!(
        "{TREES} synthesized 'b' :
        inherited 'top' 'b' :
        synthesized * : sum
        inherited * : sum
        S -> < 'top' E >   sum.down(1) = 100
        E -> < 'a' E* >
          -> < 'c' '<n>' E+ >
          -> 'b'
          -> '<n>:n'       sum.up(0) = sum.down(0) + number(n)"
    );
    // A `top` cannot be sure that its kid synthesizes the sum, and inherits none.
    fails(&grammar, "1", &["E0608", "`sum↑(ε)`"]);
    let grammar = grammar
        .replace("< 'top' E >", "< 'top' A >")
        .replace("E -> < 'a'", "A -> < 'a' E* >\n E -> < 'a'");
    assert_eq!(result(&grammar, "(a (b) 1 (a) (b) (c 7 2 (b)) 4 (b))"), "107\n");
    let wide = format!("(a {})", "1 (b) ".repeat(20_000));
    assert_eq!(result(&grammar, &wide), "20100\n");

    let last = format!(
        "{TREES} synthesized * : v\nS -> < 'top' E >\nE -> < 'a' E* >\nE -> '<n>:n' v(0) = n"
    );
    assert_eq!(result(&last, "(a 1 2)"), "2\n");
    fails(&last, "(a 1 (a))", &["E0624", "the list is empty", "source:1:6"]);
}

fn a_named_class_is_matched_by_its_name_or_its_text() {
    let grammar = "D = /[0-9]/\n%%\nS -> D D N => ':=' ; N -> D => '<n>' ;\n%%
        synthesized * : v
        S -> < ':=' E E '<n>:z' >   v(ε) = concat(v(1), v(2), z)
        E -> '0'                    v(ε) = 'zero'
        E -> 'D:d'                  v(ε) = d";
    assert_eq!(result(grammar, "072"), "zero72\n");
}

fn a_tree_without_a_production_shows_the_node() {
    let grammar =
        format!("{TREES} S -> < 'top' E >\nE -> < 'a' E E >\nE -> < 'b' '<n>' >\nE -> '<n>'");
    assert_eq!(result(&grammar, "(a 1 (b 2))"), "");
    fails(&grammar, "(a 1 (a 2))", &["E0623", "< 'a' '<n>' >", "source:1:6", "takes other kids"]);
    fails(&grammar, "(a 1 (b (b 2)))", &["< 'b' 'b' >", "source:1:6", "the kid 'b' is no '<n>'"]);
    fails(&grammar, "(a (c) 1)", &["the node 'c'", "source:1:4"]);
    fails(&grammar.replace("T => 'top'", "T"), "1", &["E0623", "not for its root"]);
    fails(&grammar.replace("T => 'top'", "T*"), "1 2", &["makes 2 trees", "source:1:3"]);
    fails(&grammar.replace("T => 'top'", "T*"), "", &["makes 0 trees"]);
}

/// A test that merged the needs of `a` and `b` would see a cycle in the first grammar.
fn only_a_cycle_that_some_tree_has_is_an_error() {
    let grammar = format!(
        "{TREES} synthesized 'top' : s
        inherited 'top' :
        synthesized * : s, t
        inherited * : i, j
        S -> < 'top' E >   i(1) = t(1)   j(1) = s(1)
        E -> 'a'           s(ε) = i(ε)   t(ε) = 1
        E -> 'b'           s(ε) = 2      t(ε) = j(ε)"
    );
    assert_eq!([result(&grammar, "(a)"), result(&grammar, "(b)")], ["1\n", "2\n"]);
    let both = format!("{grammar}\nE -> < 'c' E E >   s(ε) = s(1)");
    fails(&both, "(a)", &["E0612", "`i↓(1)`", "`t↑(1)`", "`j↓(1)`", "`s↑(1)`"]);
}

/// Each `b` moves the attributes round by one, and only three of them bring `x` to `w`.
fn a_cycle_that_needs_a_long_list_is_found_in_the_source() {
    let grammar = format!(
        "{TREES} synthesized 'top' : w
        inherited 'top' :
        synthesized * : x, y, z, w
        inherited * : x, y, z, w
        S -> < 'top' A >   x↓(1) = w↑(1)  y↓(1) = 1  z↓(1) = 2  w↓(1) = 3
        A -> < 'a' B* >
        B -> 'b'           x↑(ε) = 0  y↑(ε) = x↓(ε)  z↑(ε) = y↓(ε)  w↑(ε) = z↓(ε)"
    );
    assert_eq!(result(&grammar, "(a (b) (b))"), "1\n");
    for evaluator in ["--evaluate=lazy", "--evaluate=data-flow"] {
        let messages = ["E0612", "z↓ at node 2 (`b`) needs z↑ at node 1"];
        translating(&grammar, "(a (b) (b) (b))", |it| it.arg(evaluator).exits(1, &messages));
    }
}

/// If each node had a copy of its text or its table, these would pass the cap on memory.
fn long_texts_and_nested_tables_are_shared() {
    const DEPTH: usize = 60_000;
    let grammar = "%%\nS -> L => 'top' ; L -> L 'x' => 'more' -> => 'none' ;\n%%
        synthesized 'top' : text
        synthesized * : text, scope
        S -> < 'top' L >    text(ε) = if lookup(scope(1), 'outer') = 0 then '' else text(1)
        L -> < 'more' L >   text(ε) = concat('(', text(1), ')')
                            scope(ε) = enter(Table, 'outer', scope(1))
        L -> 'none'         text(ε) = ''  scope(ε) = Table";
    assert!(result(grammar, &"x".repeat(DEPTH)) == "(".repeat(DEPTH) + &")".repeat(DEPTH) + "\n");
    let doubling = grammar.replace("'(', text(1), ')'", "text(1), 'x', text(1)");
    fails(&doubling, &"x".repeat(99), &["E0624", "bytes in one text"]);
}
