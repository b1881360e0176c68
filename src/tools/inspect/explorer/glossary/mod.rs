//! Glossaries with a sentence on what each common pass and instruction does.
//!
//! A line of a glossary has the form `name name: sentence`. A name that ends in `*` stands for all
//! that start so.

const PASSES: &str = include_str!("passes.txt");
const IR: &str = include_str!("ir.txt");
const X86: &str = include_str!("x86.txt");

/// Families of instructions whose names end in a condition code.
const CONDITIONAL: [(&str, &str); 3] =
    [("j", "Jumps"), ("set", "Gives 1 in place of 0"), ("cmov", "Copies a value, without a jump,")];

const CONDITIONS: &str = "\
e: the last comparison found its operands equal, or the last result was zero
ne: the last comparison found its operands unequal, or the last result was not zero
l: the last comparison found less, with signs
le: the last comparison found less or equal, with signs
g: the last comparison found greater, with signs
ge: the last comparison found greater or equal, with signs
b: the last comparison found below, without signs, or there was a carry
be: the last comparison found below or equal, without signs
a: the last comparison found above, without signs
ae: the last comparison found above or equal, without signs, or there was no carry
s: the last result was negative
ns: the last result was not negative
o: the last arithmetic overflowed
no: the last arithmetic did not overflow";

/// A step may have several passes, as in `LICMPass and LoopRotatePass`.
pub fn pass(names: &str) -> Option<String> {
    let sentences = names.split([' ', ',']).filter_map(|name| look_up(PASSES, name));
    sentences.map(str::to_owned).reduce(|one, other| format!("{one} {other}"))
}

/// Explains a line of LLVM IR. A call is explained by the function that it calls, if that is known.
pub fn ir(line: &str) -> Option<String> {
    let instruction = line.split_once(" = ").map_or(line, |(_, instruction)| instruction);
    let opcode = instruction.split_whitespace().find(|word| !word.ends_with("tail"))?;
    let callee = instruction.find('@').and_then(|at| instruction[at..].split('(').next());
    let by_callee = callee.filter(|_| opcode == "call").and_then(|it| entry(IR, it, it));
    by_callee.or_else(|| entry(IR, opcode, opcode))
}

/// Explains a line of assembly, in either syntax.
pub fn x86(line: &str) -> Option<String> {
    let mnemonic = line.split_whitespace().next()?;
    // AT&T's syntax may add a letter for the width, and AVX puts a `v` first.
    let without_width = mnemonic.strip_suffix(['b', 'w', 'l', 'q']).unwrap_or(mnemonic);
    let names = [mnemonic, without_width].map(|name| name.strip_prefix('v').unwrap_or(name));
    names.into_iter().find_map(|name| {
        let conditional = CONDITIONAL.iter().find_map(|(family, action)| {
            let condition = look_up(CONDITIONS, name.strip_prefix(family)?)?;
            Some(format!("{mnemonic}: {action} if {condition}."))
        });
        conditional.or_else(|| entry(X86, name, mnemonic))
    })
}

fn entry(glossary: &'static str, name: &str, shown: &str) -> Option<String> {
    look_up(glossary, name).map(|sentence| format!("{shown}: {sentence}"))
}

fn look_up(glossary: &'static str, name: &str) -> Option<&'static str> {
    let fits =
        |known: &str| known.strip_suffix('*').map_or(known == name, |it| name.starts_with(it));
    let mut entries = glossary.lines().filter_map(|line| line.split_once(": "));
    entries.find(|(names, _)| names.split(' ').any(fits)).map(|(_, sentence)| sentence)
}

#[cfg(test)]
mod tests {
    use super::{ir, x86};

    #[test]
    fn an_instruction_is_known_in_all_its_spellings() {
        for (line, phrase) in [
            ("shl rax, 1", "shl: Shifts left"),
            ("shll $1, %eax", "shll: Shifts left"),
            ("sub rsp, 8", "Subtracts"),
            ("jl .LBB0_1", "Jumps if the last comparison found less, with"),
            ("cmovbl %eax, %ecx", "found below, without"),
            ("jmpq *%rax", "jmpq: Jumps."),
            ("movslq %eax, %rax", "keeps its sign"),
            ("vpaddq %ymm0, %ymm1, %ymm2", "Adds two vectors"),
        ] {
            assert!(x86(line).is_some_and(|it| it.contains(phrase)), "{line}: {:?}", x86(line));
        }
        assert_eq!(x86("frobnicate %eax"), None);
        assert!(ir("  %x = tail call i64 @tiny_input()").unwrap().contains("read from"));
        assert!(ir("  tail call void @fn.f(ptr @tiny_write)").unwrap().starts_with("call: "));
        assert_eq!(ir("entry:"), None);
    }
}
