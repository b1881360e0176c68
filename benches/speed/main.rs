//! Measures tinyc beside its peers, checks every output, and prints the tables of
//! `docs/performance.md`.
//!
//!     cargo bench                      everything
//!     cargo bench -- course copy       only these sections

mod building;
mod editing;
mod exploring;
mod generate;
mod grading;
mod measure;
mod procedural;
mod running;
mod shapes;
mod smoothness;
mod students;
mod table;
mod translating;

use measure::Lab;
use table::Table;

type Section = (&'static str, fn(&Lab) -> Table);

const SECTIONS: &[Section] = &[
    ("course", building::course_sized),
    ("scaling", building::scaling),
    ("shapes", shapes::growth),
    ("smoothness", smoothness::sweep),
    ("check", building::starting),
    ("check", building::checking),
    ("students", students::against_c),
    ("procedural", procedural::compiled),
    ("passes", students::each_pass),
    ("vectors", procedural::vectors),
    ("editor", editing::editing),
    ("explorer", exploring::pages),
    ("estimates", exploring::estimates),
    ("impcore", running::compiled_impcore),
    ("split", running::split_programs),
    ("copy", running::copying),
    ("interpreter", procedural::interpreted),
    ("interpreter", running::interpreted_impcore),
    ("parse", translating::parsing),
    ("translate", translating::evaluating),
    ("grade", grading::class),
];

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    // `cargo test --benches` runs this too, with unoptimized binaries and without the flag.
    if !arguments.iter().any(|word| word == "--bench") {
        return;
    }
    let wanted: Vec<_> = arguments.iter().filter(|word| !word.starts_with('-')).collect();
    let mut names: Vec<_> = SECTIONS.iter().map(|&(name, _)| name).collect();
    names.dedup();
    if let Some(unknown) = wanted.iter().find(|word| !names.contains(&word.as_str())) {
        eprintln!("there is no section `{unknown}`; there are {}", names.join(", "));
        std::process::exit(2);
    }
    for &(name, measure) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|word| *word == name) {
            println!("{}", measure(&Lab::new()));
        }
    }
}
