//! The versions of LLVM.

use std::fmt;
use std::ops::RangeInclusive;

/// tinyc is tested with these major versions.
pub const TESTED: RangeInclusive<u32> = 22..=23;

#[derive(Clone, Copy, Debug)]
pub struct Version([u32; 3]);

pub type GetVersion = unsafe extern "C" fn(*mut u32, *mut u32, *mut u32);

impl Version {
    pub fn major(self) -> u32 {
        self.0[0]
    }

    pub fn is_tested(self) -> bool {
        TESTED.contains(&self.major())
    }
}

impl From<GetVersion> for Version {
    fn from(get_version: GetVersion) -> Version {
        let [mut major, mut minor, mut patch] = [0; 3];
        // SAFETY: the function only stores a number through each pointer.
        unsafe { get_version(&mut major, &mut minor, &mut patch) };
        Version([major, minor, patch])
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Version([major, minor, patch]) = self;
        write!(f, "{major}.{minor}.{patch}")
    }
}
