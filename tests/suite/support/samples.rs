//! Small programs for tests that are about something other than the language.

/// Prints twice its input. It has no warnings.
pub const DOUBLE: &str = "number = input ;\nprint ( number + number ) ;\n";

/// Has one mistake, E0108, at line 2, column 7.
pub const WRONG: &str = "total = 1 ;\nprint totl ;\n";

/// A program in each language that prints `42` and nothing else, as its file's name and text.
pub const ANSWERS: [(&str, &str); 3] = [
    ("calc.tiny", "# naïve\nhalf = 21 ;\nprint ( half + half ) ;\n"),
    (
        "structured.tiny",
        "# naïve\nprogram p:\n  assign half := 21;\n  output half + half\nend p.\n",
    ),
    ("impcore.imp", "; naïve\n(+ 21\n  21)\n"),
];
