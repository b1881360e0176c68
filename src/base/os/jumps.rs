//! The jumps that stand in for LLVM's functions. `src/bin/tinyc/llvm_jumps.rs` explains and lists them.

#[doc(hidden)]
#[macro_export]
macro_rules! jumps {
    ($($name:ident)*) => {
        use std::ffi::c_void;
        use std::sync::atomic::AtomicPtr;

        /// The name of each function, and the address that its stand-in jumps to.
        pub static TABLE: &[(&str, &AtomicPtr<c_void>)] =
            &[$((stringify!($name), &$name::ADDRESS)),*];

        $(#[allow(non_snake_case)]
        mod $name {
            use super::{AtomicPtr, c_void};

            pub static ADDRESS: AtomicPtr<c_void> = AtomicPtr::new(std::ptr::null_mut());

            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            #[unsafe(naked)]
            #[unsafe(no_mangle)]
            unsafe extern "C" fn $name() {
                std::arch::naked_asm!($crate::jump!(), address = sym ADDRESS)
            }

            /// No LLVM is loaded on other processors, so this only satisfies the linker.
            #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
            #[unsafe(no_mangle)]
            extern "C" fn $name() {
                unreachable!()
            }
        })*
    };
}

/// The instructions of a jump. On ARM, `x16` is the register that is set aside for such jumps.
#[doc(hidden)]
#[macro_export]
macro_rules! jump {
    () => {
        cfg_select! {
            target_arch = "x86_64" => "jmp qword ptr [rip + {address}]",
            target_vendor = "apple" =>
                "adrp x16, {address}@PAGE \n ldr x16, [x16, {address}@PAGEOFF] \n br x16",
            _ => "adrp x16, {address} \n ldr x16, [x16, :lo12:{address}] \n br x16",
        }
    };
}
