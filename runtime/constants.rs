//! Readers of the constant data that a compiled program hands to the runtime.

use core::ffi::c_char;
use core::ptr::with_exposed_provenance;

use crate::Word;
#[cfg(not(platform = "hosted"))]
use crate::builtins::tiny_strlen as strlen;
#[cfg(platform = "hosted")]
use crate::os::strlen;
use crate::portable::Place;

/// A place in the source, as `src/back/llvm/codegen/failure.rs` lays it out. The words are the
/// addresses of texts, and the function's is 0 at the top level.
#[repr(C)]
pub struct PlaceRecord {
    file: Word,
    function: Word,
    line: u32,
    column: u32,
}

unsafe extern "C" {
    /// A program stores its place here before it reads, and `tiny_fail_at` does so before it goes
    /// on to `tiny_fail`. So those two functions keep the parameters that a course gives them. The
    /// assembly has a weak definition, for the programs that have none.
    pub static mut tiny_place: Option<&'static PlaceRecord>;
}

/// The current source location, if the program has stored one.
pub fn current_place() -> Option<Place<'static>> {
    // SAFETY: only one thread runs at a time.
    unsafe { tiny_place }.map(PlaceRecord::place)
}

impl PlaceRecord {
    #[cold]
    #[inline(never)]
    pub fn place(&self) -> Place<'static> {
        let text = |address| Texts(with_exposed_provenance(address as usize)).text();
        let function = if self.function == 0 { b"" } else { text(self.function) };
        Place { file: text(self.file), line: self.line, column: self.column, function }
    }
}

/// The functions in a table of constructors or destructors, which may be padded with zeros.
///
/// # Safety
/// The words from `start` up to `end` must be such a table.
#[cfg(not(platform = "hosted"))]
pub unsafe fn functions(
    start: *const Word,
    end: *const Word,
) -> impl DoubleEndedIterator<Item = extern "C" fn()> {
    let count = (end.addr() - start.addr()) / size_of::<Word>();
    let table = with_exposed_provenance::<Word>(start.expose_provenance());
    (0..count).filter_map(move |index| {
        // SAFETY: the caller promises that each word is 0 or the address of such a function.
        unsafe {
            let function = with_exposed_provenance::<()>(table.add(index).read() as usize);
            core::mem::transmute::<*const (), Option<extern "C" fn()>>(function)
        }
    })
}

/// A cursor over zero-terminated strings in the program's constant data.
#[derive(Clone, Copy)]
pub struct Texts(*const u8);

impl Texts {
    /// # Safety
    /// The data must be static, and must hold all that will be read from it.
    pub unsafe fn at(start: *const c_char) -> Texts {
        Texts(start.cast())
    }

    pub fn byte(&mut self) -> u8 {
        // SAFETY: the caller of `at` promised this byte.
        let byte = unsafe { self.0.read() };
        self.0 = self.0.wrapping_add(1);
        byte
    }

    #[inline(never)]
    pub fn text(&mut self) -> &'static [u8] {
        // SAFETY: the caller of `at` promised this text and its zero byte.
        let text = unsafe { core::slice::from_raw_parts(self.0, strlen(self.0) as _) };
        self.0 = self.0.wrapping_add(text.len() + 1);
        text
    }

    /// Reads a string of decimal digits.
    #[inline(never)]
    pub fn number(&mut self) -> u32 {
        self.text().iter().fold(0, |number, digit| number * 10 + u32::from(digit - b'0'))
    }
}
