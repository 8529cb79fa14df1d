//! Asks the terminal on stderr for its width, and whether this process is in its foreground.
//! `progress` needs both. The standard library tells neither, so this module calls the C library,
//! which needs `unsafe`.

#![allow(unsafe_code)]

/// The width that is assumed for a terminal which does not tell its own.
const USUAL_COLUMNS: usize = 80;

/// Returns the terminal's width, or `None` while another job is in its foreground. A background job
/// that wrote to the terminal would garble the other job's text, or be suspended.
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

/// Returns the usual width, since only Unix terminals are asked for theirs.
#[cfg(not(unix))]
pub fn columns() -> Option<usize> {
    Some(USUAL_COLUMNS)
}
