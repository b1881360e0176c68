use super::*;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::SourceFile;
use crate::front::structured::check::analyze;

fn checked(text: &str) -> Program {
    analyze(&SourceFile::unnamed(text), false, &mut Diagnostics::default()).unwrap()
}

/// Both evaluators must give the `expected` instructions.
#[track_caller]
fn check(text: &str, expected: &str) {
    let program = checked(text);
    let lines = (1..).zip(expected.split(", ")).map(|(label, line)| format!("{label}: {line}\n"));
    let expected: String = lines.collect();
    for evaluator in [Evaluator::Lazy, Evaluator::DataFlow] {
        assert_eq!(evaluate(&program, evaluator, code_of).to_string(), expected);
    }
}

#[test]
fn the_copy_program_gives_the_listing_in_the_notes() {
    check(
        include_str!("../../../../examples/copy.tiny"),
        "lit 1, load 1, lit 11, equal, not, iffalse 14, read, print, \
         load 1, lit 1, add, save 1, goto 2, stop",
    );
}

#[test]
fn a_false_condition_jumps_past_the_first_branch_and_its_goto() {
    check(
        "program p: if read = 0 then output 1 else output -2 fi end p.",
        "read, lit 0, equal, iffalse 8, lit 1, print, goto 11, lit 2, negate, print, stop",
    );
    check(
        "program p: if read = 0 then output 1 fi end p.",
        "read, lit 0, equal, iffalse 7, lit 1, print, stop",
    );
}

#[test]
fn slots_are_reserved_once_before_the_outermost_statement() {
    check(
        "program p:
           assign a := 5;
           while read = a do if a = 6 then assign b := 7 else assign c := 8 fi od;
           assign d := 9;
           output d
         end p.",
        "lit 5, lit 0, lit 0, read, load 1, equal, iffalse 18, load 1, lit 6, equal, iffalse 15, \
         lit 7, save 2, goto 17, lit 8, save 3, goto 4, lit 9, load 4, print, stop",
    );
}

#[test]
fn the_decorated_tree_has_every_value_and_its_sources() {
    let program = checked("program p: assign x := 7 end p.");
    let nodes = decorated_tree(&program).nodes;
    let shapes: Vec<_> =
        nodes.iter().map(|node| (node.production, node.lexeme.as_deref())).collect();
    assert_eq!(shapes, [("<integer>", Some("7")), ("assign", Some("x")), ("program", None)]);
    let values: Vec<_> = nodes[0].attributes.iter().map(|each| each.value.as_str()).collect();
    assert_eq!(values, ["[]", "1", "0", "[lit 7]", "2", "1"]);

    let result = &nodes[2].attributes[0];
    let [source] = result.dependencies[..] else { panic!("`stop` is added to one value") };
    let source = &nodes[source.node].attributes[source.attribute];
    assert_eq!([&result.value, source.name, &source.value], ["[… stop]", "code", "[lit 7]"]);
}
