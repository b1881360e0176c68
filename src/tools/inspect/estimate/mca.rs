//! Running `llvm-mca`, which simulates a processor's pipeline on a stretch of code.

use std::io::ErrorKind;
use std::process::Stdio;

use rustc_hash::FxHashMap;
use serde_json::Value;

use crate::back::llvm::{CodegenOptions, Syntax, modelled_cpu};
use crate::base::failure::Failure;
use crate::base::os::{llvm_search, process};

/// A body is repeated to this many instructions, and that is run `ITERATIONS` times. Then filling
/// the pipeline is a small part of the whole.
const MIN_INSTRUCTIONS: usize = 100;
const ITERATIONS: usize = 20;
/// A resource that is busy for this share of the time is what limits a loop.
const SATURATED: f64 = 0.85;

pub struct Simulation {
    /// For one pass through the body.
    pub cycles: f64,
    pub limit: String,
}

/// The inner error says why this processor or this code cannot be simulated.
pub fn simulate(
    bodies: &[Vec<&str>],
    options: &CodegenOptions,
) -> Result<Result<Vec<Simulation>, String>, Failure> {
    let repeats = |body: &Vec<&str>| MIN_INSTRUCTIONS.div_ceil(body.len());
    let mut text =
        String::from(if options.syntax == Syntax::Intel { ".intel_syntax noprefix\n" } else { "" });
    for body in bodies {
        let code = (body.join("\n") + "\n").repeat(repeats(body));
        text += &format!("# LLVM-MCA-BEGIN\n{code}# LLVM-MCA-END\n");
    }
    let cpu = modelled_cpu(&options.target);
    let output = run(&text, &options.target.platform.to_string(), &cpu)?;
    let report: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
    let regions = report["CodeRegions"].as_array().filter(|it| it.len() == bodies.len());
    let Some(regions) = regions.filter(|_| output.status.success()) else {
        let printed = String::from_utf8_lossy(&output.stderr);
        let lacks_model =
            ["scheduling information", "not a recognized"].iter().any(|it| printed.contains(it));
        return Ok(Err(match lacks_model {
            true => format!("llvm-mca has no model of {cpu}; `-mtune` chooses another"),
            false => format!("llvm-mca says: {}", printed.lines().next().unwrap_or("nothing")),
        }));
    };
    let read = |(region, body)| read(region, repeats(body), &report["TargetInfo"]["Resources"]);
    Ok(Ok(regions.iter().zip(bodies).map(read).collect()))
}

fn run(text: &str, triple: &str, cpu: &str) -> Result<std::process::Output, Failure> {
    let failed = |error| Failure::error(format!("cannot run llvm-mca: {error}"));
    for name in ["llvm-mca-23", "llvm-mca-22", "llvm-mca"] {
        let mut command = process::child(name);
        command.args(["-json", "-instruction-info=false", "-mtriple", triple, "-mcpu", cpu]);
        command.arg(format!("-iterations={ITERATIONS}"));
        let input = process::file_in_memory(text.as_bytes()).map_err(failed)?;
        match command.stdin(input).stderr(Stdio::piped()).output() {
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            result => return result.map_err(failed),
        }
    }
    Err(Failure::error("estimates need `llvm-mca`, which is not on the PATH")
        .help(llvm_search::HOW_TO_GET_TOOLS))
}

fn read(region: &Value, repeats: usize, resources: &Value) -> Simulation {
    let number = |value: &Value| value.as_f64().unwrap_or_default();
    let summary = &region["SummaryView"];
    let cycles = number(&summary["TotalCycles"]) / ITERATIONS as f64;
    // For each execution unit, the cycles that each kind of instruction keeps it busy.
    let mut loads: FxHashMap<u64, FxHashMap<&str, f64>> = FxHashMap::default();
    let pressure = region["ResourcePressureView"]["ResourcePressureInfo"].as_array();
    for entry in pressure.into_iter().flatten() {
        let index = number(&entry["InstructionIndex"]) as usize;
        let instruction = region["Instructions"][index].as_str();
        if let Some(mnemonic) = instruction.and_then(|it| it.split_whitespace().next()) {
            let unit = loads.entry(number(&entry["ResourceIndex"]) as u64).or_default();
            *unit.entry(mnemonic).or_default() += number(&entry["ResourceUsage"]);
        }
    }
    let totals = loads.iter().map(|(unit, users)| (*unit, users.values().sum::<f64>()));
    let (unit, busy) =
        totals.max_by(|a, b| a.1.total_cmp(&b.1).then(b.0.cmp(&a.0))).unwrap_or_default();
    let width = number(&summary["DispatchWidth"]);
    let dispatching = number(&summary["uOpsPerCycle"]) / width * cycles;
    let limit = if busy.max(dispatching) < SATURATED * cycles {
        "latency: instructions wait for earlier results".into()
    } else if dispatching > busy {
        format!("dispatch: {width} micro-operations in a cycle")
    } else {
        let name = resources[unit as usize].as_str().unwrap_or_default();
        let name = name.split_once('.').map_or(name, |(name, _)| name);
        let user = loads[&unit].iter().max_by(|a, b| a.1.total_cmp(b.1).then(b.0.cmp(a.0)));
        format!("the unit {name}, mostly for {}", user.map_or("", |(mnemonic, _)| mnemonic))
    };
    Simulation { cycles: cycles / repeats as f64, limit }
}
