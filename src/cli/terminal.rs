//! What the standard library cannot tell of the terminal on stderr.

#![allow(unsafe_code)]

/// For a terminal that does not tell.
const USUAL_COLUMNS: usize = 80;

/// `None` while another job has the terminal.
#[cfg(unix)]
pub fn columns() -> Option<usize> {
    use std::ffi::{c_int, c_ulong};
    const STDERR: c_int = 2;
    const TIOCGWINSZ: c_ulong = if cfg!(target_os = "linux") { 0x5413 } else { 0x4008_7468 };
    unsafe extern "C" {
        fn ioctl(file: c_int, request: c_ulong, ...) -> c_int;
        safe fn tcgetpgrp(file: c_int) -> c_int;
        safe fn getpgrp() -> c_int;
    }
    let mut size = [0_u16; 4];
    let owner = tcgetpgrp(STDERR);
    // SAFETY: this request writes four shorts: rows, columns, and the same in pixels.
    unsafe { ioctl(STDERR, TIOCGWINSZ, size.as_mut_ptr()) };
    let columns = if size[1] > 0 { size[1].into() } else { USUAL_COLUMNS };
    // A terminal that does not control this process has no owner that we can see.
    (owner < 0 || owner == getpgrp()).then_some(columns)
}

#[cfg(not(unix))]
pub fn columns() -> Option<usize> {
    Some(USUAL_COLUMNS)
}
