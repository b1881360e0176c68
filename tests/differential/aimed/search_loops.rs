//! Random loops with several exits, of which some may never be taken. LLVM bounds such a loop's
//! trip count, and drops the tests that it then thinks needless.

use tinyc::tools::generate::{Content, Dice, Tree, form, leaf, tiny};

const PROGRAM: &str = "\
program random:
var n, w, i, k, sum : integer; done : boolean; box : array [0..1] of integer;
function same(x, y : integer) : boolean;
begin return x = y end same;
begin
@
end random.";

/// The sought `n` lies before the counter's start about as often as after it.
const STEP: &str = "\
begin
n := read mod 9 - 4; w := read mod 20; i := 0; box[1] := 0; k := n; sum := 0; done := false;
@;
output(i, box[1], k, sum)
end";

const ADVANCE: &str = "sum := sum mod 1009 * 3 + i; i := i + 1; box[1] := box[1] + 1; k := k - 1";

pub fn generate(dice: &mut Dice) -> Content {
    let steps = Vec::from_iter((0..12).map(|_| form(STEP, [a_loop(dice)])));
    tiny::with_input(dice, form(PROGRAM, [Tree::list(";\n", steps)]), 30)
}

fn a_loop(dice: &mut Dice) -> Tree {
    // The counter is a variable or an element, and is compared directly or through a division.
    let counter = dice.pick(&["i", "i", "box[1]"]);
    let bounds =
        ["(# < 30)", "(# <= 99)", "(# < w)", "(k > n - 30)", "(# / 8 < 4)", "(# / 25 = 0)"];
    let bound = dice.pick(&bounds).replace('#', counter);
    let template = match dice.roll() {
        0..25 => format!("while {bound} and @ and not @ do begin {ADVANCE} end"),
        25..50 => format!("loop if not ({bound} and @) then exit; if @ then exit; {ADVANCE} pool"),
        50..75 => format!(
            "while {bound} and not done do begin\n\
             done := not @; if @ then done := true else begin {ADVANCE} end\nend"
        ),
        _ => format!("repeat {ADVANCE} until not ({bound} and @) or @"),
    };
    let goes_on = dice.pick(&["(n < 2)", "(n < 2)", "(n < i)", "(n < w)", "(k < 7)", "(sum <> 5)"]);
    let found =
        ["(# = n)", "(k = 0)", "same(#, n)", "(# + n = w)", "(not (# < n) and not (# > n))"];
    let is_found = dice.pick(&found).replace('#', counter);
    form(template, [goes_on, &is_found].map(leaf))
}
