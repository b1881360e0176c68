//! The compiler.

#[global_allocator]
static ALLOCATOR: tinyc::cli::HugePages = tinyc::cli::HugePages;

fn main() {
    tinyc::cli::tinyc()
}
