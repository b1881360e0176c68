//! The first two parts of a grammar file: its notation, its scanner and its parser.

use serde_json::Value;

use crate::encodings::faithful_forms;
use crate::examples::with_examples;
use crate::harness::{Test, tests};
use crate::limits::capped;
use crate::support::{Invocation, Sandbox, TINYC, check_all, programs_in};

pub fn tests() -> Vec<Test> {
    let mut tests = tests![
        the_longest_match_wins_then_a_fixed_token_then_the_earlier_line,
        patterns_mean_what_their_writers_expect,
        each_kind_of_token_makes_its_own_tree,
        optional_parts_add_no_conflict,
        conflicts_are_settled_as_in_yacc,
        the_notes_ambiguous_list_stays_flat,
        a_circle_of_reductions_is_stopped,
        a_syntax_error_lists_just_the_tokens_that_could_come,
        the_spellings_of_handouts_and_tools_are_taken,
        every_way_to_save_a_grammar_gives_the_same_tree,
        the_procedural_grammar_gives_the_compilers_trees,
        scanning_is_linear_after_a_comment_that_is_never_closed,
        a_grammar_past_a_limit_is_refused,
        a_scanner_that_needs_too_many_states_is_stopped,
    ];
    tests.extend(tests![tables_that_take_too_long_are_given_up].into_iter().map(Test::slow));
    tests
}

/// Translates a source with a grammar, and hands the command to `check`.
pub fn translating<T>(grammar: &str, source: &str, check: impl FnOnce(Invocation) -> T) -> T {
    let sandbox = Sandbox::with("a.grammar", grammar);
    sandbox.write("source", source);
    check(capped(&sandbox, TINYC, "translate a.grammar source"))
}

/// The tree in postfix. The grammar must get no warning.
#[track_caller]
fn postfix(grammar: &str, source: &str) -> String {
    let outcome = translating(grammar, source, |it| it.arg("--emit=postfix").exits(0, &[]));
    assert_eq!(outcome.stderr, "");
    outcome.stdout.trim_end().into()
}

/// Each token as `class:text`.
fn tokens(grammar: &str, source: &str) -> String {
    let json =
        translating(grammar, source, |it| it.words("--emit=tokens --format=json").succeeds());
    let json: Value = serde_json::from_str(&json).unwrap();
    let token = |it: &Value| ["class", "text"].map(|key| it[key].as_str().unwrap()).join(":");
    Vec::from_iter(json["tokens"].as_array().unwrap().iter().map(token)).join(" ")
}

fn the_longest_match_wins_then_a_fixed_token_then_the_earlier_line() {
    let grammar = "skip / +|no/ \n HEX = /[a-f]+/ \n WORD = /[a-z]+/ \n LESS = /<|<=/ \n IF = 'if'";
    assert_eq!(
        tokens(grammar, "if iffy face no not <="),
        "fixed:if WORD:iffy HEX:face WORD:not LESS:<="
    );
}

fn patterns_mean_what_their_writers_expect() {
    for (line, source, expected) in [
        (r"skip /\/\*(?s:.)*?\*\//", "/* a\n*/ b /* c */", "W:b"),
        (r"skip /#.*$/", "a # b\nc", "W:a W:c"),
        (r"skip /^-.*/", "-a\nb", "W:b"),
        (r"skip /x*/", "a", "W:a"),
        (r"OP = /[+/*]/ # and / is one", "a/b", "W:a OP:/ W:b"),
        (r"K = /(?i)do\b/", "DO done é", "K:DO W:done W:é"),
        (r"B = /\\b/", r"\b", r"B:\b"),
    ] {
        assert_eq!(tokens(&format!("{line}\nskip /\\s+/\nW = /\\w+/"), source), expected, "{line}");
    }
}

fn each_kind_of_token_makes_its_own_tree() {
    let grammar = r##"skip /\s+/
        '<string>' = /"[^"]*"/
        NUMBER = /[0-9]+/
        BEGINX = 'begin'
        %%
        S -> BEGINX '<string>' NUMBER N 'begin' '#' "'" '\' Empty => "all" ;
        N -> NUMBER => '<integer>' ;
        Empty -> => '<null>' ;"##;
    let tree = translating(grammar, "begin \"a\tb\" 1 2 begin # ' \\", Invocation::succeeds);
    let expected =
        "all(4)\n. <string>(1)\n. . \"a\tb\"(0)\n. 1(0)\n. <integer>(1)\n. . 2(0)\n. <null>(0)\n";
    assert_eq!(tree, expected);
}

const LETTERS: &str = "skip /\\s+/\nX = /[x-z]/\n%%\n";

fn optional_parts_add_no_conflict() {
    for (rules, source, expected) in [
        ("S -> 'a'? 'a' X => 's' ;", "a x", "< x > s"),
        ("S -> 'a'* X => 's' -> 'b'? X X => 't' ;", "x y", "< x y > t"),
        ("S -> X list ',' ':' => 's' -> X list ',' '=' => 't' ;", "x, y =", "< x y > t"),
        ("S -> X list ',' ','? '.' => 's' ;", "x, y, .", "< x y > s"),
        ("S -> (X ';')+ X '.' => 's' ;", "x; y; z.", "< x y z > s"),
        ("S -> (X?)* 'a' => 's' -> 'b' ;", "a", "s"),
        ("S -> '(' X list (',' | ';')? ')' => 's' ;", "()", "s"),
        ("S -> 'a' X | 'b' X X => 's' ;", "a x", "< x > s"),
        ("S -> X X ;", "x y", "x y"),
    ] {
        assert_eq!(postfix(&format!("{LETTERS}{rules}"), source), expected, "{rules}");
    }
}

fn conflicts_are_settled_as_in_yacc() {
    for (rules, source, input, expected) in [
        (
            "S -> 'if' S ('else' S)? => 'if' -> X ;",
            "if if x else y",
            "if if X • else",
            "< < x y > if > if",
        ),
        ("S -> S '-' S => '-' -> X ;", "x - y - z", "X - X • -", "< x < y z > - > -"),
        ("S -> B | A ; A -> X => 'a' ; B -> X => 'b' ;", "x", "X • <end>", "< x > a"),
    ] {
        let grammar = format!("{LETTERS}{rules}");
        let outcome = translating(&grammar, source, |it| {
            it.arg("--emit=postfix").exits(0, &["W0601", input])
        });
        assert_eq!(outcome.stdout.trim_end(), expected);
        assert_eq!(outcome.stderr.matches("warning").count(), 1, "{outcome}");
    }
}

fn the_notes_ambiguous_list_stays_flat() {
    let grammar = format!("{LETTERS} S -> X -> 'do' S 'od' => 'do' -> S list ';' => ';' ;");
    let source = "x; do y od; do x; y; z od";
    let outcome = translating(&grammar, source, |it| it.arg("--emit=postfix").exits(0, &["W0601"]));
    assert_eq!(outcome.stdout, "< x < y > do < < x y z > ; > do > ;\n");
}

fn a_circle_of_reductions_is_stopped() {
    for rules in
        ["S -> C ; B -> A ; A -> B | X ; C -> A ;", "S -> T ; E -> ; T -> E T 'a' -> F X ; F -> ;"]
    {
        translating(&format!("{LETTERS}{rules}"), "x", |it| it.exits(1, &["W0601", "E0622"]));
    }
}

fn a_syntax_error_lists_just_the_tokens_that_could_come() {
    let grammar = format!("{LETTERS} S -> T -> S '+' T ; T -> X -> X '!' -> '(' S ')' ;");
    for (source, message) in [
        ("x )", "source:1:3: error[E0621]: expected `+`, `!` or the end of the file, found `)`"),
        (
            "( x\n\n",
            "source:1:4: error[E0621]: expected `+`, `!` or `)`, found the end of the file",
        ),
        ("", "source:1:1: error[E0621]: expected `X` or `(`, found the end of the file"),
        ("x + é", "source:1:5: error[E0620]: no token starts with `é` (U+00E9) here"),
    ] {
        let outcome =
            translating(&grammar, source, |it| it.arg("--message-format=short").exits(1, &[]));
        assert_eq!((outcome.stderr.trim_end(), outcome.stdout.as_str()), (message, ""));
    }
}

fn the_spellings_of_handouts_and_tools_are_taken() {
    for rules in [
        "S → ’(’ X list ‘,’ “)” ⇒ ’s’ ;",
        "%%\nS->'('X list','')'=>\"s\";\n%%\n",
        "/* yacc's\n comment */ S\n->\n'('\nL\n')'\n=>\ns\n;\nL -> X; L -> L ',' X ε; # more",
        "S -> '(' One ',' One ')' => 's'? ; One -> X list '+' => '+'? ;",
    ] {
        assert_eq!(postfix(&format!("{LETTERS}{rules}"), "(x, y)"), "< x y > s", "{rules}");
    }
}

fn every_way_to_save_a_grammar_gives_the_same_tree() {
    let grammar = "skip /\\s+/\n'<n>' = /\\d+/\n%%\n# é\nS -> '<n>' list 'é' => 's' ;\n";
    for (form, bytes) in faithful_forms(grammar) {
        let sandbox = Sandbox::with("a.grammar", bytes);
        let run = sandbox.tinyc("translate a.grammar - --emit=postfix").stdin("1 é\r\n2\r\n");
        assert_eq!(run.succeeds(), "< < 1 > <n> < 2 > <n> > s\n", "{form}");
    }
}

/// The labels of a tree's nodes, each followed by its kids in brackets. The nodes with the
/// symbols in `trimmed` lose their last kid.
fn bracketed(nodes: &Value, index: usize, trimmed: &[&str]) -> String {
    let node = &nodes[index];
    let label = node["symbol"].as_str().or(node["text"].as_str()).unwrap();
    let mut kids: Vec<_> = node["children"].as_array().unwrap().iter().collect();
    if node["symbol"].as_str().is_some_and(|symbol| trimmed.contains(&symbol)) {
        kids.pop();
    }
    let kids = kids.iter().map(|kid| bracketed(nodes, kid.as_u64().unwrap() as usize, trimmed));
    let own_text =
        node["symbol"].as_str().and(node["text"].as_str()).map(|text| format!("{text}()"));
    format!("{label}({})", Vec::from_iter(kids.chain(own_text)).join(" "))
}

fn the_procedural_grammar_gives_the_compilers_trees() {
    let sandbox = with_examples();
    let mut programs = programs_in("tests/programs/procedural");
    // This one uses `array` as a name, which the grammar says that it does not allow.
    programs.retain(|path| !path.ends_with("scopes.tiny"));
    check_all(programs, |path| {
        let tree = |arguments, trimmed: &[&str]| {
            let outcome = sandbox.tinyc(arguments).arg("--format=json").arg(&path).run();
            let json: Value =
                serde_json::from_str(&outcome.stdout).map_err(|_| outcome.to_string())?;
            Ok::<_, String>(bracketed(&json["nodes"], 0, trimmed))
        };
        // The compiler's tree leaves out the name that follows an `end`.
        let named_twice = ["program", "function", "procedure"];
        let ours = tree("translate examples/grammars/procedural.grammar", &named_twice)?;
        let compilers = tree("--emit=ast", &[])?;
        if ours == compilers { Ok(()) } else { Err(format!("{path:?}\n{ours}\n{compilers}")) }
    });
}

/// Each `{` could start a comment that runs to the end, so a plain scanner takes quadratic time.
fn scanning_is_linear_after_a_comment_that_is_never_closed() {
    let grammar = "skip /\\{[^}]*\\}/\n%%\nS -> '{'+ => 'braces' ;";
    assert_eq!(translating(grammar, &"{".repeat(300_000), Invocation::succeeds), "braces(0)\n");
}

fn a_grammar_past_a_limit_is_refused() {
    let each = |count, line: fn(usize) -> String| String::from_iter((0..count).map(line));
    // Each rule takes any letter but its own, so a state must know the set of letters so far.
    let others = |own| Vec::from_iter((0..20).filter(|&it| it != own).map(|it| format!("'{it}'")));
    let subsets = (0..20)
        .map(|it| format!("S -> R{it} ; R{it} -> ({}) R{it} | 'x{it}' ;", others(it).join("|")));
    for (grammar, unit) in [
        ("#".repeat(300_000), "bytes in a grammar file"),
        (format!("%%\nS -> {} ;", "(".repeat(50_000)), "words and marks"),
        (format!("%%\nS -> 'a'{} ;", "+".repeat(50_000)), "words and marks"),
        (format!("%%\nS -> ;\n%%\nS -> 's' a(0) = {}", "- ".repeat(50_000)), "words and marks"),
        (each(501, |it| format!("T{it} = '{it}'\n")), "kinds of token"),
        (format!("skip /{}/", "\\w".repeat(6_000)), "bytes in all the patterns"),
        ("skip /((a{999}){999}){999}/".into(), "scanner's automaton"),
        (format!("%%\nS -> {} ;", each(64, |it| format!("'{it}'? "))), "alternatives"),
        (format!("%%\n{}", String::from_iter(subsets)), "LR(0)"),
        (
            format!(
                "%%\nS -> ;\n%%\nsynthesized * : {}\nS -> 's'",
                each(129, |it| format!("a{it} "))
            ),
            "128 attributes",
        ),
        (
            format!("%%\nS -> ;\n%%\n{}", each(129, |it| format!("N{it} -> 's'\n"))),
            "128 nonterminals",
        ),
    ] {
        translating(&grammar, "", |it| it.exits(1, &["E0606", unit]));
    }
}

fn a_scanner_that_needs_too_many_states_is_stopped() {
    let mut rng = fastrand::Rng::with_seed(1);
    let source = String::from_iter((0..400_000).map(|_| if rng.bool() { 'a' } else { 'b' }));
    let grammar = "A = /[ab]/\nB = /[ab]*a[ab]{30}c/";
    translating(grammar, &source, |it| it.exits(1, &["E0606", "scanner's states"]));
    translating(grammar, &source[..1_000], |it| it.succeeds());
}

/// The two ways to go on generate every order of the lookaheads, and each order is a state.
fn tables_that_take_too_long_are_given_up() {
    const COUNT: usize = 12;
    let starts = String::from_iter((0..COUNT).map(|it| format!("-> A{it} 'q{it}' ")));
    let rules = String::from_iter((0..COUNT).map(|it| {
        let (rotated, swapped) = ((it + 1) % COUNT, if it < 2 { 1 - it } else { it });
        format!("A{it} -> 'r' A{rotated} -> 's' A{swapped} -> 'z' ;\n")
    }));
    translating(&format!("%%\nS {starts};\n{rules}"), "", |it| it.exits(1, &["E0606", "LR(1)"]));
}
