//! tinyc's own linker: it needs no tools, and the usual tools accept what it writes.

use crate::harness::{Test, tests};
use crate::support::{Sandbox, require};

pub fn tests() -> Vec<Test> {
    tests![
        a_build_needs_no_tools_and_no_temporary_folder,
        readelf_and_strip_are_content,
        no_memory_is_both_writable_and_executable,
        a_gibibyte_of_arrays_takes_no_room_in_the_executable,
    ]
}

/// It has code, constants and zeroed data. Under `--split-above` it has several objects too.
const PROGRAM: &str = "
    (val total 0)
    (define add (n) (if (= n 0) total (begin (set total (+ total n)) (add (- n 1)))))
    (println (add 10))";

const BUILDS: [&str; 4] = ["-O0 -g", "-O2", "-O2 -g -m32", "-O1 -g --split-above=5"];

fn built(flags: &str) -> Sandbox {
    let sandbox = Sandbox::with("prog.imp", PROGRAM);
    let tinyc = sandbox.tinyc("-qq prog.imp").words(flags);
    tinyc.env("PATH", "/absent").env("TMPDIR", "/absent").succeeds();
    sandbox
}

fn a_build_needs_no_tools_and_no_temporary_folder() {
    for flags in BUILDS {
        assert_eq!(built(flags).executable("prog").succeeds(), "55\n", "{flags}");
    }
}

fn readelf_and_strip_are_content() {
    require("readelf");
    require("strip");
    for flags in BUILDS {
        let sandbox = built(flags);
        let report = sandbox.command("readelf", "--all --debug-dump --wide prog").exits(0, &[]);
        assert!(report.stderr.is_empty() && report.stdout.contains(" main\n"), "{report}");

        let size = sandbox.bytes("prog").len();
        let stripping = sandbox.command("strip", "prog").exits(0, &[]);
        assert!(stripping.stderr.is_empty() && sandbox.bytes("prog").len() < size, "{stripping}");
        assert_eq!(sandbox.executable("prog").succeeds(), "55\n", "{flags}");
    }
}

fn no_memory_is_both_writable_and_executable() {
    require("readelf");
    for flags in BUILDS {
        let sandbox = built(flags);
        let segments = sandbox.command("readelf", "--segments --wide prog").succeeds();
        assert!(segments.contains("GNU_STACK") && segments.contains(" R E "), "{segments}");
        assert!(!segments.contains("RWE"), "{segments}");
    }
}

/// The optimizer finds that `blank` is constant, which must not move it among the constants.
fn a_gibibyte_of_arrays_takes_no_room_in_the_executable() {
    let program = "program p:
        var words : array [1..100000000] of integer; blank : array [1..273741824] of char;
        begin
          words[read] := 5;
          output(words[read], ord(blank[read]));
          output(words[4000000000])
        end p.";
    let sandbox = Sandbox::with("prog.tiny", program);
    for flags in BUILDS {
        sandbox.tinyc("prog.tiny").words(flags).succeeds();
        assert!(sandbox.bytes("prog").len() < 64 << 10, "{flags}");
        let run = sandbox.executable("prog").stdin("100000000 100000000 273741824");
        assert_eq!(run.exits(3, &["index 4000000000 is out of range"]).stdout, "5 0\n", "{flags}");
    }
}
