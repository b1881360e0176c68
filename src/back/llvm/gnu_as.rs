//! Keeping assembly to what GNU `as` reads.

/// Respells `.file 1 "folder" "name"`, which only LLVM's assembler takes before DWARF 5, as
/// `.file 1 "folder/name"`. LLVM's C interface has no switch for it.
pub fn with_whole_paths(assembly: &[u8]) -> Vec<u8> {
    const BETWEEN: &[u8] = b"\" \"";
    let mut respelled = Vec::with_capacity(assembly.len());
    for line in assembly.split_inclusive(|&byte| byte == b'\n') {
        let end = line.starts_with(b"\t.file\t").then(|| end_of_first_string(line)).flatten();
        match end.filter(|&end| line[end..].starts_with(BETWEEN)) {
            Some(end) => respelled.extend([&line[..end], &line[end + BETWEEN.len()..]].join(&b'/')),
            None => respelled.extend(line),
        }
    }
    respelled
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
    use super::with_whole_paths;

    #[test]
    fn only_a_folder_and_a_name_are_joined() {
        let check = |operands: &str, expected: &str| {
            let respelled = with_whole_paths(format!("\t.file\t{operands}\n").as_bytes());
            assert_eq!(respelled, format!("\t.file\t{expected}\n").as_bytes());
        };
        check(r#"1 "a\\" "b""#, r#"1 "a\\/b""#);
        check(r#"1 "a\" ""#, r#"1 "a\" ""#);
    }
}
