//! Random loops that LLVM can vectorize. No index leaves its bounds and no divisor is 0, and most
//! of that can be proved, so few checks stay to keep the vectorizer away.

use tinyc::tools::generate::{Content, Dice, Tree, form, leaf, tiny};

/// The loops change only `d`, `text` and `seen` among the arrays.
const PROGRAM: &str = "\
program random:
var a, b, d : array [-99..299] of integer;
    c, text : array [-99..299] of char;
    flag, seen : array [-99..299] of boolean;
function digest : integer;
var i, sum : integer;
begin
  for i := -99 to 299 do sum := sum mod 1000003 * 31 + d[i] mod 1009 + ord(text[i]) + ord(seen[i]);
  return sum
end digest;
procedure work;
var n, w, far, i, j, k, t, sum : integer;
begin
for i := -99 to 299 do begin
  a[i] := i * i mod 7; b[i] := i * 5 mod 11; c[i] := chr(i * i mod 251); flag[i] := i mod 3 <> 1
end;
@
end work;
begin work end random.";

/// Input is mostly small, and `far` must be large enough for a loop to reach its vector body.
const STEP: &str = "\
begin
n := read mod 5 + 5; w := read mod 4; j := read mod 5; far := read mod 50 + 50; k := 0; t := 0; sum := 0;
@;
output(i, k, t, sum, digest)
end";

const HEADS: [&str; 7] = [
    "for i := w to 7",
    "for i := 7 downto w",
    "for i := w to far",
    "for i := far downto w",
    "for i := 0 to 12",
    "for i := 0 to 63",
    "for i := 0 to 99",
];

pub fn generate(dice: &mut Dice) -> Content {
    let step = |dice: &mut Dice| {
        // Alone in its loop, a last value is sure to be worth vectorizing.
        if dice.percent(10) {
            let value = dice.pick(&["i * j", "i * far", "i * k"]);
            let body =
                format!("k := read; for i := 0 to 63 do t := t + ord(flag[i]) * ({value} - t)");
            return form(STEP, [leaf(body)]);
        }
        // So is a division under a condition, if the loop cannot be unrolled instead.
        if dice.percent(5) {
            let index = dice.pick(&["3 mod n", "60 / n"]);
            let body = format!("for i := w to far do if flag[i] then d[{index}] := i");
            return form(STEP, [leaf(body)]);
        }
        let template = format!("{} do begin\n  @\nend", dice.pick(&HEADS));
        let body = Vec::from_iter((0..dice.between(1, 2)).map(|_| statement(dice, 2)));
        form(STEP, [form(template, [Tree::list(";\n", body)])])
    };
    let steps = Tree::list(";\n", Vec::from_iter((0..12).map(|_| step(dice))));
    tiny::with_input(dice, form(PROGRAM, [steps]), 60)
}

fn statement(dice: &mut Dice, depth: usize) -> Tree {
    match dice.roll() {
        0..35 if depth > 0 => {
            form("if @ then begin @ end", [condition(dice), statement(dice, depth - 1)])
        }
        35..45 if depth > 0 => form(
            "if @ then begin @ end else begin @ end",
            [condition(dice), statement(dice, depth - 1), statement(dice, depth - 1)],
        ),
        45..65 => form("d[@] := @", [index(dice, 1), number(dice, 1)]),
        65..69 => form("text[@] := c[@]", [index(dice, 0), index(dice, 1)]),
        69..73 => form("seen[@] := @", [index(dice, 0), condition(dice)]),
        73..78 => leaf(dice.pick(&[
            "k := k + 2 * j + 1",
            "if a[i] > t then t := a[i]",
            "if a[i] <> 0 then sum := sum + b[60 / a[i]]",
        ])),
        78..86 => last_value(dice),
        // A division that only some iterations make, and whose result is an index.
        86..91 => {
            let index = dice.pick(&["3 mod n", "60 / n", "i mod n", "a[i] mod n"]);
            form(format!("if @ then d[{index}] := @"), [condition(dice), number(dice, 0)])
        }
        _ => {
            let template = dice.pick(&["sum := sum + @", "sum := sum + @", "t := @", "k := @"]);
            let depth = dice.pick(&[0, 1, 1, 2]);
            form(template, [number(dice, depth)])
        }
    }
}

/// Keeps a value from the last iteration in which a condition held, with or without an `if`.
fn last_value(dice: &mut Dice) -> Tree {
    let template = dice.pick(&[
        "if @ then t := #",
        "if @ then d[1] := #",
        "t := t + ord(@) * (# - t)",
        "begin sum := t - #; if @ then t := t - sum end",
    ]);
    let value = dice.pick(&["i", "i * j", "(i * j + w)", "(99 - i) * n", "k", "a[i]"]);
    form(template.replace('#', value), [condition(dice)])
}

fn condition(dice: &mut Dice) -> Tree {
    if dice.percent(40) {
        return form("flag[@]", [index(dice, 0)]);
    }
    let template = format!("(@ {} @)", dice.pick(&["<", ">=", "=", "<>"]));
    form(template, [number(dice, 1), number(dice, 0)])
}

fn number(dice: &mut Dice, depth: usize) -> Tree {
    match dice.roll() {
        0..35 if depth > 0 => {
            let template = dice.pick(&["(@ + @)", "(@ - @)", "(@ * @)"]);
            form(template, [number(dice, depth - 1), number(dice, 0)])
        }
        35..50 if depth > 0 => {
            let template = dice.pick(&["(@ / n)", "(@ mod n)", "(@ / 3)", "(@ mod 8)"]);
            form(template, [number(dice, depth - 1)])
        }
        50..80 => {
            let template = dice.pick(&["a[@]", "b[@]", "d[@]", "ord(c[@])"]);
            form(template, [index(dice, depth)])
        }
        _ => leaf(dice.pick(&["i", "i", "i * j", "j", "n", "k", "t", "3"])),
    }
}

fn index(dice: &mut Dice, depth: usize) -> Tree {
    if depth > 0 && dice.percent(35) {
        return form(dice.pick(&["@ mod n", "@ mod 16"]), [number(dice, 0)]);
    }
    let moving = ["i", "i", "i", "i + 1", "i + j", "2 * i", "99 - i", "ord(c[i])"];
    let fixed = ["j", "3 mod n", "60 / n", "a[j] mod 16"];
    leaf(if dice.percent(80) { dice.pick(&moving) } else { dice.pick(&fixed) })
}
