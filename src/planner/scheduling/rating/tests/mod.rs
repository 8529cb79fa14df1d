//! Tests of the rating. Its vector code is checked against the plain formulas in `reference`. Those
//! count routes with `census`, which in turn is checked against the full list in `enumeration`.

mod census;
mod enumeration;
mod reference;

use super::{Rater, Terms};
use crate::grid::{Cell, Direction, Walls};
use crate::lanes::Backend;
use crate::planner::model::run::Run;
use crate::planner::model::schedule::Schedule;
use crate::planner::tests::{backends, params, schedule, state};
use crate::problem::{Problem, Robot};
use crate::testing::{Random, boards, for_seeds};
use census::{Census, Uses};
use rand::prelude::*;

fn terms(problem: &Problem, schedule: &Schedule, backend: Backend) -> Terms {
    let params = params(problem);
    let state = &mut state(problem, 0);
    Rater::new(problem, &params, backend, state.best().bound)
        .rate(schedule.clone(), None, &params, state.budget())
        .unwrap()
        .terms
}

/// Returns a random schedule that is so long that every robot has routes without steps, and that
/// the windows leave out almost nothing.
fn spiral(rng: &mut Random) -> Schedule {
    let run = |letter| Run {
        direction: Direction::from_letter(letter).unwrap(),
        length: rng.random_range(11..=20),
    };
    Schedule::new("ULDRUDLRDLUR".chars().map(run))
}

#[test]
fn the_census_equals_the_routes_listed_on_a_tiny_board() {
    for_seeds(20, |rng| {
        let walls =
            &boards::walls_where(|edge| edge.position == 3 || (edge.position, edge.line) == (1, 1));
        let run = |letter| Run {
            direction: Direction::from_letter(letter).unwrap(),
            length: rng.random_range(1..=3),
        };
        let runs = &Vec::from_iter("RDLU".chars().map(run));
        let mut weights = Uses::filled(0.0, runs.len());
        let Uses { need, cross, cells } = &mut weights;
        need.iter_mut()
            .chain(cross)
            .chain(cells.iter_mut().flatten())
            .for_each(|it| *it = rng.random_range(0.2..1.0));
        let [start, goal] = [(); 2].map(|()| boards::block(0, 0, 3).choose(rng).unwrap());
        let census = Census { walls, runs, weights: &weights, step_odds: 0.3 };
        let robot = Robot { start, goal };
        let numbers = |(total, chances): (f64, Uses)| {
            [vec![total.ln()], chances.need, chances.cross, chances.cells.concat()].concat()
        };
        for (counted, listed) in numbers(census.take(robot))
            .into_iter()
            .zip(numbers(enumeration::enumerate(&census, robot)))
        {
            assert!((counted - listed).abs() < 1e-9, "{counted} for {listed}");
        }
    });
}

#[test]
fn the_terms_equal_the_reference_and_are_the_same_on_every_back_end() {
    for_seeds(4, |rng| {
        // A board of 40 robots gets two passes, and one of 60 gets three.
        for (robots, density) in [(40, 0.0), (40, 0.03), (60, 0.03)] {
            let problem =
                boards::scattered(robots, boards::walls_where(|_| rng.random_bool(density)), rng);
            let schedule = spiral(rng);
            let found = terms(&problem, &schedule, Backend::fastest());
            backends().for_each(|backend| assert_eq!(terms(&problem, &schedule, backend), found));
            let expected = reference::terms(&problem, schedule.runs(), &params(&problem));
            let counted =
                |terms: Terms| [terms.free_energy, terms.wall_needs, terms.self_conflicts];
            for (fast, plain) in counted(found).into_iter().zip(counted(expected)) {
                assert!((fast - plain).abs() < 0.01, "{found:?} for {expected:?}");
            }
        }
    });
}

#[test]
fn the_free_energy_rises_when_one_robot_must_cross_the_wall_that_another_needs() {
    let robot = |row, from, to| Robot { start: Cell::new(row, from), goal: Cell::new(row, to) };
    let free_energy = |robots: &[Robot]| {
        let problem = Problem { robots: robots.into(), walls: Walls::default() };
        terms(&problem, &schedule("R9"), Backend::fastest()).free_energy
    };
    let [conflicting, apart] = [0, 1].map(|row| {
        let pair = [robot(0, 0, 5), robot(row, 3, 12)];
        free_energy(&pair) - pair.chunks(1).map(free_energy).sum::<f64>()
    });
    assert!(apart.abs() < 0.01 && conflicting > 2.0, "{conflicting} and {apart}");
}

#[test]
fn a_rating_is_given_up_early_only_against_a_better_rival() {
    for_seeds(2, |rng| {
        let problem = boards::scattered(90, Walls::default(), rng);
        let params = params(&problem);
        let state = &mut state(&problem, 0);
        let mut rater = Rater::new(&problem, &params, Backend::fastest(), state.best().bound);
        let [good, poor] = ["U2 L12 D13 R14 U14 L14 D13 R12 U10", "U26 L26 D26 R26"]
            .map(|runs| rater.rate(schedule(runs), None, &params, state.budget()).unwrap());
        let before = state.budget().effort().iterations;
        assert!(rater.rate(poor.schedule.clone(), Some(&good), &params, state.budget()).is_none());
        assert!(state.budget().effort().iterations < before + 90);
        assert_eq!(
            rater.rate(good.schedule.clone(), Some(&poor), &params, state.budget()).unwrap().total,
            good.total
        );
    });
}

#[test]
fn a_robot_whose_only_ride_meets_its_own_wall_needs_steps() {
    let solo_steps = |goal| {
        let problem =
            boards::problem(vec![Cell::new(0, 10)], vec![Cell::new(0, goal)], Walls::default());
        terms(&problem, &schedule("R5 L9"), Backend::fastest()).solo_steps
    };
    // To end in column 11, the robot would need a wall on its way back, on an edge that it has
    // crossed.
    assert_eq!([10, 11].map(solo_steps), [0.0, 1.0]);
}

#[test]
fn a_schedule_gets_one_rating_whatever_its_rival() {
    let mut compared = 0;
    for_seeds(10, |rng| {
        let problem = boards::scattered(12, boards::rooms(rng), rng);
        let params = params(&problem);
        let state = &mut state(&problem, 0);
        let mut rater = Rater::new(&problem, &params, Backend::fastest(), state.best().bound);
        let all =
            [spiral(rng), spiral(rng), schedule("U9 L9 D19 R19 U19 L19 D9 R9"), schedule("U2")];
        let alone =
            all.map(|schedule| rater.rate(schedule, None, &params, state.budget()).unwrap());
        for (one, rival) in alone.iter().flat_map(|one| alone.iter().map(move |it| (one, it))) {
            if let Some(again) =
                rater.rate(one.schedule.clone(), Some(rival), &params, state.budget())
            {
                assert_eq!((again.total, &again.solo_steps), (one.total, &one.solo_steps));
                compared += usize::from(one.solo_steps != rival.solo_steps);
            }
        }
    });
    assert!(compared >= 30, "only {compared} ratings had a rival with other steps");
}
