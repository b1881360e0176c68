//! Holds the hosted runtime's own copy of C's constants and structures to the `libc` crate. A
//! difference stops the build.

#[allow(dead_code, reason = "only the runtime calls the functions")]
#[path = "../../../runtime/os/posix/abi.rs"]
mod abi;

use std::mem::offset_of;

macro_rules! constants {
    ($($name:ident)*) => { $(const _: () = assert!(abi::$name as i64 == libc::$name as i64);)* };
}

macro_rules! fields {
    ($ours:ident, $theirs:ident: $($field:ident)*) => {
        $(const _: () = assert!(offset_of!(abi::$ours, $field) == offset_of!(libc::$theirs, $field));)*
    };
}

macro_rules! sizes {
    ($($ours:ident $theirs:ident,)*) => {
        $(const _: () = assert!(size_of::<abi::$ours>() == size_of::<libc::$theirs>());)*
    };
}

constants! {
    EINTR EAGAIN ENOSPC EPIPE POLLIN POLLOUT PROT_NONE PROT_READ PROT_WRITE MAP_PRIVATE MAP_ANON
    MAP_NORESERVE RLIMIT_STACK _SC_PAGESIZE _SC_PHYS_PAGES SIGILL SIGTRAP SIGBUS SIGFPE SIGSEGV
    SIGPIPE SIGXFSZ SIG_IGN SA_SIGINFO SA_ONSTACK
}
sizes! { PollCount nfds_t, Poll pollfd, Limit rlimit, SignalAction sigaction, SignalStack stack_t, }
fields!(Poll, pollfd: fd events revents);
fields!(Limit, rlimit: rlim_cur rlim_max);
fields!(SignalAction, sigaction: sa_sigaction sa_mask sa_flags);
fields!(SignalStack, stack_t: ss_sp ss_flags ss_size);
fields!(SignalInfo, siginfo_t: si_signo si_errno si_code);
#[cfg(target_os = "macos")]
fields!(SignalInfo, siginfo_t: si_addr);

/// On Linux the address is in a union, which only a function reads.
#[test]
fn the_address_of_a_fault_is_where_libc_finds_it() {
    // SAFETY: any bytes are a valid `siginfo_t`, and ours is the shorter.
    unsafe {
        let mut info: libc::siginfo_t = std::mem::zeroed();
        (*(&raw mut info).cast::<abi::SignalInfo>()).si_addr = 1234;
        assert_eq!(info.si_addr().addr(), 1234);
    }
}
