//! The real clock, and what waiting for the input does to the time limit.

use super::{flags::Task, output::say, signals};
use crate::planner::{Clock, Limit};
use std::time::{Duration, Instant};

/// A shorter wait is no more than a busy machine may take to start a process.
const NOTABLE_WAIT: Duration = Duration::from_millis(100);

/// The time since it was started, and the signals.
pub struct Stopwatch(Instant);

impl Stopwatch {
    pub fn start(task: &Task, mut since: Instant) -> Self {
        let limit = task.settings.limit;
        if let Some(warning) = allow_for_wait(limit, &mut since, Instant::now(), task.is_typed()) {
            say(warning);
        }
        signals::catch();
        Self(since)
    }
}

impl Clock for Stopwatch {
    fn elapsed(&self) -> Duration {
        self.0.elapsed()
    }

    fn is_stop_requested(&self) -> bool {
        signals::exit_code().is_some()
    }
}

/// Restarts the clock for a person, and for an input that has missed the limit anyway. Otherwise
/// somebody may be timing us, so the deadline stands. Returns a warning if that costs much.
fn allow_for_wait(
    limit: Limit,
    since: &mut Instant,
    now: Instant,
    is_typed: bool,
) -> Option<String> {
    let Limit::Time(length) = limit else { return None };
    let waited = now - *since;
    if is_typed || waited >= length {
        *since = now;
        return None;
    }
    (waited >= NOTABLE_WAIT.max(length / 5)).then(|| {
        let (waited, left) = (waited.as_millis(), (length - waited).as_millis());
        format!("the input took {waited} ms to arrive, which leaves {left} ms to solve it")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_real_clock_counts_from_its_start() {
        let second = Duration::from_secs(1);
        assert!(Stopwatch(Instant::now() - second).elapsed() >= second);
    }

    #[test]
    fn only_a_typed_or_overdue_input_restarts_the_clock() {
        let start = Instant::now();
        let after = |milliseconds, is_typed| {
            let limit = Limit::Time(Duration::from_secs(2));
            let mut since = start;
            let now = start + Duration::from_millis(milliseconds);
            let warning = allow_for_wait(limit, &mut since, now, is_typed);
            (since == now, warning)
        };
        let warning = "the input took 1500 ms to arrive, which leaves 500 ms to solve it";
        assert_eq!(after(50, false), (false, None));
        assert_eq!(after(1500, false), (false, Some(warning.into())));
        assert_eq!(after(1500, true), (true, None));
        assert_eq!(after(2500, false), (true, None));
    }
}
