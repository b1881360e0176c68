//! Random programs for the analysis of ranges, and for the passes that rely on it. Their values lie
//! at the edges: they just fit a byte or just do not, wrap around, or pass through other routines.

use tinyc::tools::generate::{Content, Dice, Tree, form, leaf, tiny};

/// Few statements store into each of `p`, `q`, `r` and the grids, so that their ranges stay narrow.
const PROGRAM: &str = "\
program random:
var n, m, modulus, big, seed, kept, i, j, k, s, t, u : integer;
    a, p, q, r : array [0..19] of integer;
    v : array [0..99] of integer;
    upper : array [10..255] of integer;
    g, h, w : array [0..9, 0..63] of integer;
function draw(limit : integer) : integer;
begin seed := @; return seed mod limit end draw;
function inside(x : integer) : boolean;
begin if x < @ then return false; return x <= @ end inside;
function mix(x, y : integer) : integer;
var z : integer;
begin if x > y then z := @; return @ - z end mix;
function deep(x, y : integer) : integer;
begin
  if y <= 0 then return @;
  kept := @;
  for j := 1 to 2 do x := mix(x, j);
  return deep(@, y - 1)
end deep;
procedure show;
var i, j, sum : integer;
begin
  for i := 0 to 19 do output(a[i], p[i], q[i], r[i], upper[i + 10]);
  for i := 0 to 9 do
    for j := 0 to 11 do sum := (sum * 31 + g[i, j] mod 99991 + h[i, j] mod 997 + w[i, j] mod 89) mod 1000003;
  output(sum)
end show;
begin
seed := @;
for i := 0 to 19 do a[i] := i * i * 5 mod 19;
for i := 0 to 9 do
  for j := 0 to 11 do begin g[i, j] := (i * 7 + j * j) mod 10; h[i, j] := (i + j * 3) mod 4 end;
@;
show
end random.";

const STEP: &str = "\
begin
n := read mod 3 + 7; m := read mod 4 + 4; big := read; modulus := @; s := 0; t := 1;
@;
output(s, t, kept)
end";

pub fn generate(dice: &mut Dice) -> Content {
    let seed = dice.pick(&[
        "seed * 48271 mod 2147483647",
        "(seed * 1103515245 + 12345) mod 2147483648",
        "(seed * 69069 + kept * 3 + 1) mod 4294967291",
        "(seed * 75 + 74) mod 65537",
    ]);
    let mut parts =
        vec![leaf(seed), leaf(dice.pick(&["0", "0", "1"])), leaf(dice.pick(&["19", "n", "n + m"]))];
    let names = ["x", "y", "kept"];
    parts.extend((0..5).map(|_| number(dice, 2, &names, false)));
    parts.push(leaf(dice.pick(&["1", "77", "read"])));
    let step = |dice: &mut Dice| {
        let modulus = match dice.roll() {
            0..50 => edge(dice),
            50..95 => dice.pick(&["1", "2", "7", "-5", "n", "1000000007"]).to_owned(),
            _ => "read".into(),
        };
        form(STEP, [leaf(modulus), a_loop(dice)])
    };
    parts.push(Tree::list(";\n", Vec::from_iter((0..dice.between(3, 8)).map(|_| step(dice)))));
    let mut content = tiny::with_input(dice, form(PROGRAM, parts), 60);
    if dice.percent(10) {
        content.flags.push(format!("--max-depth={}", dice.between(3, 8)));
    }
    content
}

fn a_loop(dice: &mut Dice) -> Tree {
    if dice.percent(30) {
        return nest(dice);
    }
    let template = dice.pick(&[
        "for i := 0 to n do begin @ end",
        "for i := n + m downto 1 do begin @ end",
        "for i := 0 to 18 do begin @ end",
        "begin i := 0; while i < n + m do begin @; i := i + 1 end end",
        "begin i := m; repeat @; i := i + 2 until i > 17 end",
    ]);
    let body = Vec::from_iter((0..dice.between(1, 3)).map(|_| statement(dice)));
    form(template, [Tree::list(";\n", body)])
}

fn statement(dice: &mut Dice) -> Tree {
    let number = |dice: &mut Dice, depth| {
        number(dice, depth, &["i", "s", "t", "big", "a[i]", "p[i]", "q[i]", "kept"], true)
    };
    let array = dice.pick(&["p", "q", "r"]);
    match dice.roll() {
        0..15 => form(format!("{array}[i] := @"), [bounded(dice)]),
        15..22 => form(
            format!("begin k := @; if (k >= @) and (k <= @) then {array}[i] := k end"),
            [number(dice, 1), leaf(edge(dice)), leaf(edge(dice))],
        ),
        22..45 => {
            form(dice.pick(&["s := @", "t := @", "kept := @", "output(@)"]), [number(dice, 3)])
        }
        45..55 => form(
            dice.pick(&[
                "s := (s * 31 + @) mod modulus",
                "t := (t + @) mod modulus",
                "t := (t * 1009 + @) mod 1000000007",
            ]),
            [number(dice, 1)],
        ),
        55..63 => {
            form(format!("begin k := @; if inside(k) then s := s + {array}[k] end"), [index(dice)])
        }
        // An element that stays the same, which the count may or may not reach.
        63..72 => {
            let (fixed, last) =
                (dice.pick(&["i", "m"]), dice.pick(&["# - 1", "# - 1", "#", "# - 2"]));
            let other = dice.pick(&["k", "k", "k + 1", "# - k"]);
            let body = dice.pick(&[
                "a[#] := (a[#] + a[$]) mod 19",
                "a[$] := (a[#] * 2 + k) mod 19",
                "if a[$] > a[#] then a[#] := k",
            ]);
            leaf(format!("for k := 1 to {last} do {body}").replace('$', other).replace('#', fixed))
        }
        72..76 => {
            let first = dice.pick(&["j", "j + 3"]);
            leaf(format!(
                "begin j := i + 24; for k := {first} to 99 do v[k] := (v[k] + v[k - j] + k) mod 1000; s := v[99 - i] end"
            ))
        }
        // A store that may undo what a test has just shown.
        76..81 => form("if a[i] < 9 then begin a[@] := 18; s := s + a[i] / 9 end", [index(dice)]),
        // An index with a check of another range than its array's. It seldom fails, but must stay.
        81..83 => leaf(
            "begin k := a[i] + big mod 50 / 49 * 300; if k > 9 then upper[ord(chr(k))] := i end",
        ),
        // An index that both arms share, though one has it from an inner `if`.
        83..86 => form(
            "begin k := big; if a[i] > 9 then begin if @ then k := i else k := i; r[k] := 1 end else r[i] := 2 end",
            [leaf(dice.pick(&["true", "t > 3"]))],
        ),
        _ => branch(dice, 1),
    }
}

/// A short `if` on data, whose arms may use indices that are right only if they are taken.
fn branch(dice: &mut Dice, depth: u32) -> Tree {
    let test = dice.pick(&[
        "a[i] > a[i + 1]",
        "a[i] < t",
        "a[i] mod 2 = 0",
        "(a[i] > 9) and (i > 3)",
        "(a[i] <> 4) and (i < 9)",
    ]);
    let arm = |dice: &mut Dice| match dice.roll() {
        0..15 if depth > 0 => form("begin @ end", [branch(dice, depth - 1)]),
        15..30 => {
            leaf(dice.pick(&["a[i] :=: a[i + 1]", "a[i] :=: a[t mod 7]", "a[a[i] mod 20] := i"]))
        }
        30..50 => form("begin t := t + 1; r[@] := a[i] end", [index(dice)]),
        50..70 => form("begin s := s + a[@]; t := s mod 2 end", [index(dice)]),
        70..85 => form("begin a[i] := a[@]; s := s - t end", [index(dice)]),
        _ => leaf("begin end"),
    };
    form(format!("if {test} then @ else @"), [arm(dice), arm(dice)])
}

fn index(dice: &mut Dice) -> Tree {
    leaf(match dice.roll() {
        0..94 => {
            dice.pick(&["i", "i", "i + 1", "19 - i", "a[i]", "a[a[i]]", "i / 2", "(i + m) mod n"])
        }
        _ => dice.pick(&["i - 4", "i + 11", "t", "2 * i", "n - i"]),
    })
}

/// Two loops that walk down columns. Some may be interchanged or split, and others just may not.
fn nest(dice: &mut Dice) -> Tree {
    let place = |dice: &mut Dice, array: &str| {
        let indices = [
            "k, j", "k, j", "k, j", "k, j", "m, j", "k - 1, j", "k, j - 1", "k, j + 1", "k, k",
            "k, m",
        ];
        leaf(format!("{array}[{}]", dice.pick(&indices)))
    };
    let array = dice.pick(&["g", "w"]);
    let (target, other) = (place(dice, array), place(dice, array));
    let body = match dice.roll() {
        0..40 => form(
            dice.pick(&["u := u + @ * @", "u := (u * 3 + @ + @) mod modulus", "s := s + @ - @"]),
            [place(dice, "h"), other],
        ),
        40..60 => form("@ := (@ + k * j) mod 200", [target, other]),
        60..75 => form("if @ > 4 then u := @", [place(dice, "g"), other]),
        _ => {
            let last = dice.pick(&["n", "11", "m"]);
            let sum = format!("{array}[i, k] + {array}[k, j] - 3");
            let floyd = format!(
                "for k := 0 to m do for i := 0 to n do for j := 1 to {last} do if {sum} < {array}[i, j] then {array}[i, j] := {sum}"
            );
            return leaf(floyd.replace("- 3", dice.pick(&["", "- 3"])));
        }
    };
    let before =
        dice.pick(&["u := 0", "u := 0", "u := j", "u := u + 1", "w[0, j] := 1; u := w[1, j]"]);
    let after = dice.pick(&[
        "w[9, j] := u",
        "w[9, j] := u",
        "w[9, j + 1] := u",
        "t := u",
        "s := s + u",
        "w[9, j] := k",
    ]);
    // The last of the inner bounds is safe only if the last of the outer loops runs.
    let (outer, inner) = (
        dice.pick(&["1 to n", "n downto 1", "m to 6", "m to 3"]),
        dice.pick(&["1 to m", "m downto 1", "1 to j", "5 to m", "1 to 4 / (4 - m)"]),
    );
    form(
        format!("for j := {outer} do begin {before}; for k := {inner} do begin @ end; {after} end"),
        [body],
    )
}

/// A value whose range ends at the edge of a type, and which gets there.
fn bounded(dice: &mut Dice) -> Tree {
    let edge = edge(dice);
    leaf(
        dice.pick(&[
            "# - i",
            "# + i mod 2",
            "(# - 1 + i) mod (# + 1)",
            "big mod #",
            "draw(#)",
            "i * # / 18",
            "-(# + a[i] mod 2)",
        ])
        .replace('#', &edge),
    )
}

fn number(dice: &mut Dice, depth: u32, names: &[&str], may_call: bool) -> Tree {
    let operand = |dice: &mut Dice| number(dice, depth - 1, names, may_call);
    match dice.roll() {
        0..25 if depth > 0 => {
            form(dice.pick(&["(@ + @)", "(@ - @)", "(@ * @)"]), [operand(dice), operand(dice)])
        }
        25..60 if depth > 0 => {
            let divisor = match dice.roll() {
                0..45 => edge(dice),
                _ => dice
                    .pick(&[
                        "modulus",
                        "modulus",
                        "modulus",
                        "n",
                        "m",
                        "3",
                        "7",
                        "10",
                        "1024",
                        "1000000007",
                    ])
                    .to_owned(),
            };
            form(format!("(@ {} {divisor})", dice.pick(&["mod", "mod", "/"])), [operand(dice)])
        }
        60..70 if depth > 0 && may_call => form(
            dice.pick(&["mix(@, i)", "mix(200, @)", "deep(@, 3)", "(draw(n) + @)"]),
            [operand(dice)],
        ),
        70..80 => leaf(edge(dice)),
        _ => leaf(dice.pick(names)),
    }
}

/// A number next to the greatest of some type, or its opposite. It is never 0.
fn edge(dice: &mut Dice) -> String {
    let power = 1_i64 << dice.pick(&[7, 7, 8, 8, 15, 16, 31, 32, 32, 33, 62]);
    format!("({})", (power + dice.pick(&[-2, -1, -1, 0, 0, 1])) * dice.pick(&[1, 1, 1, -1]))
}
