//! Ctrl-C and SIGTERM, as requests to stop. The standard library has no way to catch them, but on
//! every system it links a C library that has `signal`.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

// These four are the same on Linux, macOS, the BSDs and Windows.
const SIGINT: c_int = 2;
const SIGTERM: c_int = 15;
const DEFAULT_ACTION: usize = 0;
const IGNORE: usize = 1;

/// The first signal that came, or 0. A handler can reach nothing but a global.
static CAUGHT: AtomicI32 = AtomicI32::new(0);

unsafe extern "C" {
    fn signal(number: c_int, action: usize) -> usize;
}

/// Until this is called, both end the process at once.
pub fn catch() {
    for number in [SIGINT, SIGTERM] {
        // SAFETY: the handler has the type that `signal` expects, and lives as long as the program.
        // It may interrupt any code, so it only stores to a lock-free atomic and calls `signal`,
        // both of which POSIX allows there.
        unsafe {
            // A shell has its background jobs ignore Ctrl-C, and that must hold.
            if signal(number, on_signal as extern "C" fn(c_int) as usize) == IGNORE {
                signal(number, IGNORE);
            }
        }
    }
}

/// A Ctrl-C after this ends the process. A SIGTERM does not, since `timeout` sends it twice.
extern "C" fn on_signal(number: c_int) {
    let _ = CAUGHT.compare_exchange(0, number, Relaxed, Relaxed);
    // SAFETY: the default action runs none of our code.
    unsafe { signal(SIGINT, DEFAULT_ACTION) };
}

/// What a shell reports for the signal that has come, if any has.
pub fn exit_code() -> Option<u8> {
    Some(CAUGHT.load(Relaxed)).filter(|&number| number != 0).map(|number| 128 + number as u8)
}
