//! How long `tinyc grade` takes for a class, beside the shell loop that a teacher would write.

use crate::measure::Lab;
use crate::table::{Table, against, time};

const TESTS: usize = 100;

/// Each submission is `tiny` under another name, so nearly all the time is the grader's.
const SET_UP: &str = r#"for n in $(seq "$1"); do
    mkdir -p class/$n && printf 'all:\n\tln -sf %s tool\n' "$2" > class/$n/Makefile
done"#;

const GRADE: &str = r#""$1" grade --submissions class --prepare make --run './tool {}' --format=csv tests |
    tail -n +2 | cut -d, -f1,2"#;

const LOOP: &str = r#"export LC_ALL=C
cd class && for name in *; do (
    cd $name && make > /dev/null && passed=0
    for test in ../../tests/*.tiny; do
        timeout 10 ./tool $test < ${test%.tiny}.in | cmp -s - ${test%.tiny}.out && passed=$((passed + 1))
    done
    echo $name,$passed
) done"#;

pub fn class(lab: &Lab) -> Table {
    let headings = ["submissions, on 100 tests", "`tinyc grade`", "peak memory", "a shell loop"];
    let mut table = Table::new("Grading a class", &headings);
    lab.run(&format!("tinyc generate --lang procedural --count {TESTS} -o tests"));
    for (name, script) in [("set-up.sh", SET_UP), ("grade.sh", GRADE), ("loop.sh", LOOP)] {
        lab.write(name, script);
    }
    for submissions in [10, 100] {
        lab.run(&format!("sh set-up.sh {submissions} {}", env!("CARGO_BIN_EXE_tiny")));
        let ours = lab.run(&format!("sh grade.sh {}", env!("CARGO_BIN_EXE_tinyc")));
        let marks = lab.read("output");
        let theirs = lab.run("sh loop.sh");
        assert_eq!(marks, lab.read("output"));
        assert_eq!(marks.matches(&format!(",{TESTS}\n")).count(), submissions);
        let memory = format!("{} MiB", ours.peak_bytes >> 20);
        let cells = [time(ours.seconds), memory, against(theirs.seconds, ours.seconds)];
        table.row(submissions.to_string(), cells);
    }
    table
}
