//! The compiler.

fn main() {
    tinyc::cli::tinyc()
}
