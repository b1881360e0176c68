//! Whether this machine has the instructions of a target.

use inkwell::context::Context;
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::TargetMachine;

use super::{Level, Library, machine};
use crate::back::target::{Cpu, Target};

/// Integer code may come to use these extensions, which are listed oldest first. Others do not
/// matter, and virtual machines hide many of them.
const EXTENSIONS: &str = "\
    sse3 ssse3 sse4.1 sse4.2 sse4a popcnt lzcnt movbe bmi bmi2 tbm avx xop avx2 gfni avx512f \
    avx512vl avx512dq avx512bw avx512cd avx512vbmi avx512vbmi2 avx512ifma avx512vpopcntdq \
    avx512bitalg avx512fp16 avx10.2 egpr ndd ccmp nf cf zu ppx push2pop2";

/// Finds an extension that code for `target` may use, and that this machine lacks.
pub fn missing_feature(target: &Target, _loaded: &Library) -> Option<&'static str> {
    if target.cpu == Cpu::Named(target.platform.baseline_cpu()) && target.features.is_empty() {
        return None;
    }
    let host = TargetMachine::get_host_cpu_features().to_string();
    let is_absent = |name: &&str| host.split(',').any(|own| own.strip_prefix('-') == Some(name));
    let machine = machine::create(target, Level::O2);
    EXTENSIONS.split(' ').filter(is_absent).find(|name| has_feature(&machine, name))
}

/// LLVM's C interface does not tell a processor's features. But its inliner never moves code into
/// a function that has fewer, so we take one feature from a caller and see if the call stays.
fn has_feature(machine: &TargetMachine, feature: &str) -> bool {
    let features = machine.get_feature_string().to_string_lossy();
    let fewer = format!("{features},-{feature}");
    let probe = format!(
        r#"define internal void @callee() {{ ret void }}
           define void @caller() "target-features"="{}" {{ call void @callee() ret void }}"#,
        fewer.trim_start_matches(',')
    );
    let context = Context::create();
    let module = machine::parse_module(&context, probe.as_bytes()).expect("the probe is valid");
    machine::set_target(&module, machine);
    module
        .run_passes("inline", machine, PassBuilderOptions::create())
        .expect("LLVM has an inliner");
    module.get_function("callee").is_some()
}
