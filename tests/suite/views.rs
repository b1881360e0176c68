//! The views of the front end: `--emit=tokens`, `parse-tree`, `ast`, `attributes` and `cfg`.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::harness::{Test, tests};
use crate::support::{Sandbox, programs_in, require};

pub fn tests() -> Vec<Test> {
    tests![
        each_language_has_its_views_as_text,
        attributes_have_values_and_dependencies,
        several_views_share_a_stem,
        the_name_of_the_output_gives_the_default_format,
        an_output_named_like_another_picture_gets_a_warning,
        the_formats_keep_their_shape,
        the_leaves_of_a_parse_tree_are_the_tokens,
        every_block_is_reached_and_only_the_exit_leads_nowhere,
        a_graph_shows_nothing_that_lowering_adds,
        a_graph_follows_jumps_and_cases,
        a_name_stays_text_in_every_format,
        a_view_of_the_deepest_program_grows_only_with_its_length,
        a_view_that_does_not_exist_is_refused,
        a_program_that_parses_has_trees_whatever_its_other_errors,
        any_text_has_tokens,
    ]
}

const CALC: &str = "x = ( input + -2 ) ; # é\nprint ( ( x ) * x ) ;\n";
const STRUCTURED: &str = "\
program p:
  assign n := read;
  while not (n = 0) do
    if n = 3 then output -n + 1 - 2; fi;
    assign n := n - 1
  od
end p.
";
const PROCEDURAL: &str = "\
program p:
const top = 2;
type coin = (heads, tails);
var a : array [-1..top] of char;
function f(n : integer) : coin;
begin case n of 0, 1..top: return tails; otherwise f := heads end end f;
begin
  loop read(a[1]); if eof then exit pool;
  output(\"a\", 1 - 2 - ord(f(3)) ** 2)
end p.
";
const IMPCORE: &str = "\
(val limit 10)
(define f (x) (locals y)
  (begin [set y (+ (f 0) ; a comment within a step
                   (if (&& x limit) 1 2))]
         (while (|| y x) (begin))))
(define g () 0)
(check-expect (f 1) (g))
";
const DRAWN_VIEWS: [&str; 3] = ["parse-tree", "ast", "cfg"];

#[track_caller]
fn view(program: &str, kind: &str, format: &str) -> String {
    let flags = format!("--emit={kind} --format={format} -");
    Sandbox::empty().tinyc(&flags).stdin(program).succeeds()
}

#[track_caller]
fn json(program: &str, kind: &str) -> Value {
    serde_json::from_str(&view(program, kind, "json")).unwrap()
}

/// The strings in one field of a list of objects. At least one object must have the field.
#[track_caller]
fn strings<'a>(list: &'a Value, field: &str) -> Vec<&'a str> {
    let items = list.as_array().unwrap();
    let strings: Vec<_> = items.iter().filter_map(|item| item[field].as_str()).collect();
    assert!(!strings.is_empty(), "there is no {field:?} in {list}");
    strings
}

fn each_language_has_its_views_as_text() {
    for (language, program) in [
        ("calc", CALC),
        ("structured", STRUCTURED),
        ("procedural", PROCEDURAL),
        ("impcore", IMPCORE),
    ] {
        let views = DRAWN_VIEWS.map(|kind| format!("--- {kind}\n{}", view(program, kind, "text")));
        insta::assert_snapshot!(language, format!("{program}{}", views.concat()));
    }
}

fn attributes_have_values_and_dependencies() {
    let program = "program p: while read = 1 do output 2 od end p.";
    insta::assert_snapshot!(view(program, "attributes", "text"));

    // A `next` that depends on one attribute is a copy of it, or is one greater.
    let nodes = &json(program, "attributes")["nodes"];
    let number = |attribute: &Value| attribute["value"].as_str().unwrap().parse::<u32>().unwrap();
    let index = |value: &Value| value.as_u64().unwrap() as usize;
    let mut arrows = 0;
    let mut steps = BTreeSet::new();
    for node in nodes.as_array().unwrap() {
        for target in node["attributes"].as_array().unwrap() {
            let sources = target["depends_on"].as_array().unwrap();
            arrows += sources.len();
            if let (Some("next"), [source]) = (target["name"].as_str(), &sources[..]) {
                let source =
                    &nodes[index(&source["node"])]["attributes"][index(&source["attribute"])];
                steps.insert(number(target) - number(source));
            }
        }
    }
    assert_eq!(steps, [0, 1].into());
    assert_eq!(view(program, "attributes", "svg").matches(" head\"").count(), arrows);

    require("dot");
    let dot = view(program, "attributes", "dot");
    Sandbox::empty().command("dot", "-Tsvg").stdin(dot).succeeds();
}

fn several_views_share_a_stem() {
    let sandbox = Sandbox::with("p.tiny", CALC);
    sandbox.tinyc("--emit=ast,cfg --format=svg -o out p.tiny").succeeds();
    assert_eq!(sandbox.names(), ["out.ast.svg", "out.cfg.svg", "p.tiny"]);
}

fn the_name_of_the_output_gives_the_default_format() {
    let sandbox = Sandbox::with("p.tiny", CALC);
    for (name, flags, format) in [
        ("a.svg", "", "svg"),
        ("a.dot", "", "dot"),
        ("a.x", "", "text"),
        ("b.svg", "--format=json", "json"),
    ] {
        sandbox.tinyc(&format!("--emit=ast p.tiny -o {name} {flags}")).succeeds();
        assert_eq!(sandbox.read(name), view(CALC, "ast", format));
    }
}

fn an_output_named_like_another_picture_gets_a_warning() {
    let sandbox = Sandbox::with("p.tiny", CALC);
    sandbox.tinyc("--emit=ast p.tiny -o a.png").exits(0, &["as `text`, and not as PNG", "`.svg`"]);
    assert_eq!(sandbox.read("a.png"), view(CALC, "ast", "text"));
    let translation = sandbox.tinyc("translate binary - --emit=tree --format=svg -o a.PDF");
    translation.stdin("1").exits(0, &["as `svg`, and not as PDF"]);
    for words in ["--emit=ast -o a.svg", "--emit=ast,cfg -o a.png"] {
        assert_eq!(sandbox.tinyc(words).arg("p.tiny").exits(0, &[]).stderr, "");
    }
}

fn the_formats_keep_their_shape() {
    let mut views = vec![view(CALC, "tokens", "text"), view("print 1 ;", "tokens", "json")];
    for format in ["json", "dot"] {
        views.push(view("print ( 1 + 2 ) ;", "ast", format));
        views.push(view("(while 1 2)", "cfg", format));
    }
    insta::assert_snapshot!(views.join("\n"));
}

fn the_leaves_of_a_parse_tree_are_the_tokens() {
    let sandbox = Sandbox::empty();
    for path in programs_in("examples") {
        let [tokens, tree] = ["tokens", "parse-tree"].map(|kind| {
            let text = sandbox.tinyc(&format!("--emit={kind} --format=json")).arg(&path).succeeds();
            serde_json::from_str::<Value>(&text).unwrap()
        });
        assert_eq!(strings(&tree["nodes"], "text"), strings(&tokens["tokens"], "text"));
    }
}

fn every_block_is_reached_and_only_the_exit_leads_nowhere() {
    for program in [STRUCTURED, IMPCORE, "(while (while 0 (begin)) (if 1 (begin) (begin)))"] {
        let graphs = json(program, "cfg");
        let functions = graphs["functions"].as_array().unwrap();
        assert!(!functions.is_empty(), "{program}");
        for function in functions {
            let blocks = function["blocks"].as_array().unwrap();
            let mut reached = BTreeSet::from([0]);
            let mut pending = vec![0];
            while let Some(index) = pending.pop() {
                let edges = blocks[index]["edges"].as_array().unwrap();
                assert_eq!(edges.is_empty(), blocks[index]["name"] == "exit");
                let successors = edges.iter().map(|edge| edge["to"].as_u64().unwrap() as usize);
                pending.extend(successors.filter(|&successor| reached.insert(successor)));
            }
            assert_eq!(reached.len(), blocks.len());
        }
    }
}

/// Lowering makes `f` test whether `z` exists, and look `g` up as it runs. It also stores to `it`.
fn a_graph_shows_nothing_that_lowering_adds() {
    let program = "(define g (a b) a) (define f () (g 3 (if z 1 2))) (f)
                   (val z it) (define g (a b) b) (f) 007";
    let graphs = json(program, "cfg");
    let steps = |function: usize| -> Vec<_> {
        let blocks = graphs["functions"][function]["blocks"].as_array().unwrap();
        let steps = blocks.iter().flat_map(|block| block["steps"].as_array().unwrap());
        steps.map(|step| step["text"].as_str().unwrap()).collect()
    };
    assert_eq!(strings(&graphs["functions"], "name"), ["g", "f", "g", "top level"]);
    assert_eq!(steps(1), ["if z", "%1 ← 1", "%1 ← 2", "return (g 3 %1)"]);
    assert_eq!(steps(3), ["(f)", "(val z it)", "(f)", "7"]);
}

fn a_graph_follows_jumps_and_cases() {
    let program = "\
program p:
var i : integer;
function f(n : integer; c : char) : integer;
begin
  loop
    while true do if n = 12 then exit;
    case c of 'a'..'z', '_': return 1; '0': ; otherwise exit end;
    repeat n := n - 1 until n < 0
  pool;
  for i := 1 to n do f := i
end f;
begin for (i := 0; i < 3; i := i + 1) d := f(i, 'x') end p.
";
    insta::assert_snapshot!(
        "jumps_and_cases",
        format!("{program}---\n{}", view(program, "cfg", "text"))
    );
    assert!(view(program, "cfg", "svg").contains(">to B"));
    assert!(view(program, "cfg", "dot").contains("[label=\"otherwise\"]"));
    assert!(view(program, "cfg", "json").contains("\"when\":\"'0'\""));
}

fn a_name_stays_text_in_every_format() {
    let name = "<b>&lt\"\\N\\'é漢\u{1B}\u{FFFF}\\";
    let as_markup = "&lt;b&gt;&amp;lt&quot;\\N\\'é漢\u{FFFD}\u{FFFD}\\";
    let program = format!("(define {name} () ({name}))");
    assert!(strings(&json(&program, "ast")["nodes"], "text").contains(&name));
    assert_eq!(strings(&json(&program, "cfg")["functions"], "name"), [name]);
    for kind in DRAWN_VIEWS {
        assert!(!view(&program, kind, "text").contains('\u{1B}'));
        let svg = view(&program, kind, "svg");
        assert!(svg.contains(as_markup), "{svg}");
    }

    require("rsvg-convert");
    require("dot");
    for kind in DRAWN_VIEWS {
        Sandbox::empty().command("rsvg-convert", "").stdin(view(&program, kind, "svg")).succeeds();
        let dot = view(&program, kind, "dot");
        let drawn = Sandbox::empty().command("dot", "-Tsvg").stdin(dot).succeeds();
        assert!(drawn.replace("&#39;", "'").contains(as_markup), "{drawn}");
    }
}

fn a_view_of_the_deepest_program_grows_only_with_its_length() {
    let nest = |open: &str, core: &str, close: &str| {
        format!("{}{core}{}", open.repeat(9_999), close.repeat(9_999))
    };
    let programs = [
        format!("print {} ;", nest("(1+", "1", ")")),
        format!("program p: {} end p.", nest("while 0=1 do ", "output 1", " od")),
        nest("(if 1 2 ", "3", ")"),
    ];
    for program in programs {
        for (kind, format) in
            [("parse-tree", "text"), ("ast", "svg"), ("cfg", "svg"), ("cfg", "dot")]
        {
            let size = view(&program, kind, format).len();
            assert!((1..500 * program.len()).contains(&size), "{kind} as {format}: {size} bytes");
        }
    }
}

fn a_view_that_does_not_exist_is_refused() {
    let sandbox = Sandbox::with("p.tiny", CALC);
    sandbox.tinyc("--emit=tokens --format=svg p.tiny").exits(2, &["--format=json"]);
    sandbox.tinyc("--emit=attributes p.tiny").exits(2, &["structured Tiny"]);
    sandbox.tinyc("--format=svg p.tiny").exits(2, &["--emit=ast"]);
    assert_eq!(sandbox.names(), ["p.tiny"]);
}

fn a_program_that_parses_has_trees_whatever_its_other_errors() {
    for (program, message, node) in [
        ("print ( a + 1 ) ;", "`a` is not defined", "Var a"),
        ("program p: output 1 = 2 end p.", "boolean", "<integer> 2"),
        ("program p: while read = 1 do assign x := 1 od; output x end q.", "`x`", "<identifier> q"),
        ("(use nowhere.imp)", "nowhere.imp", "USE nowhere.imp"),
    ] {
        let sandbox = Sandbox::with("p.tiny", program);
        sandbox.tinyc("--emit=parse-tree,ast,cfg,exe -o out p.tiny").exits(1, &[message]);
        assert_eq!(sandbox.names(), ["out.ast.txt", "out.parse-tree.txt", "p.tiny"]);
        assert!(sandbox.read("out.ast.txt").contains(node), "{program}");
    }
}

fn any_text_has_tokens() {
    for (program, texts, invalid) in [
        ("x = $ 1", ["x", "=", "$", "1"], 1),
        ("program p < 1x", ["program", "p", "<", "1x"], 2),
        ("(val x (", ["(", "val", "x", "("], 0),
    ] {
        let sandbox = Sandbox::with("p.tiny", program);
        sandbox.tinyc("--emit=tokens,ast --format=json -o out p.tiny").exits(1, &["error"]);
        assert_eq!(sandbox.names(), ["out.tokens.json", "p.tiny"]);
        let view: Value = serde_json::from_str(&sandbox.read("out.tokens.json")).unwrap();
        assert_eq!(strings(&view["tokens"], "text"), texts);
        let classes = strings(&view["tokens"], "class");
        assert_eq!(classes.iter().filter(|&&class| class == "invalid").count(), invalid);
    }
}
