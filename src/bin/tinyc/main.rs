//! The compiler.

#[cfg(not(static_llvm))]
mod llvm_jumps;

#[global_allocator]
static ALLOCATOR: tinyc::cli::Allocator = tinyc::cli::Allocator;

fn main() -> std::process::ExitCode {
    #[cfg(not(static_llvm))]
    let jumps = llvm_jumps::TABLE;
    #[cfg(static_llvm)]
    let jumps = &[];
    tinyc::cli::tinyc(jumps)
}
