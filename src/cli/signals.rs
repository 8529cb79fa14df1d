//! Ctrl-C, SIGTERM and a closed terminal, as requests to stop. The standard library has no way to
//! catch them, but on every system it links a C library that has `signal`.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

/// SIGHUP, SIGINT and SIGTERM. These numbers are the same on every system that has them.
const SIGNALS: &[c_int] = if cfg!(unix) { &[1, 2, 15] } else { &[2, 15] };
const DEFAULT_ACTION: usize = 0;
const IGNORE: usize = 1;
/// `timeout` and shells pass a signal on, so one request may arrive several times.
const SAME_REQUEST_MILLISECONDS: u64 = 500;

// A handler can reach nothing but globals.
static CATCHING_SINCE: OnceLock<Instant> = OnceLock::new();
/// 0, or else the first signal in the low byte, and above that the milliseconds until it came.
static FIRST_SIGNAL: AtomicU64 = AtomicU64::new(0);

// A handler may interrupt any code. POSIX allows these two there, the clock, and lock-free atomics.
unsafe extern "C" {
    fn signal(number: c_int, action: usize) -> usize;
    safe fn raise(number: c_int) -> c_int;
}

/// Until this is called, each ends the process at once.
pub fn catch() {
    CATCHING_SINCE.get_or_init(Instant::now);
    for &number in SIGNALS {
        // `nohup` and a shell's background jobs ignore some, and that must hold.
        if set_action(number, IGNORE) != IGNORE {
            set_action(number, on_signal as extern "C" fn(c_int) as usize);
        }
    }
}

extern "C" fn on_signal(number: c_int) {
    let now = CATCHING_SINCE.get().map_or(0, |since| since.elapsed().as_millis() as u64);
    let earlier = FIRST_SIGNAL.compare_exchange(0, now << 8 | number as u64, Relaxed, Relaxed);
    if earlier.is_err_and(|first| now > (first >> 8) + SAME_REQUEST_MILLISECONDS) {
        set_action(number, DEFAULT_ACTION);
        raise(number);
    } else {
        // Windows forgets a handler once it has run.
        set_action(number, on_signal as extern "C" fn(c_int) as usize);
    }
}

fn set_action(number: c_int, action: usize) -> usize {
    // SAFETY: every action here is one of the two constants, or a handler of the expected type.
    unsafe { signal(number, action) }
}

/// What a shell reports for the signal that has come, if any has.
pub fn exit_code() -> Option<u8> {
    Some(FIRST_SIGNAL.load(Relaxed) as u8).filter(|&number| number != 0).map(|number| 128 + number)
}
