//! Random, well-typed programs in procedural Tiny. A loop ends because it counts or reads, and
//! recursion ends because every call uses up some of the program's fuel.

mod expression;
mod statement;

use super::{Content, Dice, Tree, form, tiny};

const DECLARATIONS: &str = "\
const low = -3, high = -low; mark = 'c';
type colour = (red, green, blue); number = integer;
var fuel, k0, k1, k2, i0, i1, i2 : integer;
    a, b, main : number; p, q : boolean; c, write : char; hue, tint : colour;";
const ARRAYS: &str = "
    row : array [low..high] of integer;
    grid : array [red..blue] of array [false..true] of integer;
    flags : array ['a'..'e'] of boolean;
    text : array [low..high, red..blue] of char;
    hues : array [low..high] of colour;";

const SHOW_VARIABLES: &str = "output(a, b, main, ord(p), ord(q), ord(c), ord(hue))";
const SHOW_ARRAYS: &str = ";
  for i0 := low to high do output(row[i0], ord(text[i0, hue]), ord(hues[i0]))";

/// Statements nest this deep. Each depth has its own `k` and `i` to count with.
const DEPTH: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Integer,
    Boolean,
    Char,
    Colour,
}

const TYPES: [Type; 6] =
    [Type::Integer, Type::Integer, Type::Integer, Type::Boolean, Type::Char, Type::Colour];

#[derive(Clone)]
struct Routine {
    name: String,
    parameters: Vec<(&'static str, Type)>,
    result: Option<Type>,
}

struct Generator<'a> {
    dice: &'a mut Dice,
    /// The percentage of fallible operations that are left unguarded.
    risk: u32,
    routines: Vec<Routine>,
    /// The routine whose body is being made, or `None` in the main block.
    current: Option<Routine>,
    may_exit: bool,
}

pub fn generate(dice: &mut Dice) -> Content {
    let risk = dice.pick_plain_or(&[0, 0, 0], &[1, 4]);
    let length = dice.size(6, 14);
    let (arrays, show_arrays) = if dice.style.is_strict { ("", "") } else { (ARRAYS, SHOW_ARRAYS) };
    let routines =
        Vec::from_iter((0..dice.between(0, 4).min(length / 2)).map(|index| heading(dice, index)));
    let mut generator =
        Generator { dice, risk, routines: routines.clone(), current: None, may_exit: false };
    let routines = Tree::list("", routines.into_iter().map(|it| generator.routine(it)));
    let template = format!(
        "program random:\n{DECLARATIONS}{arrays}\n@\nbegin\n  fuel := 60;\n  @;\n  \
         {SHOW_VARIABLES}{show_arrays}\nend random."
    );
    let program = form(template, [routines, generator.statements(DEPTH, length)]);
    let mut content = tiny::with_input(dice, program, length.max(10) * tiny::READS_PER_STATEMENT);
    if dice.roughly(10) {
        content.flags.push(format!("--max-depth={}", dice.between(2, 40)));
    }
    content
}

fn heading(dice: &mut Dice, index: u32) -> Routine {
    let names = &["x", "y", "z"][..dice.between(0, 3) as usize];
    let parameters = names.iter().map(|&name| (name, dice.pick(&TYPES))).collect();
    let result = dice.percent(65).then(|| dice.pick(&TYPES));
    Routine { name: format!("f{index}"), parameters, result }
}

impl Generator<'_> {
    fn routine(&mut self, routine: Routine) -> Tree {
        let name = routine.name.clone();
        let parameters =
            routine.parameters.iter().map(|(name, ty)| format!("{name} : {}", ty.name()));
        let parameters = Vec::from_iter(parameters).join("; ");
        let heading = match routine.result {
            Some(ty) => format!("function {name}({parameters}) : {}", ty.name()),
            None => format!("procedure {name}({parameters})"),
        };
        // A routine without its own `i`s changes those that its caller is counting with.
        let locals = self.dice.pick(&["", " b, i0, i1, i2 : integer;", " q : boolean; c : char;"]);
        self.current = Some(routine);
        let length = self.dice.pick_plain_or(&[1, 2, 3], &[4, 5]);
        let body = self.statements(DEPTH - 1, length);
        let ending = self.leave();
        self.current = None;
        let template = format!(
            "\n{heading};\nvar k0, k1, k2 : integer;{locals}\nbegin\n  \
             if fuel = 0 then return;\n  fuel := fuel - 1;\n  @;\n  @\nend {name};\n"
        );
        form(template, [body, ending])
    }

    fn is_risky(&mut self) -> bool {
        self.dice.percent(self.risk)
    }
}

impl Type {
    fn name(self) -> &'static str {
        match self {
            Type::Integer => "integer",
            Type::Boolean => "boolean",
            Type::Char => "char",
            Type::Colour => "colour",
        }
    }
}
