//! The real clock that the planner is handed, and the rule for when that clock starts. Requests to
//! stop come from [`signals`], and reach the planner through the same [`Clock`].

use super::{flags::Task, output::say, signals};
use crate::planner::{Clock, Limit};
use std::time::{Duration, Instant};

/// The shortest wait for the input that can earn a warning. A busy machine may take this long just
/// to start a process.
const NOTABLE_WAIT: Duration = Duration::from_millis(100);

/// The [`Clock`] of a real run. It holds the moment from which the time limit counts.
pub struct Stopwatch(Instant);

impl Stopwatch {
    /// Makes the clock once the input is read, and begins to catch signals. The time counts from
    /// `since`, the start of the process, unless [`allow_for_wait`] moves that.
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

/// Decides whether the wait for the input, from `since` to `now`, counts toward the time limit.
///
/// If a person typed the input, or the limit has passed anyway, `since` moves up to `now`.
/// Otherwise a judge may be timing the process, so the wait counts. Returns a warning if such a
/// wait took at least a fifth of the limit, and at least [`NOTABLE_WAIT`].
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
