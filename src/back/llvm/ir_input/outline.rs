//! Where things stand in the text of IR. LLVM's parser forgets that, so we look at the lines.

use rustc_hash::FxHashMap;

use crate::base::source::{SourceFile, Span};

/// An instruction starts with one of these words, unless it starts with the name of its result.
const WITHOUT_RESULT: &str = "\
    br call callbr fence indirectbr invoke musttail notail resume ret store switch tail unreachable";

/// The lines of one definition or declaration, counted from 1.
pub struct Item {
    pub line: usize,
    /// For a function, this has the first line of each of its instructions.
    pub instructions: Vec<usize>,
}

impl Item {
    /// The line of an instruction, in a function where LLVM found `count` of them. If the text is
    /// laid out in some unusual way, only the function's own line is sure.
    pub fn line_of(&self, index: usize, count: usize) -> usize {
        if self.instructions.len() == count { self.instructions[index] } else { self.line }
    }
}

/// Finds each function and global by its name. It expects at most one instruction on a line.
pub fn items(text: &str) -> FxHashMap<&str, Item> {
    let mut items = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        if let Some(name) = name_introduced(line.trim_start()) {
            items.push((name, Item { line: number, instructions: Vec::new() }));
        } else if let Some((_, item)) = items.last_mut().filter(|_| is_instruction(line)) {
            item.instructions.push(number);
        }
    }
    items.into_iter().collect()
}

/// Where assembly first has `name` as a word, outside a comment.
pub fn first_mention(file: &SourceFile, name: &str) -> Option<Span> {
    let is_in_name = |it: char| it.is_alphanumeric() || "_.".contains(it);
    (1..).zip(file.text().lines()).find_map(|(number, line)| {
        let code = line.split('#').next()?;
        let (at, _) = code.match_indices(name).find(|&(at, _)| {
            !code[..at].ends_with(is_in_name) && !code[at + name.len()..].starts_with(is_in_name)
        })?;
        file.word_at(number, at + 1)
    })
}

fn name_introduced(line: &str) -> Option<&str> {
    ["define ", "declare ", "@"].iter().find(|start| line.starts_with(**start))?;
    first_name(line)
}

/// The first global name in a line, without its `@` and its quotes.
pub fn first_name(line: &str) -> Option<&str> {
    let (_, rest) = line.split_once('@')?;
    match rest.strip_prefix('"') {
        Some(quoted) => quoted.split('"').next(),
        None => rest.split(['(', '=', ' ', '\t', ',']).next(),
    }
}

fn is_instruction(line: &str) -> bool {
    let code = line.split(';').next().unwrap_or_default();
    let mut words = code.split_whitespace().skip_while(|word| word.ends_with(':'));
    match words.next() {
        Some(name) if name.starts_with('%') => code.contains('=') && words.nth(1) != Some("type"),
        Some(word) => WITHOUT_RESULT.split(' ').any(|opcode| opcode == word),
        None => false,
    }
}

#[cfg(test)]
mod tests {
    use super::items;

    #[test]
    fn labels_comments_and_continued_lines_are_not_instructions() {
        let text = r#"@n = global i32 0
            define i32 @"my f"(i32 %x) {
            entry: %y = add i32 %x, 1 ; a label may share the line
              ; ret i32 0
              switch i32 %y, label %end [
                i32 0, label %end
              ]
            end:
              ret i32 %y
            }
            %pair = type { i32, i32 }"#;
        let items = items(text);
        assert_eq!((items["n"].line, items["my f"].line), (1, 2));
        assert_eq!(items["my f"].instructions, [3, 5, 9]);
    }
}
