//! When to stop: by the clock, by the count of iterations, or on request.

use std::time::Duration;

/// Roughly what the vector back end manages.
const ITERATIONS_PER_SECOND: f64 = 140_000.0;

/// So many take as long as a reroute.
const RECALLS_PER_ITERATION: u64 = 3;

/// What an anneal gets after a request to stop. With a mending, that is under half a second.
const LAST_MOMENTS: Duration = Duration::from_millis(350);

/// The planner reads the time from nowhere else, so a test can drive it.
pub trait Clock {
    fn elapsed(&self) -> Duration;

    /// Once it is, every limit counts as spent, unless the stop is deferred.
    fn is_stop_requested(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Limit {
    Time(Duration),
    /// An iteration routes one robot, or takes about as long. The clock plays no part.
    Iterations(u64),
}

impl Limit {
    pub fn estimated_seconds(self) -> f64 {
        match self {
            Self::Time(length) => length.as_secs_f64(),
            Self::Iterations(most) => most as f64 / ITERATIONS_PER_SECOND,
        }
    }
}

/// The work done so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub iterations: u64,
    /// The iterations that the anneals' sweeps made, and the time that they took.
    pub sweep_iterations: u64,
    pub sweep_time: Duration,
}

/// A limit, and how much of it is spent.
pub struct Budget<'a> {
    limit: Limit,
    clock: &'a dyn Clock,
    effort: Effort,
    /// Those that do not yet add up to an iteration.
    odd_recalls: u64,
    is_stop_deferred: bool,
}

impl<'a> Budget<'a> {
    pub fn new(limit: Limit, clock: &'a dyn Clock) -> Self {
        Self { limit, clock, effort: Effort::default(), odd_recalls: 0, is_stop_deferred: false }
    }

    pub fn effort(&self) -> Effort {
        self.effort
    }

    pub fn elapsed(&self) -> Duration {
        self.clock.elapsed()
    }

    pub fn spend(&mut self, iterations: u64) {
        self.effort.iterations += iterations;
    }

    /// Spends one iteration, unless the time is up.
    pub fn take_iteration(&mut self) -> Option<()> {
        (!self.is_overdue()).then(|| self.spend(1))
    }

    pub fn spend_on_sweep(&mut self, reroutes: u64, recalls: u64, time: Duration) {
        let recalls = self.odd_recalls + recalls;
        let iterations = reroutes + recalls / RECALLS_PER_ITERATION;
        self.odd_recalls = recalls % RECALLS_PER_ITERATION;
        self.spend(iterations);
        self.effort.sweep_iterations += iterations;
        self.effort.sweep_time += time;
    }

    /// The share of the limit that is spent. Phases name their ends on this scale.
    pub fn progress(&self) -> f64 {
        let is_timed = matches!(self.limit, Limit::Time(_));
        let progress = self.progress_at(if is_timed { self.elapsed() } else { Duration::ZERO });
        if self.must_stop() { 1.0 } else { progress }
    }

    pub fn progress_at(&self, time: Duration) -> f64 {
        let share = match self.limit {
            Limit::Time(length) => time.div_duration_f64(length),
            Limit::Iterations(most) => self.effort.iterations as f64 / most as f64,
        };
        // This also takes 0 / 0 as spent.
        share.min(1.0)
    }

    pub fn part_way_to(&self, until: f64, share: f64) -> f64 {
        until - (until - self.progress()) * (1.0 - share)
    }

    /// Only a clock or a request cuts a piece of work short. A count of iterations lets it finish.
    pub fn is_overdue(&self) -> bool {
        self.must_stop() || matches!(self.limit, Limit::Time(length) if self.elapsed() >= length)
    }

    /// Turns a request to stop into a deadline that is close at hand. Tells whether there was one.
    pub fn defer_stop(&mut self) -> bool {
        let is_requested = self.must_stop();
        if is_requested {
            let deadline =
                if let Limit::Time(length) = self.limit { length } else { Duration::MAX };
            self.limit = Limit::Time(deadline.min(self.elapsed() + LAST_MOMENTS));
            self.is_stop_deferred = true;
        }
        is_requested
    }

    fn must_stop(&self) -> bool {
        self.clock.is_stop_requested() && !self.is_stop_deferred
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Clock for Duration {
        fn elapsed(&self) -> Duration {
            *self
        }
    }

    #[test]
    fn a_limit_of_time_is_spent_by_the_clock_and_overdue_from_its_very_end() {
        let seen = [0, 500, 2000, 9000].map(Duration::from_millis).map(|now| {
            let mut budget = Budget::new(Limit::Time(Duration::from_secs(2)), &now);
            assert_eq!(budget.limit.estimated_seconds(), 2.0);
            (budget.take_iteration().is_none(), budget.effort().iterations, budget.progress())
        });
        assert_eq!(seen, [(false, 1, 0.0), (false, 1, 0.25), (true, 0, 1.0), (true, 0, 1.0)]);
    }

    #[test]
    fn a_limit_of_iterations_is_spent_by_work_and_never_overdue() {
        let second = Duration::from_secs(1);
        let mut budget = Budget::new(Limit::Iterations(50_000), &Duration::MAX);
        budget.spend(2500);
        // The two recalls that are left over from the first sweep count in the second.
        (0..2).for_each(|sweep| budget.spend_on_sweep(4000, 2999 + 2 * sweep, second));
        let Effort { iterations, sweep_iterations, sweep_time } = budget.effort();
        assert_eq!((iterations, sweep_iterations, sweep_time), (12_500, 10_000, 2 * second));
        assert_eq!((budget.progress(), budget.part_way_to(0.75, 0.25)), (0.25, 0.375));
        budget.spend(u32::MAX.into());
        assert_eq!((budget.progress(), budget.is_overdue()), (1.0, false));
        assert_eq!(budget.limit.estimated_seconds(), 50_000.0 / ITERATIONS_PER_SECOND);
    }

    #[test]
    fn an_empty_limit_is_spent_from_the_start() {
        for limit in [Limit::Time(Duration::ZERO), Limit::Iterations(0)] {
            assert_eq!(Budget::new(limit, &Duration::ZERO).progress(), 1.0);
        }
    }
}
