//! Notices when `bench` is interrupted.

use anyhow::{Context, Result};
#[cfg(unix)]
use nix::sys::signal::{SigHandler::SigIgn, Signal, signal};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Keeps signals from killing the bench before it has reported its finished cases. From now on,
/// Ctrl-C or a request to terminate ends the running commands.
pub fn catch() -> Result<()> {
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
