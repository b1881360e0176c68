//! The source line of an instruction of IR or machine IR, from the comment that LLVM prints after it.

use crate::base::source::SourceFile;

/// Splits `ret i32 0, !dbg !7 ; a.tiny:3:1` into the bare instruction and its line in `file`. Code
/// that was inlined from another file has the line of its call, which follows in `@[ … ]`.
pub fn split(printed: &str, file: &SourceFile) -> (String, Option<usize>) {
    let marked = memchr::memchr(b'!', printed.as_bytes()).and_then(|at| {
        let (before, rest) = printed.split_at(at);
        match before.strip_suffix(" debug-location ") {
            Some(before) => Some((before, &printed[at - 1..])),
            None => rest.strip_prefix("!dbg").map(|rest| (before.trim_end(), rest)),
        }
    });
    let Some((before, rest)) = marked.filter(|_| !printed.starts_with('@')) else {
        let bare = printed.split_once("  ; preds = ").map_or(printed, |(label, _)| label);
        return (bare.trim_end().to_owned(), None);
    };
    let (after, places) = rest.split_once(';').unwrap_or((rest, ""));
    let number = after.strip_prefix(" !");
    let after = number.map_or(after, |it| it.trim_start_matches(|it: char| it.is_ascii_digit()));
    let line = places.trim_start().split(" @[ ").find_map(|place| {
        let numbers = place.strip_prefix(file.name())?.strip_prefix(':')?;
        numbers.split([':', ' ']).next()?.parse().ok()
    });
    (before.trim_end_matches(',').to_owned() + after.trim_end(), line.filter(|&line| line > 0))
}

#[cfg(test)]
mod tests {
    use super::split;
    use crate::base::source::Sources;

    #[test]
    fn only_places_in_the_main_file_give_lines() {
        let mut sources = Sources::default();
        let file = sources.add("a.imp", Vec::new()).unwrap();
        for (printed, bare, line) in [
            (
                "  br label %x, !dbg !5, !llvm.loop !9 ; a.imp:2:1",
                "  br label %x, !llvm.loop !9",
                Some(2),
            ),
            ("  ret i32 0, !dbg ; a.imp2:3 @[ a.imp:7:4 ]", "  ret i32 0", Some(7)),
            ("  ret i32 0, !dbg !6 ; a.imp:0", "  ret i32 0", None),
            ("  RET 0, debug-location !12; a.imp:4:1", "  RET 0", Some(4)),
            ("define i32 @f() !dbg !4 {", "define i32 @f() {", None),
            ("@text = c\"a !dbg !5\"", "@text = c\"a !dbg !5\"", None),
        ] {
            assert_eq!(split(printed, &sources[file]), (bare.to_owned(), line));
        }
    }
}
