//! Notices when `bench` is interrupted, and when it has been suspended.

use anyhow::{Context, Result};
#[cfg(unix)]
use nix::sys::signal::{SigHandler::SigIgn, SigSet, Signal, signal};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Keeps signals from killing the bench before it has reported its finished cases. From now on,
/// Ctrl-C or a request to terminate ends the running commands. Call this before any thread is
/// started, so that all threads inherit the block on SIGCONT that [`pauses`] needs.
pub fn catch() -> Result<()> {
    #[cfg(unix)]
    SigSet::from(Signal::SIGCONT).thread_block()?;
    // `nohup` and a shell's background jobs rely on signals staying ignored, but `ctrlc` catches all.
    #[cfg(unix)]
    let ignored = [Signal::SIGHUP, Signal::SIGINT, Signal::SIGTERM].map(|it| (it, ignore(it)));
    ctrlc::set_handler(|| IS_INTERRUPTED.store(true, Relaxed)).context("cannot catch Ctrl-C")?;
    #[cfg(unix)]
    for (number, _) in ignored.into_iter().filter(|&(_, was_ignored)| was_ignored) {
        ignore(number);
    }
    Ok(())
}

/// Ignores a signal from now on, and tells whether it was ignored already.
#[cfg(unix)]
#[allow(unsafe_code)]
fn ignore(number: Signal) -> bool {
    // SAFETY: to ignore a signal runs none of our code, and the earlier handler is never called.
    matches!(unsafe { signal(number, SigIgn) }, Ok(SigIgn))
}

/// Tells whether Ctrl-C has been pressed, or another signal has asked the bench to end.
pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Relaxed)
}

/// Returns a number that has grown if the bench was suspended since an earlier call, as by Ctrl-Z.
///
/// Every pause ends with SIGCONT. That signal is blocked, so it stays pending until this function
/// takes it. A signal handler would not do, because it may run only after a case has been judged.
#[cfg(unix)]
#[allow(unsafe_code)]
pub fn pauses() -> usize {
    use nix::libc::{SIGCONT, sigismember, sigpending};
    static COUNT: std::sync::Mutex<usize> = std::sync::Mutex::new(0);
    let mut count = COUNT.lock().unwrap();
    let mut pending = *SigSet::empty().as_ref();
    // SAFETY: both calls get a pointer to a valid set of signals.
    if unsafe { sigpending(&mut pending) == 0 && sigismember(&pending, SIGCONT) == 1 } {
        *count += usize::from(SigSet::from(Signal::SIGCONT).wait().is_ok());
    }
    *count
}

#[cfg(not(unix))]
pub fn pauses() -> usize {
    0
}
