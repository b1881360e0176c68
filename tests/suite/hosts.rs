//! tinyc on other hosts. Run `packaging/build-hosts` first, and then these with `--ignored`.

use crate::harness::{Test, tests};
use crate::support::{Engine, Host, Sandbox, TestFile, check_all, require};

const PROGRAM: &str = "(define square (n) (* n n)) (println (square 12))";

pub fn tests() -> Vec<Test> {
    let mut tests = tests![
        a_distributions_rust_makes_every_runtime,
        other_hosts_do_all_that_needs_no_llvm,
        other_hosts_say_what_to_do_in_place_of_an_executable,
        arm_makes_x86_objects_that_run_here,
    ];
    for engine in [Host::Arm, Host::Windows].map(Engine::InterpreterFor) {
        tests.push(Test::new(engine.name(), move || {
            engine.require_tools();
            check_all(TestFile::all_in("tests/programs"), |file| file.check(&engine));
        }));
    }
    tests.into_iter().map(Test::slow).collect()
}

fn sandbox_for(host: Host) -> Sandbox {
    host.require_tools();
    Sandbox::with("prog.imp", PROGRAM)
}

fn a_distributions_rust_makes_every_runtime() {
    let sandbox = sandbox_for(Host::Debian);
    let tinyc = |arguments| Host::Debian.command(&sandbox, "tinyc", arguments).succeeds();
    assert_eq!(tinyc("run -qq -O2 prog.imp"), "144\n");
    assert_eq!(tinyc("run -qq -O2 -m32 prog.imp"), "144\n");
    tinyc("--target x86_64-pc-windows-gnu prog.imp");
    assert!(sandbox.bytes("prog.exe").starts_with(b"MZ"));
}

fn other_hosts_do_all_that_needs_no_llvm() {
    for host in [Host::Arm, Host::Windows] {
        let sandbox = sandbox_for(host);
        sandbox.write("wrong.tiny", "print missing ;");
        for arguments in
            ["--emit=tokens,ast,cfg,core prog.imp", "explain E0108", "check wrong.tiny"]
        {
            let there = host.command(&sandbox, "tinyc", arguments).run();
            let here = sandbox.tinyc(arguments).run();
            assert_eq!((there.status, there.stdout), (here.status, here.stdout));
            assert_eq!(there.stderr, here.stderr);
        }
        host.command(&sandbox, "tinyc", "explore prog.imp").succeeds();
        assert!(sandbox.read("prog.html").contains("square"));
    }
}

fn other_hosts_say_what_to_do_in_place_of_an_executable() {
    for host in [Host::Arm, Host::Windows] {
        let sandbox = sandbox_for(host);
        for arguments in ["prog.imp", "run prog.imp"] {
            let refused = host.command(&sandbox, "tinyc", arguments);
            refused.exits(2, &["only on x86-64 Linux", "`tiny FILE`", "`-S`"]);
        }
    }
}

fn arm_makes_x86_objects_that_run_here() {
    require("ld");
    let sandbox = sandbox_for(Host::Arm);
    let tinyc = |arguments| Host::Arm.command(&sandbox, "tinyc", arguments).succeeds();
    let version = tinyc("--version --verbose");
    assert!(version.contains("host: aarch64-") && version.contains("LLVM: 22"), "{version}");
    tinyc("-qq -O2 -c prog.imp");
    sandbox.tinyc("--emit=runtime prog.imp").succeeds();
    sandbox.command("ld", "prog.o prog.rt.o -o prog").succeeds();
    assert_eq!(sandbox.executable("prog").succeeds(), "144\n");
}
