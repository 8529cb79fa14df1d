//! When to end the search: at a deadline, after a number of iterations, or on a request to stop.
//!
//! An *iteration* is the unit of work. It is one reroute, three recalls, one robot in one pass of a
//! rating, or 64 cells of path searching in a retry of the fallback. *Progress* is the share of the
//! limit that is spent, from 0 to 1. Every phase is told at what share it must end, so the same
//! code serves both kinds of limit.
//!
//! The planner reads the time only from the [`Clock`] that it is handed, and does so at least every
//! five iterations. Only `fallback` may work past the deadline, for some tens of milliseconds. A
//! request to stop ends hill climbing at once, and gives an anneal 0.35 s to finish cooling, though
//! never more than the deadline leaves. The tests in `planner/tests/clock.rs` try a deadline, a
//! stall and a request to stop at every reading of the clock.

use std::time::Duration;

/// A round figure for the speed of the AVX2 back end on a fast processor. It turns a limit of
/// iterations into the seconds from which the number of rounds is worked out.
const ITERATIONS_PER_SECOND: f64 = 140_000.0;

/// This many recalls, which are choices from a robot's pool of earlier routes, take about as long
/// as one reroute.
const RECALLS_PER_ITERATION: u64 = 3;

/// The time that an anneal gets after a request to stop. Together with the repair that follows,
/// this stays under half a second.
const TIME_AFTER_STOP: Duration = Duration::from_millis(350);

/// The planner's only source of time and of requests to stop. A test can supply its own.
pub trait Clock {
    /// Returns the time since the moment from which the time limit counts.
    fn elapsed(&self) -> Duration;

    /// Returns whether the user has asked the search to stop. The whole limit then counts as spent,
    /// unless an anneal asks for time to finish with [`Budget::defer_stop`].
    fn is_stop_requested(&self) -> bool {
        false
    }
}

/// How much searching is allowed.
#[derive(Clone, Copy, Debug)]
pub enum Limit {
    /// The search ends when its clock shows this time.
    Time(Duration),
    /// The search ends after this many iterations, each of which is about the work of routing one
    /// robot. The clock plays no part, so a seed fixes the answer.
    Iterations(u64),
}

impl Limit {
    /// Returns the time limit in seconds, or the seconds that the iterations usually take.
    pub fn estimated_seconds(self) -> f64 {
        match self {
            Self::Time(length) => length.as_secs_f64(),
            Self::Iterations(most) => most as f64 / ITERATIONS_PER_SECOND,
        }
    }
}

/// The work that the search has done so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub iterations: u64,
    /// The part of `iterations` that was spent in the sweeps of anneals.
    pub sweep_iterations: u64,
    /// The time that the sweeps of anneals have taken.
    pub sweep_time: Duration,
}

/// A limit on the search, and the account of how much of that limit is spent.
pub struct Budget<'a> {
    limit: Limit,
    clock: &'a dyn Clock,
    effort: Effort,
    /// The recalls that are left over because they do not yet add up to a whole iteration.
    odd_recalls: u64,
    /// Whether a request to stop has already been turned into a deadline.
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

    /// Spends one iteration. Returns `None` and spends nothing if the deadline has passed or a stop
    /// is requested. A spent limit of iterations does not make it fail.
    pub fn take_iteration(&mut self) -> Option<()> {
        (!self.is_overdue()).then(|| self.spend(1))
    }

    /// Adds the work and the time of one sweep of an anneal.
    pub fn spend_on_sweep(&mut self, reroutes: u64, recalls: u64, time: Duration) {
        let recalls = self.odd_recalls + recalls;
        let iterations = reroutes + recalls / RECALLS_PER_ITERATION;
        self.odd_recalls = recalls % RECALLS_PER_ITERATION;
        self.spend(iterations);
        self.effort.sweep_iterations += iterations;
        self.effort.sweep_time += time;
    }

    /// Returns the share of the limit that is spent, from 0 to 1. After a request to stop, it is 1.
    pub fn progress(&self) -> f64 {
        let is_timed = matches!(self.limit, Limit::Time(_));
        let progress = self.progress_at(if is_timed { self.elapsed() } else { Duration::ZERO });
        if self.must_stop() { 1.0 } else { progress }
    }

    /// Returns the share of the limit that is spent when the clock shows `time`. Unlike
    /// [`Self::progress`], this reads no clock and ignores requests to stop.
    pub fn progress_at(&self, time: Duration) -> f64 {
        let share = match self.limit {
            Limit::Time(length) => time.div_duration_f64(length),
            Limit::Iterations(most) => self.effort.iterations as f64 / most as f64,
        };
        // `min` also turns the NaN of 0 / 0 into 1, so an empty limit counts as spent.
        share.min(1.0)
    }

    /// Returns the progress that lies `share` of the way from the present progress to `until`.
    pub fn part_way_to(&self, until: f64, share: f64) -> f64 {
        until - (until - self.progress()) * (1.0 - share)
    }

    /// Returns whether work in hand must be dropped, because the deadline has passed or a stop is
    /// requested. A limit of iterations never cuts a piece of work short.
    pub fn is_overdue(&self) -> bool {
        self.must_stop() || matches!(self.limit, Limit::Time(length) if self.elapsed() >= length)
    }

    /// If a stop is requested, replaces the request by a deadline at most [`TIME_AFTER_STOP`] from
    /// now, so that an anneal can finish. Returns whether it did so.
    pub fn defer_stop(&mut self) -> bool {
        let is_requested = self.must_stop();
        if is_requested {
            let deadline =
                if let Limit::Time(length) = self.limit { length } else { Duration::MAX };
            self.limit = Limit::Time(deadline.min(self.elapsed() + TIME_AFTER_STOP));
            self.is_stop_deferred = true;
        }
        is_requested
    }

    /// Returns whether a stop is requested and has not been turned into a deadline.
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
