//! The reference interpreter.

#[global_allocator]
static ALLOCATOR: tinyc::cli::Allocator = tinyc::cli::Allocator;

fn main() -> std::process::ExitCode {
    tinyc::cli::tiny()
}
