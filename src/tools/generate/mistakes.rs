//! The mistakes of `tinyc generate --rejected`.

use super::tree::{Tree, leaf};
use super::{Dice, probes};
use crate::front::Language;

/// Makes the program at `index` in a series wrong. Gives the name of its mistake too.
pub fn make(
    mut program: Tree,
    language: Language,
    index: u32,
    dice: &mut Dice,
) -> (&'static str, Tree) {
    let statements = wrong_statements(language);
    let has_end_name = matches!(language, Language::Structured | Language::Procedural);
    let kinds = statements.len() + usize::from(has_end_name);
    let Some(&(name, text)) = statements.get(index as usize % kinds) else {
        return ("end_name", leaf(program.to_string().trim_end_matches('.').to_owned() + "2."));
    };
    probes::insert(&mut program, text, dice);
    (name, program)
}

/// Each one's name and text. It is wrong wherever it stands among the outermost statements, and may
/// use what every generated program declares.
fn wrong_statements(language: Language) -> &'static [(&'static str, &'static str)] {
    match language {
        Language::Calc => &[
            ("undefined", "print unset ;"),
            ("no_semicolon", "print 1"),
            ("no_operand", "print ( 1 + ) ;"),
            ("unclosed", "print ( 1 + 2 ;"),
            ("no_parentheses", "print 1 + 2 ;"),
            ("bad_character", "print ( 1 $ 2 ) ;"),
            ("keyword_as_name", "input = 1 ;"),
            ("own_value", "fresh = ( fresh + 1 ) ;"),
            ("digit_in_name", "x1 = 1 ;"),
            ("wrong_case", "known = 1 ;\nprint Known ;"),
            ("three_operands", "print ( 1 + 2 + 3 ) ;"),
            ("set_too_late", "print late ;\nlate = 1 ;"),
        ],
        Language::Structured => &[
            ("undefined", "output unset"),
            ("one_path", "if read = 0 then assign once := 1 else output 0 fi;\noutput once"),
            ("integer_condition", "while 0 do output 1 od"),
            ("boolean_output", "output 1 = 1"),
            ("boolean_operand", "output 1 + (1 = 1)"),
            ("no_fi", "if read = 0 then output 1 else output 2"),
            ("no_operand", "output 1 +"),
            ("no_colon", "assign a = 1"),
            ("set_in_loop", "while read = 0 do assign maybe := 1 od;\noutput maybe"),
            ("mixed_comparison", "if 1 = (1 = 1) then output 1 else output 2 fi"),
            ("negated_integer", "if not 1 = 1 then output 1 else output 2 fi"),
            ("own_value", "assign fresh := fresh + 1"),
        ],
        Language::Procedural => &[
            ("undeclared", "unset := 1"),
            ("wrong_type", "a := true"),
            ("integer_condition", "while 0 do output(1)"),
            ("assigned_constant", "low := 1"),
            ("mixed_comparison", "p := hue = 1"),
            ("no_then", "if p output(1)"),
            ("no_operand", "a := 1 +"),
            ("no_end", "begin a := 1"),
            ("stray_exit", "exit"),
            ("boolean_operand", "a := 1 + true"),
            ("changed_counter", "for a := 1 to 2 do a := 3"),
            ("chained_comparison", "p := p = q = q"),
            ("declared_twice", "procedure r(n, n : integer); begin end r;\n---\nr(1, 2)"),
            ("argument_count", "procedure r(n : integer); begin end r;\n---\nr(1, 2)"),
            ("argument_type", "procedure r(n : integer); begin end r;\n---\nr(true)"),
        ],
        // An unbound name or a wrong number of arguments is an error only once it is reached.
        Language::Impcore => &[
            ("short_if", "(if 1 2)"),
            ("short_set", "(set g)"),
            ("long_while", "(while 0 1 2)"),
            ("number_as_name", "(val 1 2)"),
            ("repeated_formal", "(define twice (x x) x)"),
            ("nested_definition", "(begin (val g 1))"),
            ("unclosed", "(+ 1 2"),
            ("unopened", "(+ 1 2))"),
            ("long_if", "(if 1 2 3 4)"),
            ("keyword_as_name", "(val if 1)"),
            ("mixed_brackets", "(+ 1 2]"),
            ("large_literal", "(+ 2147483648 0)"),
        ],
    }
}
