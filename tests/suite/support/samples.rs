//! Small programs for tests that are about something other than the language.

use super::{Sandbox, project_path};

/// Prints twice its input. It has no warnings.
pub const DOUBLE: &str = "number = input ;\nprint ( number + number ) ;\n";

/// Has one mistake, E0108, at line 2, column 7.
pub const WRONG: &str = "total = 1 ;\nprint totl ;\n";

/// A program in each language that prints `42` and nothing else, as its file's name and text.
pub const ANSWERS: [(&str, &str); 4] = [
    ("calc.tiny", "# naïve\nhalf = 21 ;\nprint ( half + half ) ;\n"),
    (
        "structured.tiny",
        "# naïve\nprogram p:\n  assign half := 21;\n  output half + half\nend p.\n",
    ),
    (
        "procedural.tiny",
        "# naïve\nprogram p:\nconst half = 21;\nbegin\n  output(half + half)\nend p.\n",
    ),
    ("impcore.imp", "; naïve\n(+ 21\n  21)\n"),
];

/// An example in each of the four languages, with an input for it.
pub const ONE_OF_EACH: [(&str, &str); 4] =
    [("box.tiny", "2 3 4"), ("collatz.tiny", "27"), ("sort.tiny", "5 -1 3"), ("gcd.imp", "")];

/// Has a call to inline on line 8, and then loops to vectorize, to unroll and to leave alone.
pub const ARRAY_LOOPS: &str = "\
program loops:
var a, b : array [1..4096] of integer;
    i, count : integer;
function square(x : integer) : integer;
begin return x * x end square;
begin
  read(count);
  for i := 1 to count do a[i] := square(i);
  for i := 1 to 4096 do b[i] := a[i] + count;
  for i := 1 to 3 do a[i] := a[i] * b[count];
  for i := 1 to count do output(a[i] + b[i])
end loops.
";

/// Gives a folder that has one of the project's examples under the name `prog`.
pub fn example(name: &str) -> Sandbox {
    Sandbox::with("prog", std::fs::read(project_path("examples").join(name)).unwrap())
}

/// A structured Tiny program whose loop computes nothing that is used.
pub fn idle_loop() -> Sandbox {
    let program = "program idle: assign n := read; assign i := 0;
                   while not (i = n) do assign i := i + 1 od; output n end idle.";
    Sandbox::with("prog", program)
}
