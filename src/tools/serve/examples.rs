//! The programs that the live page offers.

macro_rules! example {
    ($name:literal, $input:literal) => {
        ($name, include_str!(concat!("../../../examples/", $name)), $input)
    };
}

/// Each has a name, a text and an input. A page without a file starts as a copy of the first.
pub const ALL: [(&str, &str, &str); 13] = [
    example!("wages.tiny", "9"),
    example!("hello.tiny", ""),
    example!("box.tiny", "2 3 4"),
    example!("collatz.tiny", "27"),
    example!("factorials.tiny", "10"),
    example!("sieve.tiny", "1000"),
    example!("sort.tiny", "5 -1 3"),
    example!("queens.tiny", "8"),
    example!("walks.tiny", "10"),
    example!("gcd.imp", ""),
    example!("fibonacci.imp", ""),
    example!("hanoi.imp", ""),
    example!("primes.imp", ""),
];

/// The file name under which a text is built. A page cannot choose just any, since a name that
/// ends in `.ll` or `.s` would let it run code that makes its own system calls.
pub fn name_of_example(asked: Option<&str>) -> &'static str {
    ALL.iter().map(|(name, ..)| *name).find(|&name| Some(name) == asked).unwrap_or("program")
}
