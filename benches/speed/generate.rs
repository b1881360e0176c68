//! Large programs, and input for them. The same size always gives the same text.

use fastrand::Rng;

const VARIABLES: usize = 40;

/// One program in two languages.
pub struct Twins {
    pub calc: String,
    pub c: String,
}

/// A tenth of the statements read and a quarter print. All the variables stay in use.
pub fn straight_line(statements: usize) -> Twins {
    let mut random = Rng::with_seed(1);
    let (mut calc, mut c) =
        (String::new(), "#include \"numbers.h\"\nint main(void) {\n".to_owned());
    for variable in (0..VARIABLES).map(name) {
        calc += &format!("{variable} = input ;\n");
        c += &format!("uint64_t {variable} = input();\n");
    }
    for _ in VARIABLES..statements {
        let [target, left, right] = variables(&mut random);
        let value = match random.u8(..4) {
            0 => format!("( {left} * {right} )"),
            1 => format!("( {left} + {right} )"),
            2 => format!("( {left} + {} )", random.u8(1..100)),
            _ => format!("( ( {left} * {} ) + {right} )", random.u8(2..10)),
        };
        let (in_calc, in_c) = match random.u8(..100) {
            0..10 => (format!("{target} = input"), format!("{target} = input()")),
            10..35 => (format!("print {value}"), format!("print{value}")),
            _ => (format!("{target} = {value}"), format!("{target} = {value}")),
        };
        calc += &format!("{in_calc} ;\n");
        c += &format!("{in_c};\n");
    }
    Twins { calc, c: c + "}\n" }
}

/// Assignments, output, branches and short loops; or with `iterations`, one loop around assignments
/// and branches.
pub fn structured(statements: usize, iterations: Option<usize>) -> String {
    let mut random = Rng::with_seed(2);
    let mut text = "program long:\n".to_owned();
    text.extend((0..VARIABLES).map(|index| format!("assign {} := read;\n", name(index))));
    if let Some(iterations) = iterations {
        text += &format!("assign iterations := {iterations}; while not (iterations = 0) do\n");
    }
    let mut written = VARIABLES;
    while written < statements {
        let [a, b, c] = variables(&mut random);
        let (statement, size) = match random.u8(..20) {
            0 if iterations.is_none() => (
                format!(
                    "assign i := {}; while not (i = 0) do assign {a} := {a} + {b} - i; assign i := i - 1 od",
                    random.u8(1..9)
                ),
                4,
            ),
            1..4 => (
                format!("if {a} = {b} then assign {c} := {c} + 1 else assign {a} := {a} - {c} fi"),
                3,
            ),
            4..8 if iterations.is_none() => (format!("output {a}"), 1),
            _ => (format!("assign {a} := {b} + {c} - {}", random.u8(1..100)), 1),
        };
        text += &format!("{statement};\n");
        written += size;
    }
    if iterations.is_some() {
        text += "assign iterations := iterations - 1 od;\n";
    }
    text.extend((0..VARIABLES).map(|index| format!("output {};\n", name(index))));
    text + "output 0\nend long.\n"
}

/// The same mix of statements, with an array in the loops.
pub fn procedural(statements: usize) -> String {
    let mut random = Rng::with_seed(2);
    let names = (0..VARIABLES).map(name).collect::<Vec<_>>().join(", ");
    let mut text = format!("program long: var i, {names}: integer;\n");
    text += &format!("table: array [1..9] of integer;\nbegin read({names});\n");
    let mut written = 1;
    while written < statements {
        let [a, b, c] = variables(&mut random);
        let (statement, size) = match random.u8(..20) {
            0 => (format!("for i := 1 to {} do table[i] := table[i] + {a}", random.u8(1..9)), 2),
            1..4 => (format!("if {a} < {b} then {c} := {c} + 1 else {a} := {a} - {c}"), 3),
            4..8 => (format!("output({a})"), 1),
            _ => (format!("{a} := {b} + {c} * {}", random.u8(1..100)), 1),
        };
        text += &format!("{statement};\n");
        written += size;
    }
    text + &format!("output(table[1], {names})\nend long.\n")
}

/// Functions that recur, loop, or call an earlier one, each with a test.
pub fn impcore(functions: usize) -> String {
    let mut random = Rng::with_seed(3);
    let mut text = String::new();
    let mut results: Vec<i32> = Vec::new();
    for index in 0..functions {
        let k = random.i32(1..100);
        let (body, result) = match index % 3 {
            0 => (format!("(if (<= n 0) {k} (+ n (f{index} (- n 1))))"), k + 15),
            1 => (
                format!(
                    "(locals s) (begin (while (> n 0) (begin (set s (+ s (* n {k}))) (set n (- n 1)))) s)"
                ),
                15 * k,
            ),
            _ => {
                let earlier = random.usize(..index);
                (format!("(mod (+ (f{earlier} n) {k}) 1009)"), (results[earlier] + k) % 1009)
            }
        };
        results.push(result);
        text += &format!("(define f{index} (n) {body})\n(check-expect (f{index} 5) {result})\n");
    }
    text
}

/// Lines of 1 to 18 digits, a third of them negative.
pub fn numbers(count: usize) -> String {
    let mut random = Rng::with_seed(4);
    let mut number = || {
        let bound = 10i64.pow(random.u32(1..=18));
        format!("{}\n", random.i64(-bound / 2..bound))
    };
    (0..count).map(|_| number()).collect()
}

fn variables(random: &mut Rng) -> [String; 3] {
    [(); 3].map(|()| name(random.usize(..VARIABLES)))
}

/// Calculator names have no digits, and no keyword starts with `x`.
pub fn name(index: usize) -> String {
    let letters = [index / 676, index / 26, index].map(|part| char::from(b'a' + (part % 26) as u8));
    std::iter::once('x').chain(letters).collect()
}
