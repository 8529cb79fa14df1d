//! When to stop: by the clock, or by the count of iterations.

use std::time::{Duration, Instant};

/// Roughly what the vector back ends manage.
const ITERATIONS_PER_SECOND: f64 = 100_000.0;
const GRACE: Duration = Duration::from_millis(30);

#[derive(Clone, Copy, Debug)]
pub enum Limit {
    Time {
        since: Instant,
        length: Duration,
    },
    /// An iteration routes one robot, or takes about as long. The clock plays no part.
    Iterations(u64),
}

impl Limit {
    /// For work that is not counted in iterations.
    pub fn is_overdue(self) -> bool {
        matches!(self, Self::Time { since, length } if since.elapsed() >= length)
    }

    /// This limit, or a later one that leaves a moment from now. The input may come late, or the
    /// process may stall, and then a late answer beats none, or one ten times as long.
    pub fn with_grace(self) -> Self {
        match self {
            Self::Time { since, length } => {
                Self::Time { since, length: length.max(since.elapsed() + GRACE) }
            }
            Self::Iterations(_) => self,
        }
    }

    /// The share that is spent: 1 or more at the end.
    fn progress(self, iterations: u64) -> f64 {
        match self {
            Self::Time { since, length } => since.elapsed().div_duration_f64(length),
            Self::Iterations(0) => 1.0,
            Self::Iterations(most) => iterations as f64 / most as f64,
        }
    }

    pub fn estimated_seconds(self) -> f64 {
        match self {
            Self::Time { length, .. } => length.as_secs_f64(),
            Self::Iterations(most) => most as f64 / ITERATIONS_PER_SECOND,
        }
    }
}

/// The work done so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub iterations: u64,
    /// The iterations that the anneals' sweeps made, and the time that they took.
    pub reroutes: u64,
    pub sweep_time: Duration,
}

/// A limit, and how much of it is spent.
pub struct Budget {
    limit: Limit,
    effort: Effort,
}

impl Budget {
    pub fn new(limit: Limit) -> Self {
        Self { limit, effort: Effort::default() }
    }

    pub fn limit(&self) -> Limit {
        self.limit
    }

    pub fn effort(&self) -> Effort {
        self.effort
    }

    pub fn spend(&mut self, iterations: u64) {
        self.effort.iterations += iterations;
    }

    pub fn spend_on_sweep(&mut self, reroutes: u64, time: Duration) {
        self.spend(reroutes);
        self.effort.reroutes += reroutes;
        self.effort.sweep_time += time;
    }

    /// The share of the limit that is spent. Phases name their ends on this scale.
    pub fn progress(&self) -> f64 {
        self.limit.progress(self.effort.iterations).min(1.0)
    }

    pub fn part_way_to(&self, until: f64, share: f64) -> f64 {
        until - (until - self.progress()) * (1.0 - share)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grace_counts_from_now_and_never_shortens_a_limit() {
        let (second, hour) = (Duration::from_secs(1), Duration::from_secs(3600));
        let since = Instant::now() - second;
        let graced = |length| Limit::Time { since, length }.with_grace().estimated_seconds();
        assert!(graced(Duration::ZERO) >= (second + GRACE).as_secs_f64());
        assert_eq!(graced(hour), hour.as_secs_f64());
    }
}
