//! Putting off Ctrl-C, to stop a running expression or to remove temporary files first.

use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

/// The signal that came and has not been dealt with, or 0.
static PENDING: AtomicI32 = AtomicI32::new(0);

/// Notes signals while it lives. When dropped, it lets a noted signal take its usual effect.
pub struct Deferral {
    previous: Vec<(libc::c_int, libc::sigaction)>,
}

impl Deferral {
    pub fn of_ctrl_c() -> Deferral {
        Deferral::of(&[libc::SIGINT])
    }

    /// Defers every signal that asks a program to end.
    pub fn of_termination() -> Deferral {
        Deferral::of(&[libc::SIGINT, libc::SIGTERM, libc::SIGHUP])
    }

    fn of(signals: &[libc::c_int]) -> Deferral {
        extern "C" fn note(signal: libc::c_int) {
            PENDING.store(signal, Relaxed);
        }
        // SAFETY: all zeros is a valid `sigaction`. Having no `SA_RESTART`, it cuts waits short.
        let blank: libc::sigaction = unsafe { std::mem::zeroed() };
        let noting = libc::sigaction { sa_sigaction: note as *const () as usize, ..blank };
        let mut previous = Vec::new();
        for &signal in signals {
            let mut old = blank;
            // SAFETY: the pointers are valid, and the handler only stores to an atomic.
            unsafe {
                libc::sigaction(signal, std::ptr::null(), &mut old);
                if old.sa_sigaction != libc::SIG_IGN {
                    libc::sigaction(signal, &noting, std::ptr::null_mut());
                }
            }
            previous.push((signal, old));
        }
        Deferral { previous }
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        for (signal, action) in &self.previous {
            // SAFETY: this puts back an action that the system gave us.
            unsafe { libc::sigaction(*signal, action, std::ptr::null_mut()) };
        }
        if let signal @ 1.. = PENDING.swap(0, Relaxed) {
            // SAFETY: `raise` takes no pointers.
            unsafe { libc::raise(signal) };
        }
    }
}

#[inline]
pub fn is_pending() -> bool {
    PENDING.load(Relaxed) != 0
}

/// Marks a pending signal as dealt with, and says whether there was one.
pub fn dismiss() -> bool {
    PENDING.swap(0, Relaxed) != 0
}
