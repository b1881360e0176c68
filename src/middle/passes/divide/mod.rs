//! Strength reduction of division, which takes several times as long as a multiplication.
//!
//! A dividend that is not negative needs no care for its sign, and a small one no 64-bit divider. A
//! divisor that stays the same for many divisions is divided into 2^64 once, and the divisions
//! become multiplications by that *reciprocal*. What the ranges do not prove is tested:
//!
//! ```text
//! x mod d    becomes    if x >= 0 and d >= 1 then (the quick way) else x mod d
//! ```

mod formulas;
mod reciprocals;

use super::Context;
use crate::middle::analysis::ranges::Ranges;
use crate::middle::analysis::values::{Origin, ValueId};
use crate::middle::core_tree::{
    Arithmetic, Code, Division, FunctionId, Interval, NodeId, Op, Unsigned, Width,
};
use formulas::{Formulas, Sum};
use reciprocals::Reciprocals;

pub const SUMMARY: &str = "replaced divisions";

const HALF_WORD: Interval = Interval::unsigned(32);
/// A remainder by this much is modular arithmetic, where programs keep their numbers above 0.
const MIN_MODULUS: i64 = 1 << 10;

/// One division, and what is known of it.
struct Site {
    function: FunctionId,
    node: NodeId,
    result: Division,
    operands: [NodeId; 2],
    dividend: Interval,
    divisor: Interval,
}

impl Site {
    /// The width that holds both operands, without a sign.
    fn width(&self, code: &Code) -> Width {
        let is_small = self.dividend.join(self.divisor).is_within(HALF_WORD);
        if is_small { Width::Bits32 } else { code.width }
    }
}

pub fn run(context: &mut Context) -> bool {
    let sites = hot_divisions(context);
    if sites.is_empty() {
        return false;
    }
    let ranges = context.ranges();
    let mut reciprocals = Reciprocals::new(context);
    let mut has_changed = false;
    for site in sites {
        let code = &mut *context.code;
        let how = match site.divisor.as_constant() {
            Some(divisor) => by_constant(code, &ranges, &site, divisor),
            None => by_variable(code, &ranges, &mut reciprocals, &site),
        };
        if let Some(how) = how {
            has_changed = true;
            context.passed(site.function, site.node, how);
        }
    }
    reciprocals.compute(context.code);
    has_changed
}

/// Inner divisions come first, since an outer one may move its operands.
fn hot_divisions(context: &mut Context) -> Vec<Site> {
    let mut sites = Vec::new();
    let frequencies = context.frequencies();
    for (function, node) in context.code.find_all_inner_first(|op| matches!(op, Op::Divide { .. }))
    {
        let Op::Divide { result, operands, .. } = *context.code.op(node) else { continue };
        let ranges = context.ranges();
        let [dividend, divisor] = operands.map(|operand| ranges.of_node(operand));
        let loops = ranges.graph.loops_around(node).len() as u32;
        if ranges.graph.nodes.contains_idx(node)
            && !frequencies[function].in_loops(loops).is_cold()
            && dividend.high > 0
            && divisor.high > 1
            && dividend.as_constant().is_none()
        {
            sites.push(Site { function, node, result, operands, dividend, divisor });
        }
    }
    sites
}

/// LLVM has its own multiplications for a constant, but must allow for every dividend.
fn by_constant(code: &mut Code, ranges: &Ranges, site: &Site, divisor: i64) -> Option<String> {
    let &Site { function, node, result, operands, dividend, .. } = site;
    let is_remainder = result == Division::Remainder;
    let is_power_of_two = divisor.count_ones() == 1;
    if dividend.low >= 0 && is_remainder && dividend.high / 2 < divisor {
        let mut f = Formulas::new(code, function, node);
        let [x, d] = operands.map(|operand| f.keep(operand));
        let rest = f.subtract_once(x, d, site.width(f.b.code));
        f.finish(rest);
        return Some(format!(
            "division replaced by one subtraction: the dividend lies in {dividend}"
        ));
    }
    if dividend.low >= 0 && (dividend.is_within(HALF_WORD) || is_power_of_two) {
        return Some(make_unsigned(code, site));
    }
    // A test of the sign keeps a loop from being vectorized. That is no loss if the loop carries
    // the dividend along, or if the divisor is a modulus, whose products no vector can divide.
    let graph = &ranges.graph;
    let is_carried = |it| graph.depends_on(it, |it| *graph.origin(it) == Origin::Phi);
    let is_modulus = is_remainder && divisor >= MIN_MODULUS;
    let is_worth_a_test =
        is_modulus || graph.value_of(operands[0]).is_some_and(is_carried) && !is_power_of_two;
    if dividend.low < 0 && !is_worth_a_test || code.width == Width::Bits32 {
        return None;
    }

    let sum =
        Sum::of(code, ranges, operands[0], divisor).filter(|_| is_remainder && !is_power_of_two);
    let mut f = Formulas::new(code, function, node);
    let quick = if let Some(sum) = sum {
        let terms = Vec::from_iter(sum.terms.iter().map(|term| {
            let x = f.keep(term.node);
            f.require(x, ranges.of_node(term.node), term.allowed);
            (x, term.factor)
        }));
        f.keep(operands[1]);
        f.remainder_of_sum(&terms, sum.constant, divisor)
    } else {
        let [x, d] = operands.map(|operand| f.keep(operand));
        // Up to here the multiplication needs no shift. A large modulus has larger products.
        let usual = if divisor >= 1 << 21 || is_power_of_two {
            i64::MAX
        } else {
            (u64::MAX / divisor as u64) as i64
        };
        let greatest = if dividend.low >= 0 { dividend.high } else { usual.min(dividend.high) };
        f.require(x, dividend, Interval::new(0, greatest));
        match is_power_of_two {
            true => f.unsigned(Unsigned::Divide(result), x, d),
            false => f.by_constant(result, x, greatest, divisor),
        }
    };
    let how = if is_power_of_two { "a shift or a mask" } else { "a multiplication" };
    Some(match f.finish(quick) {
        true => {
            format!("division replaced by {how}, after a test that the dividend is not negative")
        }
        false => format!("division replaced by {how}: the dividend lies in {dividend}"),
    })
}

fn make_unsigned(code: &mut Code, site: &Site) -> String {
    let (&Site { node, result, operands, dividend, .. }, width) = (site, site.width(code));
    code.nodes[node].op = Op::Unsigned(Unsigned::Divide(result), width, operands);
    let bits = if width == code.width { "" } else { ", in 32 bits" };
    format!("division made unsigned{bits}: the dividend lies in {dividend}")
}

fn by_variable(
    code: &mut Code,
    ranges: &Ranges,
    reciprocals: &mut Reciprocals,
    site: &Site,
) -> Option<String> {
    let &Site { function, node, result, operands, dividend, divisor } = site;
    let values = [ranges.graph.value_of(operands[0])?, ranges.graph.value_of(operands[1])?];
    let wraps_around = result == Division::Remainder && is_sum_of_two(ranges, values);
    let reciprocal =
        if wraps_around { None } else { reciprocals.of(code, ranges, function, node, values) };
    if reciprocal.is_none() && !wraps_around {
        return (dividend.low >= 0 && divisor.low >= 1).then(|| make_unsigned(code, site));
    }
    let mut f = Formulas::new(code, function, node);
    let [x, d] = operands.map(|operand| f.keep(operand));
    // With a divisor in the lower half, one subtraction leaves a negative dividend far above it.
    let usable = Some(Interval::new(1, ranges.all.high / 2)).filter(|&it| !divisor.is_within(it));
    let quick = match reciprocal {
        Some(m) => {
            f.require(x, dividend, Interval::NOT_NEGATIVE);
            if dividend.high <= HALF_WORD.high {
                f.require(d, divisor, Interval::new(1, HALF_WORD.high));
                f.by_exact_reciprocal(result, x, d, m)
            } else {
                f.by_reciprocal(result, x, d, m, usable)
            }
        }
        None => {
            let rest = f.subtract_once(x, d, f.b.code.width);
            f.require_remainder(rest, d, usable)
        }
    };
    f.finish(quick);
    let how = match wraps_around {
        true => "one subtraction, where that is enough: the dividend is a short sum",
        false => "a multiplication with the reciprocal: the divisor stays the same",
    };
    Some(format!("division replaced by {how}"))
}

/// Whether a dividend looks like that of `(i + 1) mod n` or `(a - b + n) mod n`.
fn is_sum_of_two(ranges: &Ranges, [dividend, divisor]: [ValueId; 2]) -> bool {
    let (mut pending, mut terms, mut additions) = (vec![dividend], 0, 0);
    while let Some(value) = pending.pop().filter(|_| additions < 4) {
        match *ranges.graph.origin(value) {
            _ if value == divisor => {}
            Origin::Constant(_) => {}
            Origin::Arithmetic(Arithmetic::Multiply, _) | Origin::Divide(Division::Quotient, _) => {
                return false;
            }
            Origin::Arithmetic(_, operands) => {
                pending.extend(operands);
                additions += 1;
            }
            _ => terms += 1,
        }
    }
    (1..4).contains(&additions) && terms <= 2
}
