//! Keeping assembly to what GNU `as` reads.

/// Respells the directives that only LLVM's own assembler knows. LLVM's C interface has no switch
/// for either of them.
pub fn respell(assembly: &[u8]) -> Vec<u8> {
    let mut respelled = Vec::with_capacity(assembly.len());
    for line in assembly.split_inclusive(|&byte| byte == b'\n') {
        let replacement = with_whole_path(line).or_else(|| with_plain_alignment(line));
        respelled.extend(replacement.as_deref().unwrap_or(line));
    }
    respelled
}

/// Before DWARF 5, `.file 1 "folder" "name"` must be `.file 1 "folder/name"`.
fn with_whole_path(line: &[u8]) -> Option<Vec<u8>> {
    let end = line.starts_with(b"\t.file\t").then(|| end_of_first_string(line))??;
    let name = line[end..].strip_prefix(b"\" \"")?;
    Some([&line[..end], b"/", name].concat())
}

/// LLVM 23 aligns a function with `.prefalign 4, .Lend, nop`, where LLVM 22 wrote `.p2align 4`.
fn with_plain_alignment(line: &[u8]) -> Option<Vec<u8>> {
    let power = line.strip_prefix(b"\t.prefalign\t")?.split(|&byte| byte == b',').next()?;
    Some([b"\t.p2align\t", power.trim_ascii_end(), b"\n"].concat())
}

fn end_of_first_string(line: &[u8]) -> Option<usize> {
    let mut is_escaped = false;
    let mut quotes = line.iter().enumerate().filter(|&(_, &byte)| {
        let is_quote = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_quote
    });
    quotes.nth(1).map(|(index, _)| index)
}

#[cfg(test)]
mod tests {
    use super::respell;

    #[test]
    fn a_preferred_alignment_becomes_a_plain_one() {
        assert_eq!(respell(b"\t.prefalign\t4, .Lfunc_end0, nop\nf:\n"), b"\t.p2align\t4\nf:\n");
    }

    #[test]
    fn only_a_folder_and_a_name_are_joined() {
        let check = |operands: &str, expected: &str| {
            let respelled = respell(format!("\t.file\t{operands}\n").as_bytes());
            assert_eq!(respelled, format!("\t.file\t{expected}\n").as_bytes());
        };
        check(r#"1 "a\\" "b""#, r#"1 "a\\/b""#);
        check(r#"1 "a\" ""#, r#"1 "a\" ""#);
    }
}
