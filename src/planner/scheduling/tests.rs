//! Tests of the patterns, of their variations, and of the hill climbing that uses both.

use super::rating::Rater;
use super::variation::{MOST_SHORTFALL, varied};
use super::{HillClimber, patterns};
use crate::bound::Bound;
use crate::grid::{Direction, Walls};
use crate::lanes::Backend;
use crate::planner::budget::{Budget, Limit};
use crate::planner::doors::ScheduleKind;
use crate::planner::model::schedule::{MOST_RUNS, Schedule};
use crate::planner::tests::{params, schedule, state};
use crate::planner::{Entry, Event, initial_state};
use crate::problem::Problem;
use crate::testing::{Random, boards, for_seeds};
use std::collections::HashSet;
use std::time::Duration;

#[test]
fn every_pattern_comes_in_eight_symmetries_with_the_bounds_commands() {
    for_seeds(5, |rng| {
        for robots in [30, 90] {
            let bound = Bound::of(&boards::scattered(robots, Walls::default(), rng));
            let all = Vec::from_iter(patterns::fitted(bound, robots, 1.0));
            for pattern in &all {
                let commands = Direction::ALL.map(|direction| pattern.towards(direction));
                assert_eq!(commands, Direction::ALL.map(|it| bound.towards(it)), "{pattern}");
            }
            assert_eq!(all.len(), patterns::list_for(robots).len() * 8);
            assert!(all.chunks(8).all(|turned| HashSet::<&Schedule>::from_iter(turned).len() == 8));
        }
    });
}

#[test]
fn a_pattern_is_repeated_for_long_detours() {
    for_seeds(1, |rng| {
        let runs = |walls| {
            let bound = Bound::of(&boards::scattered(90, walls, &mut rng.clone()));
            patterns::fitted(bound, 90, 1.0).map(|pattern| pattern.runs().len()).max().unwrap()
        };
        let longest = patterns::list_for(90).iter().map(|it| it.split(' ').count()).max().unwrap();
        assert_eq!(runs(Walls::default()), longest);
        assert!((2 * (longest - 1)..=MOST_RUNS).contains(&runs(boards::serpentine(3))));
    });
}

#[test]
fn variations_differ_keep_their_limits_and_change_every_side_of_a_schedule() {
    for_seeds(3, |rng| {
        let bound = Bound::of(&boards::scattered(90, Walls::default(), rng));
        let first = patterns::fitted(bound, 90, 1.0).next().unwrap();
        let mut last = first.clone();
        for _ in 0..3000 {
            let Some(next) = varied(&last, bound, 1.0, rng) else { continue };
            let is_enough = |it| next.towards(it) + MOST_SHORTFALL >= bound.towards(it);
            assert!(next != last && next.runs().len() <= MOST_RUNS, "{next}");
            assert!(Direction::ALL.into_iter().all(is_enough), "{next}");
            last = next;
        }
        let near = Vec::from_iter((0..1000).filter_map(|_| varied(&first, bound, 1.0, rng)));
        for measure in [Schedule::commands, |it: &Schedule| it.runs().len()] {
            let orders =
                HashSet::<_>::from_iter(near.iter().map(|it| measure(it).cmp(&measure(&first))));
            assert_eq!(orders.len(), 3);
        }
        assert_eq!(varied(&schedule("U0"), bound, 1.0, rng), None);
    });
}

/// Returns the three patterns that the climber keeps of each kind, and then the schedule in which a
/// climb from the last kind ends. Each comes with its rating.
fn climber(problem: &Problem, rng: &mut Random) -> Vec<(Schedule, f64)> {
    let params = params(problem);
    let mut entries = Vec::<Entry>::new();
    let budget = Budget::new(Limit::Iterations(60_000), &Duration::ZERO);
    let mut state = initial_state(problem, budget, vec![&mut entries]);
    let rater = Rater::new(problem, &params, Backend::fastest(), state.best().bound);
    let mut climber = HillClimber::new(rater, params, problem.robots.len());
    climber.choose_patterns(3, &mut state);
    let last = if climber.has_stretched() { ScheduleKind::Stretched } else { ScheduleKind::Short };
    climber.propose(last, 1.0, 0.6, rng, &mut state).unwrap();
    assert!((0.6..0.61).contains(&state.budget().progress()));
    let rated = |entry: Entry| match entry.event {
        Event::Pattern { schedule, rating } | Event::Climb { schedule, rating } => {
            Some((schedule, rating))
        }
        _ => None,
    };
    entries.into_iter().filter_map(rated).collect()
}

#[test]
fn the_climber_climbs_from_the_best_pattern_and_stretches_only_an_overcrowded_one() {
    for_seeds(2, |rng| {
        for (walls, kinds, percent) in
            [(Walls::default(), 1, 100..101), (boards::door(), 2, 120..200)]
        {
            let problem = boards::scattered(85, walls, rng);
            let found = climber(&problem, &mut rng.clone());
            let bound = Bound::of(&problem).total();
            let [.., first, second, third, peak] = &found[..] else { panic!("{found:?}") };
            assert_eq!((found.len(), found[0].0.commands()), (3 * kinds + 1, bound));
            assert!(peak.1 < first.1 && first.1 <= second.1 && second.1 <= third.1, "{found:?}");
            assert!(percent.contains(&(100 * first.0.commands() / bound)), "{found:?}");
        }
    });
}

#[test]
fn only_a_board_that_jams_keeps_the_cautious_rating() {
    for_seeds(1, |rng| {
        let block = || boards::block(10, 10, 10);
        let goals = boards::choose(block(), 100, rng);
        let packed = boards::problem(block().collect(), goals, Walls::default());
        let open = boards::scattered(100, Walls::default(), rng);
        let usual = params(&open);
        for (problem, params) in [(packed, usual.cautious()), (open, usual)] {
            let state = &mut state(&problem, 0);
            let mut rater = Rater::new(&problem, &params, Backend::fastest(), state.best().bound);
            for (schedule, rating) in climber(&problem, rng) {
                assert_eq!(
                    rater.rate(schedule, None, &params, state.budget()).unwrap().total,
                    rating
                );
            }
        }
    });
}

#[test]
fn small_changes_make_new_runs_rarer() {
    for_seeds(1, |rng| {
        let bound = Bound::of(&boards::scattered(90, Walls::default(), rng));
        let first = patterns::fitted(bound, 90, 1.0).next().unwrap();
        let [usual, mostly_small] = [0.0, 3.0].map(|small_changes| {
            let near = (0..4000).filter_map(|_| varied(&first, bound, small_changes, rng));
            near.filter(|it| it.runs().len() > first.runs().len()).count()
        });
        assert!((3 * mostly_small..5 * mostly_small).contains(&usual), "{usual}, {mostly_small}");
    });
}
