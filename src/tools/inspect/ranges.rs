//! `--emit=ranges`: the interval of each variable, array and function result.

use la_arena::ArenaMap;
use serde_json::json;

use super::escape::plain;
use super::{Style, json_list};
use crate::base::failure::Failure;
use crate::base::source::Span;
use crate::middle::analysis::ranges::Ranges;
use crate::middle::analysis::values::Callers;
use crate::middle::core_tree::{Code, FunctionId, Interval, Op, Program, Role, Slot, Type};
use crate::middle::passes::{self, Context};

/// For each function, the intervals of its locals, and last that of its result.
type Locals = ArenaMap<FunctionId, Vec<Interval>>;

/// A variable, an array or a result.
pub struct Row {
    name: String,
    pub declaration: Span,
    interval: Interval,
    /// The interval as the view shows it.
    shown: String,
}

pub fn render(program: Program, Style { format, focus, .. }: Style) -> Result<Vec<u8>, Failure> {
    let is_json = format.is_json("ranges are a list")?;
    let rows = rows(program).into_iter().filter(|row| focus.has_span(row.declaration));
    let text = if is_json {
        let ends = |it: Interval| (!it.is_empty()).then_some([it.low, it.high]);
        json_list("ranges", rows.map(|it| json!({ "name": it.name, "range": ends(it.interval) })))
    } else {
        rows.map(|row| format!("{row}\n")).collect()
    };
    Ok(text.into_bytes())
}

impl std::fmt::Display for Row {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} : {}", self.name, self.shown)
    }
}

/// Small functions are inlined first, as at `-O2`, so that each call is judged by its own arguments.
pub fn rows(mut program: Program) -> Vec<Row> {
    let mut context = Context::new(&mut program, Callers::Program, None);
    context.run(passes::named("inline").expect("there is such a pass"));
    let (ranges, code) = (context.ranges(), &*context.code);
    let mut rows = Vec::new();
    // The compiler's own variables have no declaration.
    let mut add = |name: String, declaration: Option<Span>, interval: Interval| {
        let is_any = interval == code.values_of(Type::Integer);
        let (name, shown) =
            (plain(&name), if is_any { "any".into() } else { interval.to_string() });
        rows.extend(declaration.map(|declaration| Row { name, declaration, interval, shown }));
    };
    for (id, global) in code.globals.iter() {
        let brackets = if global.is_array() { "[]" } else { "" };
        add(format!("{}{brackets}", global.name), global.span, ranges.of_global(id));
    }
    for (id, intervals) in of_locals(code, &ranges).iter() {
        let function = &code.functions[id];
        let prefix =
            if function.role == Role::TopLevel { "" } else { &format!("{}.", function.name) };
        for (index, (local, &interval)) in function.locals.iter().zip(intervals).enumerate() {
            // The variable that holds a result follows the parameters, under the function's name.
            if index != function.parameters || local.name != function.name {
                add(format!("{prefix}{}", local.name), local.span, interval);
            }
        }
        if matches!(function.role, Role::Defined | Role::Absorbed) && function.result.is_some() {
            let result = intervals[intervals.len() - 1];
            add(format!("{}()", function.name), Some(function.span), result);
        }
    }
    rows
}

fn of_locals(code: &Code, ranges: &Ranges) -> Locals {
    let nothing =
        code.functions.iter().map(|(id, it)| (id, vec![Interval::EMPTY; it.locals.len() + 1]));
    let mut found = Locals::from_iter(nothing);
    for id in code.function_ids() {
        let (function, interface) = (&code.functions[id], &ranges.graph.functions[id]);
        let starts =
            code.needs_initial_value(function).into_iter().zip(&function.locals).enumerate();
        let mut own = Vec::from_iter(starts.map(|(index, (needs_zero, local))| {
            match interface.parameters.get(index) {
                _ if !interface.is_followed => code.values_of(local.ty),
                Some(&parameter) => ranges.of_cell(parameter),
                None if needs_zero && local.span.is_some() => Interval::only(0),
                None => Interval::EMPTY,
            }
        }));
        own.push(ranges.of_cell(interface.result));
        let stores = code.descendants(function.body).filter_map(|node| match *code.op(node) {
            Op::Store(slot, value) => Some((slot, ranges.graph.nodes.get(value)?.cell)),
            _ => None,
        });
        let loops = ranges.graph.loops.values().filter(|it| it.function == id);
        let counters = loops.filter_map(|it| code.op(it.node).slot().zip(it.count));
        for (slot, cell) in stores.chain(counters) {
            if let Slot::Local(index) = slot {
                own[index as usize] = own[index as usize].join(ranges.of_cell(cell));
            }
        }
        let mut add = |id, intervals: &mut dyn Iterator<Item = Interval>| {
            found[id].iter_mut().zip(intervals).for_each(|(known, more)| *known = known.join(more));
        };
        for node in code.descendants(function.body) {
            if let Op::Inlined(inlining, _) = *code.op(node) {
                let copies = own[inlining.first_local as usize..].iter().copied();
                let copies = copies.take(code.functions[inlining.function].locals.len());
                add(inlining.function, &mut copies.chain([ranges.of_node(node)]));
            }
        }
        add(id, &mut own.into_iter());
    }
    found
}
