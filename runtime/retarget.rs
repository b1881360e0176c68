//! A tool of `build.rs`: it makes an object for any x86 target from the runtime's x86-64 bitcode.
//!
//!     retarget BITCODE ASSEMBLY TRIPLE CPU OBJECT
//!
//! It is a program of its own because a build script cannot choose its own libraries, and it
//! declares the few functions of LLVM that it needs because it is built before any crate.

#![warn(clippy::undocumented_unsafe_blocks)]

use std::ffi::{CStr, CString, c_char, c_void};
use std::process::ExitCode;
use std::ptr::null_mut;

type Handle = *mut c_void;
type Text = *const c_char;

/// So the runtime suits whatever `--features` takes away.
const FEATURES: &CStr = c"-sse,-mmx,-x87";
const OPTIMIZED: i32 = 2;
const POSITION_INDEPENDENT: i32 = 2;
const DEFAULT_CODE_MODEL: i32 = 0;
const OBJECT_FILE: i32 = 1;
const WHOLE_FUNCTION: u32 = u32::MAX;

unsafe extern "C" {
    fn LLVMInitializeX86TargetInfo();
    fn LLVMInitializeX86Target();
    fn LLVMInitializeX86TargetMC();
    fn LLVMInitializeX86AsmPrinter();
    fn LLVMInitializeX86AsmParser();
    fn LLVMContextCreate() -> Handle;
    fn LLVMCreateMemoryBufferWithContentsOfFile(
        path: Text,
        out: &mut Handle,
        error: &mut Text,
    ) -> i32;
    fn LLVMParseIRInContext(
        context: Handle,
        buffer: Handle,
        out: &mut Handle,
        error: &mut Text,
    ) -> i32;
    fn LLVMGetTargetFromTriple(triple: Text, out: &mut Handle, error: &mut Text) -> i32;
    fn LLVMCreateTargetMachine(
        target: Handle,
        triple: Text,
        cpu: Text,
        features: Text,
        level: i32,
        relocations: i32,
        model: i32,
    ) -> Handle;
    fn LLVMCreateTargetDataLayout(machine: Handle) -> Handle;
    fn LLVMSetTarget(module: Handle, triple: Text);
    fn LLVMSetModuleDataLayout(module: Handle, layout: Handle);
    fn LLVMSetModuleInlineAsm2(module: Handle, text: *const u8, length: usize);
    fn LLVMStripModuleDebugInfo(module: Handle) -> i32;
    fn LLVMGetFirstFunction(module: Handle) -> Handle;
    fn LLVMGetNextFunction(function: Handle) -> Handle;
    fn LLVMRemoveStringAttributeAtIndex(function: Handle, index: u32, name: *const u8, length: u32);
    fn LLVMTargetMachineEmitToFile(
        machine: Handle,
        module: Handle,
        path: Text,
        kind: i32,
        error: &mut Text,
    ) -> i32;
}

fn main() -> ExitCode {
    let arguments =
        std::env::args_os().skip(1).flat_map(|word| CString::new(word.into_encoded_bytes()));
    let [bitcode, assembly, triple, cpu, object] = &arguments.collect::<Vec<_>>()[..] else {
        panic!("usage: retarget BITCODE ASSEMBLY TRIPLE CPU OBJECT");
    };
    let assembly = std::fs::read(&*assembly.to_string_lossy()).expect("the assembly can be read");
    match retarget(bitcode, &assembly, triple, cpu, object) {
        Ok(()) => ExitCode::SUCCESS,
        Err(reason) => {
            eprintln!("{reason}");
            ExitCode::FAILURE
        }
    }
}

fn retarget(
    bitcode: &CStr,
    assembly: &[u8],
    triple: &CStr,
    cpu: &CStr,
    object: &CStr,
) -> Result<(), String> {
    let (mut buffer, mut module, mut target) = (null_mut(), null_mut(), null_mut());
    let triple = triple.as_ptr();
    // SAFETY: each text is a C string or has its length, each handle is used only once LLVM has
    // given it, and nothing is freed.
    unsafe {
        LLVMInitializeX86TargetInfo();
        LLVMInitializeX86Target();
        LLVMInitializeX86TargetMC();
        LLVMInitializeX86AsmPrinter();
        LLVMInitializeX86AsmParser();
        attempt(|error| {
            LLVMCreateMemoryBufferWithContentsOfFile(bitcode.as_ptr(), &mut buffer, error)
        })?;
        attempt(|error| LLVMParseIRInContext(LLVMContextCreate(), buffer, &mut module, error))?;
        attempt(|error| LLVMGetTargetFromTriple(triple, &mut target, error))?;
        let (cpu, features) = (cpu.as_ptr(), FEATURES.as_ptr());
        let machine = LLVMCreateTargetMachine(
            target,
            triple,
            cpu,
            features,
            OPTIMIZED,
            POSITION_INDEPENDENT,
            DEFAULT_CODE_MODEL,
        );

        LLVMSetTarget(module, triple);
        LLVMSetModuleDataLayout(module, LLVMCreateTargetDataLayout(machine));
        LLVMSetModuleInlineAsm2(module, assembly.as_ptr(), assembly.len());
        LLVMStripModuleDebugInfo(module);
        // Without this, each function would be compiled for the processor that rustc had in mind.
        let mut function = LLVMGetFirstFunction(module);
        while !function.is_null() {
            for name in ["target-cpu", "target-features", "probe-stack"] {
                LLVMRemoveStringAttributeAtIndex(
                    function,
                    WHOLE_FUNCTION,
                    name.as_ptr(),
                    name.len() as u32,
                );
            }
            function = LLVMGetNextFunction(function);
        }
        attempt(|error| {
            LLVMTargetMachineEmitToFile(machine, module, object.as_ptr(), OBJECT_FILE, error)
        })
    }
}

/// Makes a call that, when it fails, gives 1 and leaves a message.
fn attempt(call: impl FnOnce(&mut Text) -> i32) -> Result<(), String> {
    let mut error = c"".as_ptr();
    match call(&mut error) {
        0 => Ok(()),
        // SAFETY: it was a C string, and LLVM has replaced it with another.
        _ => Err(unsafe { CStr::from_ptr(error) }.to_string_lossy().into_owned()),
    }
}
