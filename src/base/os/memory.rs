//! How much memory this process may have.

/// Gives the least of the machine's memory and of the caps that `ulimit` sets.
#[cfg(unix)]
pub fn limit() -> usize {
    use rustix::process::{Resource, getrlimit};

    // SAFETY: `sysconf` takes no pointers.
    let pages = unsafe { libc::sysconf(libc::_SC_PHYS_PAGES) } as u64;
    let installed = pages.saturating_mul(rustix::param::page_size() as u64);
    let caps = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    let least = caps.into_iter().flatten().fold(installed, u64::min);
    usize::try_from(least).unwrap_or(usize::MAX)
}

/// Windows has no caps of this kind, so this is the memory of an ordinary laptop.
#[cfg(not(unix))]
pub fn limit() -> usize {
    usize::try_from(8u64 << 30).unwrap_or(usize::MAX)
}
