//! Turns Ctrl-C, SIGTERM and a closed terminal into a request to stop the search. `clock` passes
//! the request on to the planner, and `report` makes the exit code from it.
//!
//! The standard library cannot catch signals, but on every system it links a C library that has
//! `signal`. Calling that is why this module needs `unsafe`.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

/// SIGHUP, SIGINT and SIGTERM. These numbers are the same on every system that has them.
const SIGNALS: &[c_int] = if cfg!(unix) { &[1, 2, 15] } else { &[2, 15] };
/// C's `SIG_DFL`, under which each of these signals ends the process.
const DEFAULT_ACTION: usize = 0;
/// C's `SIG_IGN`.
const IGNORE: usize = 1;
/// Signals that come within this time of the first count as the same request, since `timeout` and
/// shells pass a signal on. A later signal ends the process at once.
const SAME_REQUEST_MILLISECONDS: u64 = 500;

/// The moment at which [`catch`] was called. This is a global because a handler can reach nothing
/// else.
static CATCHING_SINCE: OnceLock<Instant> = OnceLock::new();
/// The first signal, as `milliseconds << 8 | number` with the milliseconds counted from
/// [`CATCHING_SINCE`], or 0 if none has come. One atomic holds both, so that a handler sets them
/// together.
static FIRST_SIGNAL: AtomicU64 = AtomicU64::new(0);

// A handler may interrupt any code, so it uses only what POSIX allows there: these two functions,
// the clock, and lock-free atomics.
unsafe extern "C" {
    fn signal(number: c_int, action: usize) -> usize;
    safe fn raise(number: c_int) -> c_int;
}

/// Begins to catch the signals. Until this is called, each of them ends the process at once.
pub fn catch() {
    CATCHING_SINCE.get_or_init(Instant::now);
    for &number in SIGNALS {
        // `nohup` and a shell's background jobs ignore some signals, which must stay ignored.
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

/// Sets what a signal does, and returns the signal's previous action.
fn set_action(number: c_int, action: usize) -> usize {
    // SAFETY: every action here is one of the two constants, or a handler of the expected type.
    unsafe { signal(number, action) }
}

/// Returns 128 + the number of the first signal, as a shell would report it, or `None` if no signal
/// has come.
pub fn exit_code() -> Option<u8> {
    Some(FIRST_SIGNAL.load(Relaxed) as u8).filter(|&number| number != 0).map(|number| 128 + number)
}
