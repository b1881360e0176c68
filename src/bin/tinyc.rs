//! The compiler.

fn main() -> std::process::ExitCode {
    tinyc::cli::tinyc()
}
