//! Random loops over arrays, whose indices come near the bounds and now and then pass them. They
//! test bounds-check elimination: a check that is wrongly dropped shows as a missing error.

use tinyc::tools::generate::{Content, Dice, Tree, form, leaf, tiny};

/// The loops change `j`, `k` and `t`. Only `disturb` changes `m`.
const PROGRAM: &str = "\
program random:
var fuel, round, n, m, w, far, i, j, k, t, sum : integer;
    a, b : array [-14..14] of integer;
    c : array [-9..19] of integer;
    g : array [-12..12, -9..16] of integer;
procedure disturb;
begin m := m + 1; c[1] := c[1] + 1 end disturb;
begin
for i := -14 to 14 do begin a[i] := i * i mod 7; b[i] := i mod 4; c[i + 5] := i mod 6 end;
@;
for i := -14 to 14 do output(a[i], b[i], c[i + 5], g[i mod 9, i mod 8]);
@
end random.";

/// Every variable that a bound may name starts small, or a `for` loop could count for years.
const STEP: &str = "\
begin
n := read mod 5 + 5; m := read mod 7; w := read mod 4; j := read mod 5; k := read mod 6;
i := i mod 8; t := 0; far := read; fuel := 12;
@;
output(i, j, k, t, sum)
end";

pub fn generate(dice: &mut Dice) -> Content {
    let steps = (0..dice.between(3, 10)).map(|_| form(STEP, [a_loop(dice)]));
    let steps = Tree::list(";\n", Vec::from_iter(steps));
    let sweeps = Tree::list(";\n", Vec::from_iter((0..4).map(|_| sweep(dice))));
    tiny::with_input(dice, form(PROGRAM, [steps, sweeps]), 100)
}

/// Runs a loop again and again, and moves one variable by 1 each time. An index then leaves its
/// array by the least step, which chance seldom does, and only that shows a test that is off by one.
/// The error ends the program, so sweeps come last.
fn sweep(dice: &mut Dice) -> Tree {
    let moved = dice.pick(&["n", "m", "w", "j", "j", "k"]);
    let sign = dice.pick(&["+", "-"]);
    let template = format!(
        "for round := 0 to 24 do begin\n\
         n := 5; m := 3; w := 1; j := 2; k := 4; i := 0; t := 0; far := 1; fuel := 12;\n\
         {moved} := {moved} {sign} round;\n@;\noutput(sum)\nend"
    );
    form(template, [a_loop(dice)])
}

fn a_loop(dice: &mut Dice) -> Tree {
    let body = |dice: &mut Dice, may_exit| statements(dice, 2, may_exit);
    let advance = dice.pick(&["j + 1", "j + 2", "j - 1", "j + w", "j - w", "j * 2", "j + far"]);
    let advance = format!("j := {advance}; fuel := fuel - 1");
    match dice.roll() {
        0..40 => {
            let direction = dice.pick(&["to", "to", "downto"]);
            let mut bounds = [index(dice, 1), leaf(dice.pick(&["n", "n - w", "7", "n / 2"]))];
            if direction == "downto" {
                bounds.reverse();
            }
            let [first, last] = bounds;
            let template = format!("for i := @ {direction} @ do begin\n@\nend");
            form(template, [first, last, body(dice, false)])
        }
        // Here the counter is anywhere among the integers, and yet the index is small.
        40..45 => {
            leaf("for i := far - far mod 8 to far - far mod 8 + 7 do sum := sum + a[i - far + n]")
        }
        45..70 => form(
            format!("while @ and (fuel > 0) do begin\n@;\n{advance}\nend"),
            [condition(dice, 1), body(dice, false)],
        ),
        70..80 => form(
            format!("repeat\n@;\n{advance}\nuntil @ or (fuel = 0)"),
            [body(dice, false), condition(dice, 1)],
        ),
        80..90 => form(
            format!("loop if @ or (fuel = 0) then exit;\n@;\n{advance}\npool"),
            [condition(dice, 1), body(dice, true)],
        ),
        _ => form(
            "begin k := n + n + w; while (j < k) and (fuel > 0) do begin t := (j + k) / 2;\n\
             if a[t] < @ then j := t + 1 else k := t; fuel := fuel - 1 end end",
            [index(dice, 1)],
        ),
    }
}

fn statements(dice: &mut Dice, depth: usize, may_exit: bool) -> Tree {
    let statements = (0..dice.between(1, 3)).map(|_| match dice.roll() {
        0..25 if depth > 0 => {
            let test = condition(dice, 1);
            let [then, otherwise] = [(); 2].map(|()| statements(dice, depth - 1, may_exit));
            form("if @ then begin\n@\nend else begin\n@\nend", [test, then, otherwise])
        }
        25..30 if may_exit => form("if @ then exit", [condition(dice, 0)]),
        30..32 => leaf("disturb"),
        32..40 => leaf(dice.pick(&["k := k + 1", "k := k - 1", "k := i", "j := j + 1"])),
        40..50 => form(dice.pick(&["t := @", "t := @", "k := @"]), [index(dice, 2)]),
        50..62 => form("@ := @ mod 5", [element(dice, 2), element(dice, 1)]),
        _ => form("sum := sum + @", [element(dice, 2)]),
    });
    Tree::list(";\n", Vec::from_iter(statements))
}

fn condition(dice: &mut Dice, depth: usize) -> Tree {
    match dice.roll() {
        0..20 if depth > 0 => {
            let template = dice.pick(&["(@ and @)", "(@ or @)", "not (@ or @)"]);
            form(template, [condition(dice, 0), condition(dice, 0)])
        }
        _ => {
            let variable = leaf(dice.pick(&["j", "j", "j", "i", "k"]));
            let mut sides =
                [if dice.percent(70) { variable } else { index(dice, 1) }, index(dice, 1)];
            dice.shuffle(&mut sides);
            let comparison = dice.pick(&["<", "<=", ">", ">=", "<>", "="]);
            form(format!("(@ {comparison} @)"), sides)
        }
    }
}

fn element(dice: &mut Dice, depth: usize) -> Tree {
    match dice.pick(&["a[@]", "a[@]", "b[@]", "c[@]", "g[@, @]"]) {
        "g[@, @]" => form("g[@, @]", [index(dice, 0), index(dice, depth)]),
        template => form(template, [index(dice, depth)]),
    }
}

fn index(dice: &mut Dice, depth: usize) -> Tree {
    match dice.roll() {
        0..30 if depth > 0 => {
            let template = dice.pick(&["(@ + @)", "(@ + @)", "(@ - @)", "(@ - @)", "(@ * @)"]);
            form(template, [index(dice, depth - 1), index(dice, 0)])
        }
        30..48 if depth > 0 => {
            let template = dice.pick(&["(@ / 2)", "(@ mod 3)", "(@ mod n)", "(2 * @)", "(-@)"]);
            form(template, [index(dice, depth - 1)])
        }
        48..54 if depth > 0 => element(dice, 0),
        _ => leaf(dice.pick(&["i", "i", "j", "j", "j", "k", "t", "n", "m", "w", "1", "3"])),
    }
}
