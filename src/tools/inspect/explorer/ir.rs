//! The source line of each instruction of LLVM IR, read from the IR's own line table.

use rustc_hash::FxHashMap;

/// A line of IR, with the line of the main file that it comes from.
pub struct Row {
    pub text: String,
    pub line: Option<usize>,
}

/// The lines of a module that has debug locations, without its metadata.
pub fn rows(module: &str) -> Vec<Row> {
    let metadata = Metadata::new(module);
    let is_shown = |line: &&str| !line.starts_with('!') && !line.trim_start().starts_with("#dbg_");
    let row = |line: &str| match split_location(line) {
        Some((text, location)) => Row { text, line: metadata.line(location) },
        None => Row { text: line.to_owned(), line: None },
    };
    let mut rows: Vec<_> = module.lines().filter(is_shown).map(row).collect();
    while rows.pop_if(|row| row.text.is_empty()).is_some() {}
    rows
}

/// Splits a line into its text without `!dbg !7`, and the `!7`.
fn split_location(line: &str) -> Option<(String, &str)> {
    let (before, rest) = line.rsplit_once(" !dbg ")?;
    let (location, after) = rest.split_at(rest.find([' ', ',']).unwrap_or(rest.len()));
    // If a quote follows, the `!dbg` was only text within a string or a quoted name.
    (!rest.contains('"')).then(|| (format!("{}{after}", before.trim_end_matches(',')), location))
}

struct Metadata<'a> {
    nodes: FxHashMap<&'a str, &'a str>,
    main_file: Option<&'a str>,
}

impl<'a> Metadata<'a> {
    fn new(module: &'a str) -> Metadata<'a> {
        let lines = module.lines().filter(|line| line.starts_with('!'));
        let nodes: FxHashMap<_, _> = lines.filter_map(|line| line.split_once(" = ")).collect();
        let unit = nodes.values().find(|node| node.starts_with("distinct !DICompileUnit("));
        Metadata { main_file: unit.and_then(|unit| field(unit, "file: ")), nodes }
    }

    /// The line of a location or a function, if it is in the main file.
    fn line(&self, id: &str) -> Option<usize> {
        let node = self.nodes.get(id)?;
        let file = field(node, "file: ");
        let file = file.or_else(|| field(self.nodes.get(field(node, "scope: ")?)?, "file: "));
        let line = field(node, "line: ")?.parse().ok()?;
        (line > 0 && self.file_name(file?) == self.file_name(self.main_file?)).then_some(line)
    }

    /// Files are compared by name. One file may have two nodes, since only the compile unit's node
    /// has a directory.
    fn file_name(&self, id: &str) -> Option<&str> {
        Some(self.nodes.get(id)?.rsplit_once(", directory: ")?.0)
    }
}

fn field<'a>(node: &'a str, key: &str) -> Option<&'a str> {
    let (_, rest) = node.split_once(key)?;
    rest.split([',', ')']).next()
}

/// Source lines for the instructions in pass diffs, which have no line table.
pub struct Origins<'a>(FxHashMap<&'a str, Option<usize>>);

impl<'a> Origins<'a> {
    /// An instruction that `known` has for two different lines is traced to neither.
    pub fn new(known: impl Iterator<Item = &'a Row>) -> Origins<'a> {
        let mut lines = FxHashMap::default();
        for row in known {
            let line = lines.entry(identity(&row.text)).or_insert(row.line);
            *line = line.filter(|_| *line == row.line);
        }
        Origins(lines)
    }

    pub fn line(&self, instruction: &str) -> Option<usize> {
        *self.0.get(identity(instruction))?
    }
}

/// What an instruction is recognized by: its name, which survives as passes rewrite it. Numbers do
/// not, so an unnamed instruction goes by its whole text.
fn identity(instruction: &str) -> &str {
    match instruction.trim().split_once(" = ") {
        Some((name, _)) if name.contains(char::is_alphabetic) => name,
        _ => instruction.trim(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_locations_in_the_main_file_give_lines() {
        let module = r#"@text = constant [8 x i8] c"a !dbg !5"
define i32 @f() !dbg !4 {
  br label %x, !dbg !5, !llvm.loop !9
  ret i32 0, !dbg !6
}

!1 = distinct !DICompileUnit(language: DW_LANG_C, file: !2)
!2 = !DIFile(filename: "main.imp", directory: "/home")
!3 = !DIFile(filename: "used.imp", directory: "")
!8 = !DIFile(filename: "main.imp", directory: "")
!4 = distinct !DISubprogram(name: "f", scope: null, file: !8, line: 1, scopeLine: 9)
!5 = !DILocation(line: 2, column: 1, scope: !4)
!6 = !DILocation(line: 3, scope: !7)
!7 = !DILexicalBlockFile(scope: !4, file: !3, discriminator: 0)"#;
        let rows = rows(module);
        let rows: Vec<_> = rows.iter().map(|row| (row.text.as_str(), row.line)).collect();
        let expected = [
            (r#"@text = constant [8 x i8] c"a !dbg !5""#, None),
            ("define i32 @f() {", Some(1)),
            ("  br label %x, !llvm.loop !9", Some(2)),
            ("  ret i32 0", None),
            ("}", None),
        ];
        assert_eq!(rows, expected);
    }
}
