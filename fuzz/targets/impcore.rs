#![no_main]

/// The only files that `use` can reach.
const USED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/used");

libfuzzer_sys::fuzz_target!(
    init: std::env::set_current_dir(USED).expect("fuzz/used is a folder"),
    |bytes: &[u8]| tinyc::tools::fuzz::impcore(bytes)
);
