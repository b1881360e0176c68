//! `--emit=remarks`, and `-Rpass` with its kin.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::harness::{Test, tests};
use crate::support::samples::{ARRAY_LOOPS, example, idle_loop};
use crate::support::{Sandbox, first_missing};

pub fn tests() -> Vec<Test> {
    tests![
        loops_and_calls_are_explained_at_their_lines,
        every_language_has_remarks,
        each_check_array_and_division_has_one_remark,
        a_split_program_has_remarks_from_its_outlined_functions,
        a_remark_names_a_flag_that_asks_for_it,
        each_flag_shows_its_own_kind_and_leaves_the_code_alone,
        a_used_file_has_its_own_remarks,
        a_wrong_pattern_or_format_is_a_usage_error,
    ]
}

/// Gives the remarks on `prog`, each as `line kind pass: message`.
fn remarks(sandbox: &Sandbox, flags: &str) -> Vec<String> {
    let json = sandbox.tinyc("--emit=remarks --format=json prog").words(flags).succeeds();
    let json: Value = serde_json::from_str(&json).unwrap();
    let line = |remark: &Value| {
        let [kind, pass, message] =
            ["kind", "pass", "message"].map(|it| remark[it].as_str().unwrap());
        format!("{} {kind} {pass}: {message}", remark["place"]["line"])
    };
    json["remarks"].as_array().unwrap().iter().map(line).collect()
}

#[track_caller]
fn expect(remarks: &[String], start: &str) {
    assert!(remarks.iter().any(|it| it.starts_with(start)), "no {start:?} in {remarks:#?}");
}

fn loops_and_calls_are_explained_at_their_lines() {
    let sandbox = Sandbox::with("prog", ARRAY_LOOPS);
    let remarks = remarks(&sandbox, "-O2");
    expect(&remarks, "8 passed inline: `square` inlined into `main`");
    expect(&remarks, "9 passed loop-vectorize: vectorized loop (vectorization width: 2");
    expect(&remarks, "10 passed loop-unroll: completely unrolled");
    expect(&remarks, "11 missed loop-vectorize: loop not vectorized");
    expect(&remarks, "11 analysis loop-vectorize: loop not vectorized: call instruction");

    let text = sandbox.tinyc("-O2 --emit=remarks prog").succeeds();
    let expected = ["`square` inlined", "--> prog:8:", "square(i)", "^^^^^^\n", "one at a time"];
    assert_eq!(first_missing(&text, &expected), None, "{text}");
    assert!(sandbox.tinyc("--emit=remarks prog").succeeds().contains("from -O1 on"));
}

fn each_check_array_and_division_has_one_remark() {
    let program = "program p:
        var digit, other : array [1..99] of integer; n, m, i : integer;
        function at(k : integer) : integer; begin return digit[k] end at;
        begin read(n, m);
          for i := 1 to n do digit[i] := i mod 10;
          for i := 1 to n do read(other[i]);
          for i := 1 to n do output(at(other[i]), at(i), other[i] / m)
        end p.";
    let sandbox = Sandbox::with("prog", program);
    let all = remarks(&sandbox, "-O2");
    expect(&all, "2 passed narrow: `digit` narrowed to 8 bits: its elements lie in 0..9");
    expect(&all, "2 missed narrow: `other` not narrowed: nothing bounds its elements");
    expect(&all, "5 passed bounds: check of 1..99 replaced by one test before the loop");
    expect(&all, "7 passed divide: division replaced by a multiplication with the reciprocal");
    let kept = Vec::from_iter(all.iter().filter(|it| it.contains("missed bounds")));
    assert_eq!(
        kept,
        [
            "3 missed bounds: check of 1..99 kept: nothing is known of the value, and no test before the loop settles it"
        ]
    );
    let shown =
        sandbox.tinyc("-O2 -Rpass-missed=^b prog -o built").exits(0, &["[-Rpass-missed=bounds]"]);
    assert!(!shown.stderr.contains("narrow"), "{shown}");
}

fn every_language_has_remarks() {
    let names = || 'a'..='t';
    let reads = names().map(|name| format!("{name} = input ;\n"));
    let calculator: String = reads.chain(names().map(|name| format!("print {name} ;\n"))).collect();
    let spills = remarks(&Sandbox::with("prog", calculator), "-O2");
    assert!(
        spills.iter().any(|it| it.contains("regalloc: ") && it.contains("spills")),
        "{spills:?}"
    );
    let deleted = remarks(&idle_loop(), "-O2");
    assert!(deleted.iter().any(|it| it.contains("passed loop-delete: ")), "{deleted:?}");
    let impcore = example("gcd.imp");
    expect(&remarks(&impcore, "-O2"), "6 passed tailcallelim: ");
    expect(&remarks(&impcore, "-O2 -fno-inline"), "12 missed inline: `gcd` not inlined into `lcm`");
}

fn a_split_program_has_remarks_from_its_outlined_functions() {
    let sandbox = Sandbox::with("prog", ARRAY_LOOPS);
    expect(&remarks(&sandbox, "-O2 --split-above=30"), "11 missed loop-vectorize: ");
    let json = sandbox.tinyc("-O2 --split-above=30 --emit=remarks --format=json prog").succeeds();
    assert!(json.contains(r#""function":"main.outlined"#), "{json}");
}

fn a_remark_names_a_flag_that_asks_for_it() {
    for sandbox in [Sandbox::with("prog", ARRAY_LOOPS), example("primes.imp"), example("sort.tiny")]
    {
        let notes = |flags: &str| {
            let build = sandbox.tinyc("-O3 -c prog --message-format=short").words(flags);
            build.exits(0, &[]).stderr
        };
        let all = notes("-Rpass=. -Rpass-missed=. -Rpass-analysis=.");
        let flag =
            |line: &str| Some(format!("-R{}", line.rsplit_once(" [-R")?.1.strip_suffix(']')?));
        let flags: BTreeSet<_> = all.lines().filter_map(flag).collect();
        assert!(flags.len() > 3, "{all}");
        for flag in flags {
            let chosen = notes(&format!("'{}$'", flag.replace('=', "=^")));
            for line in all.lines().filter(|line| line.ends_with(&format!("[{flag}]"))) {
                assert!(chosen.contains(line), "{flag} does not give\n{line}");
            }
        }
    }
}

fn each_flag_shows_its_own_kind_and_leaves_the_code_alone() {
    let sandbox = Sandbox::with("prog", ARRAY_LOOPS);
    let plain = sandbox.tinyc("-O2 -S -o - prog").succeeds();
    let kinds = [
        ("-Rpass", "vectorized loop ("),
        ("-Rpass-missed", "loop not vectorized ["),
        ("-Rpass-analysis", "call instruction"),
    ];
    for (flag, _) in kinds {
        let outcome = sandbox.tinyc(&format!("-O2 -S -o - prog {flag}=loop-vec")).exits(0, &[]);
        assert_eq!(outcome.stdout, plain);
        assert!(!outcome.stderr.contains("inlined"), "{outcome}");
        for (kind, phrase) in kinds {
            assert_eq!(outcome.stderr.contains(phrase), kind == flag, "{phrase}\n{outcome}");
        }
    }
    let run = sandbox.tinyc("run -O2 prog -Rpass=inline --message-format=json").stdin("1");
    assert_eq!(run.exits(0, &[]).diagnostics()[0]["labels"][0]["line"], 8);
}

fn a_used_file_has_its_own_remarks() {
    let sandbox = Sandbox::with("odd: name/prog.imp", "(use more.imp)\n(all-even? 3)\n");
    let more = "(define half (n) (/ n 2))\n(define all-even? (n)\n  (= n (* 2 (half n))))\n";
    sandbox.write("odd: name/more.imp", more);
    let build = sandbox.tinyc("-O1 -c 'odd: name/prog.imp' -Rpass=inline --message-format=short");
    build.exits(0, &["odd: name/more.imp:3:13: note: `half` inlined into `all-even?`"]);
}

fn a_wrong_pattern_or_format_is_a_usage_error() {
    let sandbox = Sandbox::with("prog", "print 1 ;");
    sandbox.tinyc("prog '-Rpass-missed=(a'").exits(2, &["`(a` is not a regular expression"]);
    sandbox.tinyc("prog --emit=remarks --format=svg").exits(2, &["not a drawing"]);
}
