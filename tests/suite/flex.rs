//! The course's pair of files: `parse.tiny`, with its tokens in the flex file `lex.tiny`.

use fastrand::Rng;

use crate::harness::{Test, tests};
use crate::support::{Sandbox, require};

const SCANNER: &str = include_str!("../../examples/grammars/course/lex.tiny");
const PARSER: &str = include_str!("../../examples/grammars/course/parse.tiny");

pub fn tests() -> Vec<Test> {
    tests![
        the_pair_gives_the_tree_however_it_is_saved,
        the_tokens_are_those_of_flex,
        the_rest_of_flex_is_refused_at_its_line,
        a_token_that_is_never_returned_is_a_warning,
        only_the_courses_grammars_use_the_scanner_file,
    ]
}

fn course(scanner: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::with("c/parse.tiny", PARSER);
    sandbox.write("c/lex.tiny", scanner.as_ref());
    sandbox.write("prog", "program p: { a\n } begin # b\n ends := 01 end p.");
    sandbox
}

fn the_pair_gives_the_tree_however_it_is_saved() {
    let tree = "program(3)\n. <identifier>(1)\n. . p(0)\n. block(1)\n. . assign(2)\n\
                . . . <identifier>(1)\n. . . . ends(0)\n. . . <integer>(1)\n. . . . 01(0)\n\
                . <identifier>(1)\n. . p(0)\n";
    let latin1 = [b"/* caf\xE9 */\n", SCANNER.as_bytes()].concat();
    let windows = format!("\u{FEFF}{}", SCANNER.replace('\n', " \r\n"));
    let copied_helpers = SCANNER.replace("node(", "node1 (");
    for scanner in [SCANNER.as_bytes(), &latin1, windows.as_bytes(), copied_helpers.as_bytes()] {
        let outcome = course(scanner).tinyc("translate c/parse.tiny prog").exits(0, &[]);
        assert_eq!((outcome.stdout.as_str(), outcome.stderr.as_str()), (tree, ""));
    }
    let sandbox = course(SCANNER);
    let translate = |text| sandbox.tinyc("translate c/parse.tiny -").stdin(text);
    translate("program p:\n$").exits(1, &["E0620", ":2:1"]);
    translate("program p: end").exits(1, &["expected `begin`, found `end`"]);
    sandbox.tinyc("translate c/parse.tiny prog -o c/lex.tiny").exits(1, &["lex.tiny"]);
    assert_eq!(sandbox.read("c/lex.tiny"), SCANNER);
}

fn the_tokens_are_those_of_flex() {
    require("flex");
    let scanner = r#"%{
#define node(name) (printf(#name " %s\n", yytext), 1)
%}
PAIR    {A}b|c
A       a
%x IN OUT
%%
ab+?c           { return node(ONE); }
{PAIR}+         { return node(TWO); }
"a*"|"\"c"+     return node(THREE);
[]a-b-]\x63\143 { /* return } */ char *s = "return }"; return node(FOUR); }
b(a|\*)?b       { BEGIN IN;
                  return node(FIVE); }
[^a-c \n]       { return node(SIX); }
<IN>[a*]*       { return node(SEVEN); }
<IN>c           { BEGIN(OUT); }
<IN>[^c]        ;
<OUT>.|\n       { BEGIN( INITIAL ); }
[ \n]*
.               { return node(EIGHT); }
%%
int yywrap(void) { return 1; }
int main(void) { while (yylex()); }
"#;
    let sandbox = Sandbox::with("lex.tiny", scanner);
    sandbox.write("parse.tiny", "%%\nS -> ONE ;");
    sandbox.command("flex", "lex.tiny").succeeds();
    sandbox.command("cc", "-w lex.yy.c -o scan").succeeds();
    let mut rng = Rng::with_seed(1);
    let text =
        String::from_iter((0..20_000).map(|_| char::from(b"aaabbbccc*\"]- \n"[rng.usize(..15)])));
    let theirs = sandbox.executable("scan").stdin(&text).succeeds();
    let ours = sandbox.tinyc("translate parse.tiny - --emit=tokens").stdin(&text).succeeds();
    let ours = ours.lines().map(|line| Vec::from_iter(line.split_whitespace().skip(1)).join(" "));
    assert_eq!(Vec::from_iter(ours), Vec::from_iter(theirs.lines()));
    for class in ["ONE", "TWO", "THREE", "FOUR", "FIVE", "SIX", "SEVEN", "EIGHT"] {
        assert!(theirs.contains(class), "{class}");
    }
}

fn the_rest_of_flex_is_refused_at_its_line() {
    let check = |scanner: String, line: usize, reason: &str| {
        let place = format!("c/lex.tiny:{line}:");
        let outcome = course(&scanner).tinyc("translate c/parse.tiny prog").exits(1, &[reason]);
        assert!(outcome.stderr.contains(&place), "{}", outcome.stderr);
        assert_eq!(outcome.stderr.matches("error[E0616]").count(), 1, "{}", outcome.stderr);
    };
    for (definition, reason) in [
        ("%option case-insensitive", "only `%x`"),
        ("%s SOME", "only `%x`"),
        ("ALONE", "a name and its pattern"),
    ] {
        check(format!("\n{definition}\n%%\na ;\n"), 2, reason);
    }
    check("A x{A}\n%%\n{A} ;\n".into(), 1, "uses itself");
    check("A a\n".into(), 1, "no rules");
    for (rule, reason) in [
        ("a/b { }", "trailing context"),
        ("^a { }", "anchor"),
        ("a$ { }", "anchor"),
        ("a{2,3} {\nreturn rule(A);\n}", "in braces"),
        ("[[:alpha:]] { }", "named class"),
        ("(?i:a) { }", "options"),
        ("<<EOF>> { }", "only one name"),
        ("<*>a { }", "only one name"),
        ("<OTHER>a { }", "no `%x` line"),
        ("a { BEGIN(OTHER); }", "no `%x` line"),
        ("{B} { }", "does not define"),
        ("(a { }", "no regular expression"),
        ("\"a { }", "not closed"),
        ("a { return rule(A);", "never closed"),
        ("a |", "cannot use"),
        ("a { REJECT; }", "cannot use"),
        ("a { yyless(0); }", "cannot use"),
        ("a { if (x) return rule(A); }", "always do the same"),
        ("a { return A; }", "can be returned"),
        ("a { return leaf(A); }", "what `leaf` does"),
        ("a { return node(Z); }", "both from"),
        (" a { return rule(A); }", "first column"),
    ] {
        check(format!("%%\nz {{ return rule(Z); }}\n{rule}\n"), 3, reason);
    }
}

fn a_token_that_is_never_returned_is_a_warning() {
    let sandbox = course(SCANNER.replace("return rule(WHILE);", ""));
    sandbox.tinyc("translate c/parse.tiny prog").exits(0, &["W0606", "never returns `WHILE`"]);
}

fn only_the_courses_grammars_use_the_scanner_file() {
    let sandbox = course(SCANNER);
    sandbox.write("c/renamed.grammar", PARSER);
    sandbox.tinyc("translate c/renamed.grammar prog").succeeds();
    sandbox.write("c/own.grammar", "%%\nS -> 'one' => 'S' ;");
    assert_eq!(sandbox.tinyc("translate c/own.grammar -").stdin("one").succeeds(), "S(0)\n");
    sandbox.write("parse.tiny", PARSER);
    sandbox.tinyc("translate parse.tiny prog").exits(1, &["cannot read `lex.tiny`"]);
}
