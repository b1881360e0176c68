//! Random programs for the prover of inequalities. A few small variables are copied and compared in
//! nested loops, and their differences are printed. The pass `assert` checks each sign that the prover
//! claims for those, so one run tries many proofs.

use tinyc::tools::generate::{Content, Dice, Tree, form, leaf, tiny};

const PROGRAM: &str = "\
program random:
var seed, sum, n, x, y, outer, inner : integer;
function draw : integer;
begin seed := (seed * 75 + 74) mod 65537; return seed mod 19 end draw;
procedure note(a, b, c : integer);
begin sum := (sum * 7 + a * 5 + b * 3 + c) mod 1000003 end note;
begin
seed := @;
@
end random.";

const NOTE: &str = "note(n - x, n - y, x - y)";

pub fn generate(dice: &mut Dice) -> Content {
    let steps = Tree::list(";\n", Vec::from_iter((0..12).map(|_| step(dice))));
    let seed = leaf(dice.between(1, 60_000));
    tiny::with_input(dice, form(PROGRAM, [seed, steps]), 1)
}

/// One statement changes each variable, since more would leave nothing to prove.
fn step(dice: &mut Dice) -> Tree {
    // Where each change undoes the other, a proof leads through both, and back to where it began.
    let [x, y] = if dice.percent(40) { ["# - n", "# + n"] } else { [value(dice), value(dice)] };
    let mut body = vec![change(dice, "x", x, "y"), change(dice, "y", y, "x")];
    body.extend((0..3).map(|_| leaf(format!("if {} then {NOTE} else {NOTE}", test(dice)))));
    body.extend(dice.percent(20).then(|| leaf("n := draw - 9")));
    dice.shuffle(&mut body);
    // Then `n` is the same throughout an iteration, but not in the one before.
    if dice.percent(40) {
        body.insert(0, leaf("n := draw - 9"));
    }
    let starts = [["draw", "draw", "draw - 9"], ["0", "0", "n"], ["0", "0", "draw"]];
    let [n, x, y] = starts.map(|choices| leaf(dice.pick(&choices)));
    let repeated = a_loop(dice, "outer", "20", Tree::list(";\n", body));
    form("begin\nn := @; x := @; y := @;\n@;\noutput(sum)\nend", [n, x, y, repeated])
}

fn a_loop(dice: &mut Dice, count: &str, iterations: &str, body: Tree) -> Tree {
    let template = match dice.roll() {
        0..60 => "while # > 0 do begin @; # := # - 1 end",
        60..70 => "while (# > 0) and $ do begin @; # := # - 1 end",
        70..90 => "repeat @; # := # - 1 until # <= 0",
        _ => "loop if # = 0 then exit; # := # - 1; @; if $ then exit pool",
    };
    let template = template.replace('#', count).replace('$', &test(dice));
    form(format!("begin {count} := {iterations};\n{template} end"), [body])
}

/// `#` stands for the other variable.
fn value(dice: &mut Dice) -> &'static str {
    match dice.roll() {
        0..15 => "draw",
        15..30 => "#",
        30..80 => dice.pick(&["# + n", "# - n"]),
        _ => {
            dice.pick(&["# + 1", "# - 1", "n - #", "(# + n) / 2", "# mod (draw + 1)", "2 * # - n"])
        }
    }
}

fn change(dice: &mut Dice, target: &str, value: &str, other: &str) -> Tree {
    let mut assignment = format!("{target} := {}", value.replace('#', other));
    // Without a bound on a sum, the prover must allow for it to wrap around.
    if target == "x" && value.contains('#') {
        assignment += "; if (x > 99) or (x < -99) then x := 0";
    }
    let assignment = leaf(format!("begin {assignment} end"));
    match dice.roll() {
        0..45 => {
            let repeated = a_loop(dice, "inner", "draw mod 3", assignment);
            form(format!("begin {target} := {}; @ end", dice.pick(&["0", "0", target])), [repeated])
        }
        45..55 => form(format!("if {} then @", test(dice)), [assignment]),
        _ => assignment,
    }
}

fn test(dice: &mut Dice) -> String {
    let (one, other) = dice.pick(&[("n", "0"), ("n", "0"), ("x", "n"), ("y", "n"), ("x", "y")]);
    format!("({one} {} {other})", dice.pick(&["<", "<=", "<=", ">", ">=", ">=", "="]))
}
