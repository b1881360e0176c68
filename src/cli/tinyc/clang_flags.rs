//! The flags that tinyc takes in clang's spelling.

use std::ffi::OsString;

use clap::ValueEnum;

use crate::back::llvm::Level;

/// clang writes these with one dash, where clap wants two before a word.
const ONE_DASH: [&str; 17] = [
    "-m32",
    "-m64",
    "-march",
    "-masm",
    "-target",
    "-emit-llvm",
    "-fverbose-asm",
    "-static",
    "-Wall",
    "-mtune",
    "-mprefer-vector-width",
    "-fPIC",
    "-fno-pic",
    "-mllvm",
    "-Rpass",
    "-Rpass-missed",
    "-Rpass-analysis",
];

/// The word after one of these is its value, even if it looks like a flag.
const TAKE_ANY_WORD: [&str; 4] = ["-o", "--with", "--mllvm", "--features"];

/// Respells clang's flags for clap. `words` starts with the command's own name.
pub fn respell(words: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let is_level = |word: &OsString| Level::from_str(&word.to_string_lossy(), false).is_ok();
    let mut words: Vec<_> = words.into_iter().collect();
    for index in 1..words.iter().position(|word| word == "--").unwrap_or(words.len()) {
        let word = words[index].to_str().unwrap_or_default();
        if TAKE_ANY_WORD.iter().any(|&flag| words[index - 1] == flag) {
            continue;
        } else if word == "-O" && !words.get(index + 1).is_some_and(is_level) {
            words[index] = "-O1".into();
        } else if let Some(synonym) = synonym(word) {
            words[index] = synonym.into();
        } else if ONE_DASH.contains(&word.split('=').next().unwrap_or(word)) {
            words[index] = format!("-{word}").into();
        } else if let Some(feature) = word.strip_prefix("-m").filter(|it| !it.contains('=')) {
            let (sign, name) = feature.strip_prefix("no-").map_or(('+', feature), |it| ('-', it));
            words[index] = format!("--features={sign}{name}").into();
        }
    }
    words
}

/// tinyc's own flag for one that Makefiles often pass.
fn synonym(word: &str) -> Option<&'static str> {
    match word {
        "-Og" => Some("-O1"),
        "--fno-inline" => Some("-fno-inline"),
        "-msse4" => Some("--features=+sse4.2"),
        "-mno-sse4" => Some("--features=-sse4.1"),
        "-fpic" | "-fPIE" | "-fpie" => Some("--fPIC"),
        "-fno-PIC" | "-fno-PIE" | "-fno-pie" => Some("--fno-pic"),
        "-g0" | "-ggdb0" => Some("--debug-info=none"),
        "-g1" | "-ggdb1" => Some("--debug-info=lines"),
        "-g2" | "-g3" | "-ggdb" | "-ggdb2" | "-ggdb3" => Some("-g"),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_are_respelled_and_values_are_not() {
        let check = |typed: &str, expected: &str| {
            let words = respell(typed.split(' ').map(OsString::from));
            assert_eq!(words, expected.split(' ').collect::<Vec<_>>());
        };
        check("tinyc -m32 -march=i486 -O f", "tinyc --m32 --march=i486 -O1 f");
        check("tinyc -mavx2 -mno-sse4.2", "tinyc --features=+avx2 --features=-sse4.2");
        check("tinyc -O 2 -o -m32 -- -m64", "tinyc -O 2 -o -m32 -- -m64");
    }
}
