//! Deferred signals: Ctrl-C only sets a flag, so that the prompt can stop a running expression, and
//! temporary files can be removed before the process ends.

use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

/// The number of the pending signal, or 0.
static PENDING: AtomicI32 = AtomicI32::new(0);

/// Defers signals while it lives. Dropping it raises a signal that is still pending.
pub struct Deferral(system::Handlers);

impl Deferral {
    pub fn of_ctrl_c() -> Deferral {
        Deferral(system::Handlers::install(system::CTRL_C))
    }

    /// Defers every signal that asks a program to end.
    pub fn of_termination() -> Deferral {
        Deferral(system::Handlers::install(system::TERMINATION))
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        self.0.remove();
        if let signal @ 1.. = PENDING.swap(0, Relaxed) {
            system::raise(signal);
        }
    }
}

/// Interpreters poll this in every loop.
#[inline]
pub fn is_pending() -> bool {
    PENDING.load(Relaxed) != 0
}

/// Marks the pending signal as handled.
pub fn dismiss() {
    PENDING.store(0, Relaxed);
}

#[cfg(unix)]
mod system {
    use super::{PENDING, Relaxed};

    pub const CTRL_C: &[i32] = &[libc::SIGINT];
    pub const TERMINATION: &[i32] = &[libc::SIGINT, libc::SIGTERM, libc::SIGHUP];

    /// Each signal, with the action that it had before.
    pub struct Handlers(Vec<(i32, libc::sigaction)>);

    impl Handlers {
        pub fn install(signals: &[i32]) -> Handlers {
            extern "C" fn note(signal: i32) {
                PENDING.store(signal, Relaxed);
            }
            // SAFETY: all zeros is a valid `sigaction`. It has no `SA_RESTART`, so the signal also
            // ends a wait for input.
            let blank: libc::sigaction = unsafe { std::mem::zeroed() };
            let mut noting = blank;
            noting.sa_sigaction = note as *const () as usize;
            let install = |&signal| {
                let mut previous = blank;
                // SAFETY: the pointers are valid, and the handler only stores to an atomic.
                unsafe {
                    libc::sigaction(signal, std::ptr::null(), &mut previous);
                    if previous.sa_sigaction != libc::SIG_IGN {
                        libc::sigaction(signal, &noting, std::ptr::null_mut());
                    }
                }
                (signal, previous)
            };
            Handlers(signals.iter().map(install).collect())
        }

        pub fn remove(&self) {
            for (signal, previous) in &self.0 {
                // SAFETY: this puts back an action that the system gave us.
                unsafe { libc::sigaction(*signal, previous, std::ptr::null_mut()) };
            }
        }
    }

    pub fn raise(signal: i32) {
        // SAFETY: `raise` takes no pointers.
        unsafe { libc::raise(signal) };
    }
}

#[cfg(windows)]
mod system {
    use windows_sys::Win32::System::Console::{CTRL_C_EVENT, SetConsoleCtrlHandler};

    use super::{PENDING, Relaxed};

    /// Ctrl-C is the only request to end that Windows lets a program defer.
    pub struct CtrlC;
    pub const CTRL_C: CtrlC = CtrlC;
    pub const TERMINATION: CtrlC = CtrlC;

    pub struct Handlers;

    extern "system" fn note(event: u32) -> i32 {
        PENDING.fetch_or((event == CTRL_C_EVENT).into(), Relaxed);
        (event == CTRL_C_EVENT).into()
    }

    impl Handlers {
        pub fn install(_: CtrlC) -> Handlers {
            // SAFETY: the handler only stores to an atomic.
            unsafe { SetConsoleCtrlHandler(Some(note), 1) };
            Handlers
        }

        pub fn remove(&self) {
            // SAFETY: this removes the handler that `install` added.
            unsafe { SetConsoleCtrlHandler(Some(note), 0) };
        }
    }

    pub fn raise(_signal: i32) {
        const ENDED_BY_CTRL_C: u32 = 0xC000_013A;
        crate::base::os::process::exit_at_once(ENDED_BY_CTRL_C as i32);
    }
}
