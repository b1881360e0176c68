//! Making an object for any x86 target from the runtime's x86-64 bitcode.
//!
//! This loads the few functions of LLVM that it needs, since a build script cannot choose the
//! libraries that it is linked with.

use std::ffi::{CStr, CString, c_char, c_void};
use std::path::Path;
use std::ptr::null_mut;

use crate::llvm_search;
use crate::runtime::Platform;
use crate::tools::Result;

type Handle = *mut c_void;
type Text = *const c_char;

/// Without these, the runtime suits even a processor that has no floating point.
const FEATURES: &CStr = c"-mmx,-x87";
/// With these left on a function, it would be compiled for the processor that rustc had in mind.
const HOST_ATTRIBUTES: [&str; 3] = ["target-cpu", "target-features", "probe-stack"];

// Values of LLVM's enumerations.
const OPTIMIZED: i32 = 2;
const POSITION_INDEPENDENT: i32 = 2;
const STATIC: i32 = 1;
const DEFAULT_CODE_MODEL: i32 = 0;
const OBJECT_FILE: i32 = 1;
const WHOLE_FUNCTION: u32 = u32::MAX;

macro_rules! functions {
    ($(fn $name:ident($($parameter:ty),*) $(-> $result:ty)?;)*) => {
        #[allow(non_snake_case)]
        pub struct Llvm {
            $($name: unsafe extern "C" fn($($parameter),*) $(-> $result)?,)*
        }

        impl Llvm {
            pub fn open(path: &Path) -> Result<Llvm> {
                let library = Box::leak(Box::new(llvm_search::open(path)?));
                let lacks = |name| format!("`{}` lacks `{name}`", path.display());
                // SAFETY: the signatures are those of LLVM's headers, and the library stays loaded.
                Ok(unsafe { Llvm { $(
                    $name: *library.get(stringify!($name)).map_err(|_| lacks(stringify!($name)))?,
                )* } })
            }
        }
    };
}

functions! {
    fn LLVMInitializeX86TargetInfo();
    fn LLVMInitializeX86Target();
    fn LLVMInitializeX86TargetMC();
    fn LLVMInitializeX86AsmPrinter();
    fn LLVMInitializeX86AsmParser();
    fn LLVMContextCreate() -> Handle;
    fn LLVMCreateMemoryBufferWithContentsOfFile(Text, &mut Handle, &mut Text) -> i32;
    fn LLVMParseIRInContext2(Handle, Handle, &mut Handle, &mut Text) -> i32;
    fn LLVMGetTargetFromTriple(Text, &mut Handle, &mut Text) -> i32;
    fn LLVMCreateTargetMachine(Handle, Text, Text, Text, i32, i32, i32) -> Handle;
    fn LLVMCreateTargetDataLayout(Handle) -> Handle;
    fn LLVMSetTarget(Handle, Text);
    fn LLVMSetModuleDataLayout(Handle, Handle);
    fn LLVMSetModuleInlineAsm2(Handle, *const u8, usize);
    fn LLVMStripModuleDebugInfo(Handle) -> i32;
    fn LLVMGetFirstFunction(Handle) -> Handle;
    fn LLVMGetNextFunction(Handle) -> Handle;
    fn LLVMRemoveStringAttributeAtIndex(Handle, u32, *const u8, u32);
    fn LLVMTargetMachineEmitToFile(Handle, Handle, Text, i32, &mut Text) -> i32;
}

impl Llvm {
    /// Writes `object`, which holds both `bitcode` and `assembly` for the platform.
    pub fn retarget(
        &self,
        bitcode: &Path,
        assembly: &[u8],
        platform: &Platform,
        object: &Path,
    ) -> Result<()> {
        let (triple, object) = (c_string(platform.triple), c_string(object));
        let machine = self.machine(&triple, &c_string(platform.cpu))?;
        let module = self.read(&c_string(bitcode))?;
        // SAFETY: both handles are alive, and each text is a C string or comes with its length.
        unsafe {
            (self.LLVMSetTarget)(module, triple.as_ptr());
            (self.LLVMSetModuleDataLayout)(module, (self.LLVMCreateTargetDataLayout)(machine));
            (self.LLVMSetModuleInlineAsm2)(module, assembly.as_ptr(), assembly.len());
            (self.LLVMStripModuleDebugInfo)(module);
            let mut function = (self.LLVMGetFirstFunction)(module);
            while !function.is_null() {
                for name in HOST_ATTRIBUTES {
                    let remove = self.LLVMRemoveStringAttributeAtIndex;
                    remove(function, WHOLE_FUNCTION, name.as_ptr(), name.len() as u32);
                }
                function = (self.LLVMGetNextFunction)(function);
            }
            let emit = self.LLVMTargetMachineEmitToFile;
            attempt(|error| emit(machine, module, object.as_ptr(), OBJECT_FILE, error))
        }
    }

    fn machine(&self, triple: &CStr, cpu: &CStr) -> Result<Handle> {
        // On 32 bits, position-independent code would cost each function a register and a call.
        let is_32_bit = !triple.to_bytes().starts_with(b"x86_64");
        let relocation = if is_32_bit { STATIC } else { POSITION_INDEPENDENT };
        let mut target = null_mut();
        // SAFETY: the texts are C strings, and `target` is used only once LLVM has given it.
        unsafe {
            (self.LLVMInitializeX86TargetInfo)();
            (self.LLVMInitializeX86Target)();
            (self.LLVMInitializeX86TargetMC)();
            (self.LLVMInitializeX86AsmPrinter)();
            (self.LLVMInitializeX86AsmParser)();
            attempt(|error| (self.LLVMGetTargetFromTriple)(triple.as_ptr(), &mut target, error))?;
            Ok((self.LLVMCreateTargetMachine)(
                target,
                triple.as_ptr(),
                cpu.as_ptr(),
                FEATURES.as_ptr(),
                OPTIMIZED,
                relocation,
                DEFAULT_CODE_MODEL,
            ))
        }
    }

    fn read(&self, bitcode: &CStr) -> Result<Handle> {
        let (mut buffer, mut module) = (null_mut(), null_mut());
        // SAFETY: the path is a C string, and `buffer` is used only once LLVM has given it.
        unsafe {
            let open = self.LLVMCreateMemoryBufferWithContentsOfFile;
            attempt(|error| open(bitcode.as_ptr(), &mut buffer, error))?;
            let context = (self.LLVMContextCreate)();
            attempt(|error| (self.LLVMParseIRInContext2)(context, buffer, &mut module, error))?;
        }
        Ok(module)
    }
}

/// Makes a call that, when it fails, gives 1 and leaves a message.
fn attempt(call: impl FnOnce(&mut Text) -> i32) -> Result<()> {
    let mut error = c"".as_ptr();
    match call(&mut error) {
        0 => Ok(()),
        // SAFETY: it was a C string, and LLVM has replaced it with another.
        _ => Err(unsafe { CStr::from_ptr(error) }.to_string_lossy().into_owned()),
    }
}

fn c_string(text: impl AsRef<std::ffi::OsStr>) -> CString {
    CString::new(text.as_ref().as_encoded_bytes()).expect("no name holds a zero byte")
}
