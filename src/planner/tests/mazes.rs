//! Tests of when the search retries the fallback, and of what that gains in mazes.

use super::{no_deadline, settings, solve, solve_with_seed};
use crate::planner::{Entry, Event, Limit, fallback, plan};
use crate::problem::Problem;
use crate::testing::{boards, for_seeds};
use std::time::Duration;

/// Returns all events of a search with this limit.
fn events(problem: &Problem, iterations: u64) -> Vec<Entry> {
    let mut entries = Vec::<Entry>::new();
    plan(problem, settings(Limit::Iterations(iterations)), &Duration::ZERO, vec![&mut entries]);
    entries
}

/// Returns the iterations at which each attempt of the fallback ended, and those at which the first
/// and the last of all other events happened.
fn timeline(entries: &[Entry]) -> (Vec<u64>, [u64; 2]) {
    let [attempts, others] = [true, false].map(|wanted| {
        let chosen = entries.iter().filter(|it| matches!(it.event, Event::Fallback) == wanted);
        Vec::from_iter(chosen.map(|entry| entry.effort.iterations))
    });
    (attempts, [others[0], others[others.len() - 1]])
}

#[test]
fn retries_complete_the_ring_mazes_that_the_first_attempt_does_not() {
    let mut retried = 0;
    for_seeds(12, |rng| {
        let problem = boards::scattered(80, boards::rings(rng), rng);
        if fallback::answer(&problem, &no_deadline()).distance > 0 {
            let [one, twin, other] =
                [0, 0, 1].map(|seed| solve_with_seed(&problem, 20_000, seed).best.replay);
            assert_eq!((one.distance, other.distance), (0, 0));
            assert!(one.answer.commands == twin.answer.commands && one.score() != other.score());
            retried += 1;
        }
    });
    assert!(retried > 0);
}

#[test]
fn the_rounds_give_up_on_a_maze_and_leave_their_time_to_retries() {
    for_seeds(1, |rng| {
        let problem = boards::scattered(100, boards::maze(rng), rng);
        let entries = events(&problem, 10_000);
        // Each round has one climb. Neither of the two gets as far as a sweep.
        let climbs = entries.iter().filter(|it| matches!(it.event, Event::Climb { .. }));
        assert_eq!(climbs.count(), 2);
        assert!(!entries.iter().any(|it| matches!(it.event, Event::Sweep { .. })));
        let (attempts, [_, rounds_end]) = timeline(&entries);
        assert!(rounds_end < 6000 && attempts[1] > rounds_end, "{rounds_end}, {attempts:?}");
        let [.., last_but_one, last] = attempts[..] else { panic!("{attempts:?}") };
        assert!(last_but_one < 10_000 && last >= 10_000, "{attempts:?}");
        assert_eq!(solve(&problem, 10_000).best.replay.distance, 0);
    });
}

#[test]
fn retries_that_cannot_succeed_leave_half_of_the_limit_to_the_rounds() {
    for_seeds(1, |rng| {
        let problem = boards::scattered(10, boards::serpentine(1), rng);
        let (attempts, [rounds_start, _]) = timeline(&events(&problem, 40_000));
        let before = Vec::from_iter(attempts.into_iter().filter(|&end| end <= rounds_start));
        let [.., last_but_one, last] = before[..] else { panic!("{before:?}") };
        assert!(last_but_one < 20_000 && last >= 20_000, "{before:?}");
    });
}
