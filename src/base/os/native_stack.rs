//! Room for deep recursion. Stages recurse over trees, and trees may nest 10,000 deep.

/// Enough for any stage of the compiler, LLVM included, on the deepest tree allowed.
pub const FOR_TREES: usize = 256 << 20;

/// Runs `work` on a stack of about `bytes`. Only the part that gets used costs memory.
pub fn with_room<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    stacker::grow(affordable(bytes), work)
}

/// Runs `work`, on more stack if little is left. It is for recursion that no tree's depth bounds.
pub fn growing<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 16 << 20, work)
}

/// `bytes`, or less if that would crowd out the heap.
pub fn affordable(bytes: usize) -> usize {
    // SAFETY: `sysconf` takes no pointers.
    let memory = unsafe { libc::sysconf(libc::_SC_PHYS_PAGES) * libc::sysconf(libc::_SC_PAGESIZE) };
    let caps = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: `limit` is a valid place for the answer.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur
    });
    caps.into_iter().chain([memory as u64]).fold(bytes, |bytes, cap| bytes.min(cap as usize / 4))
}
