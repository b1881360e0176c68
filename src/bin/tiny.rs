//! The reference interpreter.

fn main() -> std::process::ExitCode {
    tinyc::cli::tiny()
}
