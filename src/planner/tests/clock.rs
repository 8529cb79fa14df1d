//! Tests that the answer is legal, complete and in time however the clock ends a search. A fake
//! clock runs out, stalls or requests a stop at each of its readings in turn.

use super::settings;
use crate::grid::Walls;
use crate::planner::{Clock, Entry, Event, Limit, Outcome, plan};
use crate::problem::Problem;
use crate::testing::{boards, for_seeds, judge};
use rand::prelude::*;
use std::cell::Cell;
use std::time::Duration;

/// The time that one reading of the fake clock takes. It is short enough that a small board gets a
/// few rounds, each with time for its anneal.
const TICK: Duration = Duration::from_micros(250);
/// The most iterations between two readings of the clock: a robot's three tries at its solo steps,
/// and one each that a round and a variation are charged.
const MOST_UNWATCHED: u64 = 5;

/// Returns the distance between the readings that a test tries: 1 if the variable `FULL_TESTS` is
/// set, as in `.ci/run`, and otherwise 13. The work grows with the square of the number of
/// readings, so trying them all is slow.
fn stride() -> usize {
    if std::env::var_os("FULL_TESTS").is_some() { 1 } else { 13 }
}

/// A fake clock on which each reading takes one tick, and the reading `stalls_at` takes `stall`
/// ticks more.
struct Stalling {
    readings: Cell<u32>,
    stalls_at: u32,
    stall: u32,
}

impl Clock for Stalling {
    fn elapsed(&self) -> Duration {
        let reading = self.readings.replace(self.readings.get() + 1);
        TICK * (reading + if reading >= self.stalls_at { self.stall } else { 0 })
    }
}

/// Plans with a limit of `limit` ticks on a [`Stalling`] clock, and asserts that the answer is
/// legal and complete.
fn solve(problem: &Problem, limit: u32, stalls_at: u32, stall: u32) -> Outcome {
    let settings = settings(Limit::Time(TICK * limit));
    let clock = Stalling { readings: Cell::new(0), stalls_at, stall };
    let mut entries = Vec::new();
    let outcome = plan(problem, settings, &clock, vec![&mut entries]);
    let verdict = judge(problem, &outcome.best.replay.answer);
    assert_eq!(
        (verdict.distance, verdict.score()),
        (0, outcome.best.replay.score()),
        "reading {stalls_at}"
    );
    let is_late = |entry: &&Entry| entry.time >= TICK * limit;
    assert!(!is_late(&&entries[0]) || entries.len() == 1, "a search follows a late last resort");
    let (mut repairs, mut sweeps) = (0, 0);
    for entry in entries.iter().filter(is_late) {
        repairs += usize::from(matches!(entry.event, Event::Repair));
        sweeps += usize::from(matches!(entry.event, Event::Sweep { .. }));
    }
    // One repair may be under way at the deadline, or may just have ended, but none may follow it.
    assert!(
        repairs <= 1 && sweeps <= 1,
        "reading {stalls_at}: {repairs} mendings, {sweeps} sweeps"
    );
    outcome
}

/// Returns the iterations of a search whose time is suddenly up at `reading`.
fn work(problem: &Problem, limit: u32, reading: u32) -> u64 {
    solve(problem, limit, reading, limit).effort.iterations
}

/// Asserts that two searches whose time is up one reading apart did nearly the same work. They are
/// the same until then, so the difference is work that no reading could have ended.
fn assert_watched(earlier: u64, later: u64, reading: u32) {
    assert!(earlier.abs_diff(later) <= MOST_UNWATCHED, "reading {reading}: {earlier} and {later}");
}

#[test]
fn time_may_run_out_at_every_reading() {
    for_seeds(1, |rng| {
        // The door has two trials to get through as well.
        for (robots, walls, limit) in [(36, Walls::default(), 1000), (60, boards::door(), 1200)] {
            let problem = boards::scattered(robots, walls, rng);
            assert!(solve(&problem, limit, 0, 0).effort.sweep_iterations > 100);
            let mut works = vec![None; limit as usize + 1];
            let mut work_until = |reading: u32| {
                *works[reading as usize].get_or_insert_with(|| work(&problem, limit, reading))
            };
            assert_watched(0, work_until(0), 0);
            for reading in (1..=limit).step_by(stride()) {
                assert_watched(work_until(reading - 1), work_until(reading), reading);
            }
        }
    });
}

#[test]
fn a_stall_may_come_at_every_reading() {
    const LIMIT: u32 = 400;
    for_seeds(1, |rng| {
        let problem = boards::scattered(12, boards::rooms(rng), rng);
        for reading in 0..=LIMIT {
            let iterations = solve(&problem, LIMIT, reading, LIMIT / 2).effort.iterations;
            assert!(iterations <= u64::from(reading.max(LIMIT / 2)) * MOST_UNWATCHED);
        }
    });
}

#[test]
fn time_may_run_out_or_stall_at_random_on_a_crowded_board() {
    const LIMIT: u32 = 3000;
    for_seeds(8, |rng| {
        for walls in [Walls::default(), boards::door()] {
            let problem = boards::scattered(100, walls, rng);
            let reading = rng.random_range(0..LIMIT);
            assert_watched(
                work(&problem, LIMIT, reading),
                work(&problem, LIMIT, reading + 1),
                reading,
            );
            solve(&problem, LIMIT, reading, rng.random_range(0..LIMIT));
        }
    });
}

/// A fake clock on which each reading takes [`SLOW_TICK`], and which requests a stop from the
/// reading `stops_at` on.
struct Stopping {
    readings: Cell<u32>,
    stops_at: u32,
}

/// The time that one reading of a [`Stopping`] clock takes. It is long, so that half a second is
/// only a few hundred readings.
const SLOW_TICK: Duration = Duration::from_millis(2);

impl Clock for Stopping {
    fn elapsed(&self) -> Duration {
        SLOW_TICK * self.readings.replace(self.readings.get() + 1)
    }

    fn is_stop_requested(&self) -> bool {
        self.readings.get() >= self.stops_at
    }
}

#[test]
fn a_stop_may_be_requested_at_every_reading() {
    const LIMIT: u32 = 1200;
    for_seeds(1, |rng| {
        let problem = boards::scattered(66, Walls::default(), rng);
        let mut cooled = 0;
        let settings = settings(Limit::Time(SLOW_TICK * LIMIT));
        for stops_at in (0..=LIMIT).step_by(stride()) {
            let clock = Stopping { readings: Cell::new(0), stops_at };
            let mut entries = Vec::new();
            let outcome = plan(&problem, settings, &clock, vec![&mut entries]);
            assert_eq!(judge(&problem, &outcome.best.replay.answer).distance, 0);
            // The last readings only tell the time of what has ended.
            let asked = SLOW_TICK * stops_at;
            let deadline = SLOW_TICK * (LIMIT + 20);
            let latest = deadline.min(asked + Duration::from_millis(450));
            assert!(clock.elapsed() <= latest, "reading {stops_at}: {:?}", clock.elapsed());
            let sweep = |entry: &Entry| match entry.event {
                Event::Sweep { stage, .. } => Some((entry.time, stage)),
                _ => None,
            };
            let sweeps = Vec::from_iter(entries.iter().filter_map(sweep));
            let before = sweeps.iter().rfind(|(time, _)| *time < asked);
            if before.is_some_and(|(_, stage)| *stage < 0.5) {
                assert!(sweeps.last().unwrap().1 > 0.7, "reading {stops_at}: {sweeps:?}");
                cooled += 1;
            }
        }
        assert!(cooled * stride() > 100, "only {cooled} anneals were stopped early");
    });
}
