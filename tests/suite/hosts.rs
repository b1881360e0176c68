//! tinyc on other hosts. Run `packaging/build-hosts` first, and then these with `--ignored`.

use object::{Architecture, Object, ObjectKind};

use crate::harness::{Test, tests};
use crate::support::{
    Engine, Host, Sandbox, TestFile, check_all, project_path, require, require_path,
};

const PROGRAM: &str = "(define square (n) (* n n)) (println (square 12))";

pub fn tests() -> Vec<Test> {
    let mut tests = tests![
        a_distributions_rust_makes_every_runtime,
        other_hosts_do_all_that_needs_no_llvm,
        each_host_says_what_it_cannot_build,
        arm_makes_x86_objects_that_run_here,
        programs_for_macos_link_with_their_runtime,
    ];
    let interpreters = [Host::Arm, Host::Windows].map(Engine::InterpreterFor);
    for engine in interpreters.into_iter().chain(["-O0", "-O2"].map(|it| Engine::OnArm(it.into())))
    {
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

fn each_host_says_what_it_cannot_build() {
    let sandbox = sandbox_for(Host::Windows);
    for arguments in ["prog.imp", "run prog.imp"] {
        Host::Windows.command(&sandbox, "tinyc", arguments).exits(2, &["under WSL", "`tiny FILE`"]);
    }
    let sandbox = sandbox_for(Host::Arm);
    for flags in ["-m32", "-march=haswell", "--target x86_64-linux-gnu", "--runtime=static"] {
        Host::Arm
            .command(&sandbox, "tinyc", "prog.imp")
            .words(flags)
            .exits(2, &["runtime on this host", "`-S`"]);
    }
}

/// No Mac is at hand, so this shows only that nothing is missing or defined twice.
fn programs_for_macos_link_with_their_runtime() {
    require("ld64.lld-22");
    let runtime = project_path("target/hosts/aarch64-apple-darwin/runtime.o");
    require_path(&runtime);
    check_all(
        TestFile::all_in("tests/programs").into_iter().filter(|it| !it.is_rejected()),
        |file| {
            let sandbox = file.sandbox();
            sandbox.write("libSystem.tbd", include_str!("../hosts/libSystem.tbd"));
            for level in ["-O0", "-O2"] {
                sandbox
                    .tinyc("--target arm64-apple-darwin -c -o prog.o")
                    .arg(level)
                    .words(&file.flags())
                    .arg(file.name())
                    .succeeds();
                let flags =
                    "-arch arm64 -platform_version macos 11.0 11.0 -fatal_warnings -o prog prog.o";
                sandbox.command("ld64.lld-22", flags).arg(&runtime).arg("libSystem.tbd").succeeds();
            }
            let bytes = sandbox.bytes("prog");
            let program = object::File::parse(&*bytes).unwrap();
            assert_eq!(
                (program.kind(), program.architecture()),
                (ObjectKind::Executable, Architecture::Aarch64)
            );
            assert!(
                program
                    .section_by_name("__mod_init_func")
                    .or(program.section_by_name("__init_offsets"))
                    .is_some()
            );
            Ok(())
        },
    );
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
