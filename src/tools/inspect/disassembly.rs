//! `--emit=disassembly`: each instruction of the object, with its offset and its bytes.

use std::collections::BTreeMap;

use object::{Object, ObjectSection, ObjectSymbol, RelocationTarget, SectionKind, SymbolKind};
use serde::Serialize;

use super::assembly::lined_up;
use super::escape::plain;
use super::paint::{BOLD, CYAN, DIM, paint};
use super::{Style, json_list};
use crate::back::Build;
use crate::back::llvm::Disassembler;
use crate::base::diagnostic::Color;
use crate::base::failure::Failure;

/// The column of bytes has room for all but the longest instructions.
const BYTES_WIDTH: usize = 10 * "00 ".len();

#[derive(Serialize)]
struct Function {
    name: String,
    instructions: Vec<Instruction>,
}

#[derive(Serialize)]
struct Instruction {
    offset: u64,
    /// In hexadecimal, separated by spaces.
    bytes: String,
    text: String,
    /// The linker will put the addresses of these symbols into the bytes.
    relocations: Vec<String>,
    /// The function that a call or a jump leads to, if that is settled already.
    target: Option<String>,
}

/// The names that go with the offsets of a section.
type Names = BTreeMap<u64, String>;

pub fn render(build: &Build, Style { format, color, focus }: Style) -> Result<Vec<u8>, Failure> {
    let is_json = format.is_json("a disassembly is a list")?;
    let bytes = build.object()?;
    let object = object::File::parse(&*bytes).expect("the build has checked its object");
    let disassembler = build.disassembler();
    let code = object.sections().filter(|section| section.kind() == SectionKind::Text);
    let functions = code.flat_map(|section| functions(&object, &section, &disassembler));
    let is_shown = focus.symbols(build.input);
    let functions = functions.filter(|function| is_among(&function.name, &is_shown));
    let text = match is_json {
        true => json_list("functions", functions.map(|function| serde_json::json!(function))),
        false => functions.map(|function| function.text(color)).collect::<Vec<_>>().join("\n"),
    };
    Ok(text.into_bytes())
}

/// The size of the functions that `is_shown` accepts, each up to the start of the next.
pub fn code_bytes(object: &object::File, is_shown: &dyn Fn(&str) -> bool) -> u64 {
    let of_section = |section: object::Section| {
        let mut starts = function_starts(object, &section);
        starts.entry(0).or_default();
        let ends = starts.keys().copied().skip(1).chain([section.size()]);
        let shown = starts.iter().zip(ends).filter(|((_, name), _)| is_among(name, is_shown));
        shown.map(|((start, _), end)| end - start).sum::<u64>()
    };
    object.sections().filter(|section| section.kind() == SectionKind::Text).map(of_section).sum()
}

/// Some targets put a `_` before each symbol.
fn is_among(symbol: &str, is_shown: &dyn Fn(&str) -> bool) -> bool {
    is_shown(symbol) || symbol.strip_prefix('_').is_some_and(is_shown)
}

fn functions(
    object: &object::File,
    section: &object::Section,
    disassembler: &Disassembler,
) -> Vec<Function> {
    let starts = function_starts(object, section);
    let relocations = relocations(object, section);
    let code = section.data().unwrap_or_default();
    let mut functions = Vec::new();
    let mut offset = 0;
    while let Some(rest) = code.get(offset as usize..).filter(|rest| !rest.is_empty()) {
        if starts.contains_key(&offset) || functions.is_empty() {
            let name = starts.get(&offset).map_or(section.name().unwrap_or_default(), |it| it);
            functions.push(Function { name: name.to_owned(), instructions: Vec::new() });
        }
        let (length, text) = disassembler.first(rest, offset).unwrap_or((1, "(data)".into()));
        let end = offset + length as u64;
        let bytes: Vec<_> = rest[..length].iter().map(|byte| format!("{byte:02x}")).collect();
        let relocations: Vec<_> = relocations.range(offset..end).map(|it| it.1.clone()).collect();
        let address = text.split_once("\t0x").and_then(|it| u64::from_str_radix(it.1, 16).ok());
        let target = address.filter(|_| relocations.is_empty()).and_then(|it| starts.get(&it));
        let function = functions.last_mut().expect("one was added");
        function.instructions.push(Instruction {
            offset,
            bytes: bytes.join(" "),
            text: lined_up(&text.replace("\n\t", "; ")),
            relocations,
            target: target.cloned(),
        });
        offset = end;
    }
    functions
}

fn function_starts(object: &object::File, section: &object::Section) -> Names {
    let symbols = object.symbols().filter(|symbol| {
        symbol.section_index() == Some(section.index()) && symbol.kind() == SymbolKind::Text
    });
    symbols
        .filter_map(|it| Some((it.address() - section.address(), plain(it.name().ok()?))))
        .collect()
}

fn relocations(object: &object::File, section: &object::Section) -> Names {
    let section_name = |index| object.section_by_index(index).ok()?.name().ok();
    let name = |target| match target {
        RelocationTarget::Symbol(index) => match object.symbol_by_index(index).ok()? {
            symbol if symbol.kind() == SymbolKind::Section => section_name(symbol.section_index()?),
            symbol => symbol.name().ok(),
        },
        RelocationTarget::Section(index) => section_name(index),
        _ => None,
    };
    section.relocations().filter_map(|(at, it)| Some((at, plain(name(it.target())?)))).collect()
}

impl Function {
    fn text(&self, color: Color) -> String {
        let mut lines = paint(BOLD, &format!("{}:", self.name), color) + "\n";
        for Instruction { offset, bytes, text, relocations, target } in &self.instructions {
            let numbers = paint(DIM, &format!("{offset:6x}  {bytes:BYTES_WIDTH$}"), color);
            let remark = match target {
                Some(function) => format!("  # {function}"),
                None if relocations.is_empty() => String::new(),
                None => format!("  # relocated: {}", relocations.join(", ")),
            };
            lines += &format!("{numbers} {text}{}\n", paint(CYAN, &remark, color));
        }
        lines
    }
}
