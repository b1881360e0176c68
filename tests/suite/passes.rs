//! `--emit=passes` and `--passes`.

use serde_json::Value;

use crate::harness::{Test, tests};
use crate::support::Sandbox;
use crate::support::samples::{example, idle_loop};

pub fn tests() -> Vec<Test> {
    tests![
        the_diffs_lead_from_the_first_ir_to_the_last,
        the_diffs_of_the_core_tree_lead_to_the_one_that_llvm_gets,
        only_the_passes_that_changed_something_are_shown,
        a_pass_that_removes_a_loop_gets_the_credit,
        a_long_trace_ends_with_one_diff_for_the_rest,
        a_split_program_is_traced_partition_by_partition,
        tracing_leaves_later_builds_alone,
        a_users_pipeline_gives_a_working_program,
        a_wrong_pipeline_is_explained_before_the_source_is_read,
        a_pipeline_that_fails_on_this_program_alone_is_explained_too,
    ]
}

/// Builds the program, and gives the name and the diff of each of LLVM's passes that is shown.
fn steps(sandbox: &Sandbox, flags: &str) -> Vec<(Option<String>, String)> {
    let json = sandbox.tinyc("--emit=passes --format=json prog").words(flags).succeeds();
    let json: Value = serde_json::from_str(&json).unwrap();
    let text = |value: &Value| value.as_str().map(str::to_owned);
    let steps = json["passes"].as_array().unwrap().iter();
    let steps = steps.filter(|step| step["scope"] != "the core tree");
    steps.map(|step| (text(&step["pass"]), text(&step["diff"]).unwrap())).collect()
}

/// Applies a unified diff, which must fit exactly.
fn patch(text: &str, diff: &str) -> String {
    let (old, mut new, mut next) = (Vec::from_iter(text.lines()), Vec::new(), 0);
    for line in diff.lines() {
        match line.split_at(1) {
            ("@", header) => {
                let start: usize = header[3..].split([',', ' ']).next().unwrap().parse().unwrap();
                new.extend(&old[next..start - 1]);
                next = start - 1;
            }
            ("+", added) => new.push(added),
            (sign, expected) => {
                assert_eq!(old[next], expected);
                new.extend((sign == " ").then_some(expected));
                next += 1;
            }
        }
    }
    new.extend(&old[next..]);
    new.join("\n") + "\n"
}

#[track_caller]
fn check_diffs_lead_to_the_ir(sandbox: &Sandbox, flags: &str) -> Vec<Option<String>> {
    let ir = |extra| sandbox.tinyc("--emit=llvm-ir -o - prog").words(flags).words(extra).succeeds();
    let mut text = ir("--passes=");
    let steps = steps(sandbox, flags);
    for (pass, diff) in &steps {
        let next = patch(&text, diff);
        assert_ne!(next, text, "{pass:?} changed nothing");
        text = next;
    }
    assert_eq!(text, ir(""));
    steps.into_iter().map(|(pass, _)| pass).collect()
}

fn the_diffs_lead_from_the_first_ir_to_the_last() {
    for (name, flags) in
        [("gcd.imp", "-O2"), ("collatz.tiny", "-O3 -g"), ("primes.imp", "-Oz -m32")]
    {
        let passes = check_diffs_lead_to_the_ir(&example(name), flags);
        assert!(passes.len() > 10 && passes.iter().all(Option::is_some), "{passes:?}");
    }
}

fn the_diffs_of_the_core_tree_lead_to_the_one_that_llvm_gets() {
    let sandbox = example("sieve.tiny");
    let core = |flags| sandbox.tinyc("--emit=core prog").words(flags).succeeds();
    let json = sandbox.tinyc("-O2 --emit=passes --format=json prog").succeeds();
    let json: Value = serde_json::from_str(&json).unwrap();
    let own = json["passes"].as_array().unwrap().iter().filter(|it| it["scope"] == "the core tree");
    let last =
        own.clone().fold(core("-O0"), |tree, step| patch(&tree, step["diff"].as_str().unwrap()));
    assert_eq!(last, core("-O2"));
    assert!(own.clone().any(|step| step["pass"] == "bounds"));
    // `--passes` chooses among LLVM's passes alone.
    assert_eq!(core("-O2 --passes=mem2reg"), last);
}

fn only_the_passes_that_changed_something_are_shown() {
    let flags = "--passes=mem2reg,mem2reg,print<loops>,print,dce";
    let passes = check_diffs_lead_to_the_ir(&example("triangle.tiny"), flags);
    assert_eq!(passes, [Some("PromotePass".into())]);
    let text = example("triangle.tiny").tinyc("--emit=passes prog").succeeds();
    assert!(text.starts_with("No pass changed the IR."), "{text}");
}

fn a_pass_that_removes_a_loop_gets_the_credit() {
    let steps = steps(&idle_loop(), "-O2");
    let deletion = steps.iter().find(|(pass, _)| pass.as_deref() == Some("LoopDeletionPass"));
    assert!(deletion.unwrap().1.contains("\n-while.test:"));
}

fn a_long_trace_ends_with_one_diff_for_the_rest() {
    let define = |n| format!("(define f{n} (x) (if (< x {n}) (* x x) (f{n} (- x 1))))\n");
    let sandbox = Sandbox::with("prog", (0..150).map(define).collect::<String>());
    let passes = check_diffs_lead_to_the_ir(&sandbox, "-O2");
    assert_eq!(passes.iter().position(Option::is_none), Some(passes.len() - 1));
}

fn a_split_program_is_traced_partition_by_partition() {
    let text = example("collatz.tiny").tinyc("-O2 --split-above 8 --emit=passes prog").succeeds();
    assert!(
        text.contains(" on fn.main.outlined1\n") && text.contains(" on fn.main.outlined2\n"),
        "{text}"
    );
}

fn tracing_leaves_later_builds_alone() {
    let sandbox = example("gcd.imp");
    let outcome = sandbox.tinyc("-O2 --emit=passes,llvm-ir prog --color=always").exits(0, &[]);
    assert_eq!(outcome.stderr, "");
    assert!(outcome.stdout.contains("\x1B[32m+") && outcome.stdout.contains("\x1B[31m-"));
    assert_eq!(sandbox.read("prog.ll"), sandbox.tinyc("-O2 -S -emit-llvm -o - prog").succeeds());
}

fn a_users_pipeline_gives_a_working_program() {
    let sandbox = example("primes.imp");
    let expected = sandbox.tiny("prog").succeeds();
    for pipeline in
        ["sroa, instcombine", "module(mem2reg,inline,function(loop-mssa(licm)))", "default<O3>"]
    {
        assert_eq!(sandbox.tinyc("run prog --passes").arg(pipeline).succeeds(), expected);
    }
}

fn a_wrong_pipeline_is_explained_before_the_source_is_read() {
    let sandbox = Sandbox::empty();
    for (pipeline, messages) in [
        ("mem2rg", ["unknown pass `mem2rg`", "did you mean `mem2reg`?"]),
        ("function(sroa,gvnn)", ["unknown function pass `gvnn`", "did you mean `gvn`?"]),
        ("mem2reg,inline", ["`inline` cannot stand here", "module(…)"]),
        ("loop-rotate,loop-vectorize", ["`loop-vectorize` cannot stand here", "module(…)"]),
        ("mem2reg<x>", ["`mem2reg<x>`", "parameters"]),
        ("function", ["`function`", "needs passes"]),
        ("function(", ["invalid pass pipeline", "`opt`'s syntax"]),
        ("loop(licm)", ["cannot run", "`loop-mssa(licm)`"]),
        ("machine-cp", ["cannot run", "code generator"]),
        ("dot-cfg,trigger-crash-function", ["cannot run", "crashed"]),
        ("internalize", ["cannot run", "`main`"]),
        ("tsan", ["need `__tsan", "sanitizers"]),
        ("view-cfg", ["window", "--emit=cfg"]),
    ] {
        let outcome = sandbox.tinyc("missing.tiny --passes").arg(pipeline).exits(2, &messages);
        assert_eq!(outcome.stderr.trim_end().lines().count(), 2, "{outcome}");
    }
    assert!(sandbox.names().is_empty());
}

fn a_pipeline_that_fails_on_this_program_alone_is_explained_too() {
    let flags = "prog --passes=instcombine,mem2reg,instcombine<verify-fixpoint;max-iterations=0>";
    example("gcd.imp").tinyc("-c").words(flags).exits(2, &["cannot run", "on fn.gcd"]);
}
