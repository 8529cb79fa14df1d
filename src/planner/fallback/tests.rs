//! Tests that the fallback keeps to its allowance of work, and that a repair opens pockets of
//! walls.

use super::allowance::{GUARANTEED_CELLS, WorkAllowance};
use super::{answer, repair, retry};
use crate::grid::{Cell, Direction, Walls};
use crate::planner::budget::{Budget, Limit};
use crate::planner::model::route::Route;
use crate::planner::model::schedule::Schedule;
use crate::planner::tests::schedule;
use crate::problem::Problem;
use crate::testing::{boards, for_seeds};
use std::time::Duration;

/// Returns the number of cells that the fallback's answer examines, if the time is up from the
/// start.
fn work_when_overdue(problem: &Problem) -> usize {
    let budget = Budget::new(Limit::Time(Duration::ZERO), &Duration::ZERO);
    // `answer` keeps its allowance to itself, so its work is counted in a repair that must give the
    // same commands.
    let parked = problem.robots.iter().map(|robot| Route { start: robot.start, legs: Vec::new() });
    let routes = Vec::from_iter(parked);
    let allowance = WorkAllowance::new(&budget);
    let counted = repair(problem, &Schedule::default(), &routes, Walls::default(), &allowance);
    assert!(answer(problem, &budget).answer.commands == counted.answer.commands);
    allowance.cells_examined()
}

#[test]
fn the_allowance_is_ample_for_a_crowd_at_a_door() {
    for_seeds(10, |rng| {
        for walls in [Walls::default(), boards::door()] {
            let cells_examined = work_when_overdue(&boards::scattered(100, walls, rng));
            assert!(cells_examined < GUARANTEED_CELLS / 2, "{cells_examined}");
        }
    });
}

#[test]
fn the_fallback_ends_soon_after_its_allowance() {
    let mut cut_short = 0;
    for_seeds(4, |rng| {
        for walls in [boards::maze(rng), boards::serpentine(1), boards::lane_with_one_bay()] {
            let cells_examined = work_when_overdue(&boards::scattered(100, walls, rng));
            assert!(cells_examined < GUARANTEED_CELLS * 11 / 10, "{cells_examined}");
            cut_short += usize::from(cells_examined > GUARANTEED_CELLS);
        }
    });
    assert!(cut_short >= 8, "only {cut_short} needed more");
}

#[test]
fn a_retry_does_next_to_no_work_past_the_deadline() {
    for_seeds(2, |rng| {
        let problem = boards::scattered(100, boards::rings(rng), rng);
        let work = [Limit::Iterations(0), Limit::Time(Duration::ZERO)].map(|limit| {
            let mut budget = Budget::new(limit, &Duration::ZERO);
            retry(&problem, &mut budget, rng);
            budget.effort().iterations
        });
        assert!(work[0] > 1000 && work[1] < 20, "{work:?}");
    });
}

#[test]
fn a_repair_leaves_its_later_moments_once_its_allowance_is_over() {
    for_seeds(2, |rng| {
        let problem = boards::scattered(100, boards::maze(rng), rng);
        let budget = Budget::new(Limit::Time(Duration::ZERO), &Duration::ZERO);
        // Each boundary wants all robots on one cell, and each run scatters them.
        let schedule = schedule(&["U3 L3 D3 R3"; 15].join(" "));
        let routes = vec![Route { start: problem.robots[0].goal, legs: Vec::new() }; 100];
        let allowance = WorkAllowance::new(&budget);
        let replay = repair(&problem, &schedule, &routes, Walls::default(), &allowance);
        assert!(
            (GUARANTEED_CELLS..GUARANTEED_CELLS * 12 / 10).contains(&allowance.cells_examined()),
            "{}",
            allowance.cells_examined()
        );
        assert!(replay.distance > 0);
    });
}

#[test]
fn a_repair_opens_a_pocket_in_which_robots_cannot_pass_and_keeps_the_other_walls() {
    let (left, right, far) = (Cell::new(0, 0), Cell::new(0, 1), Cell::new(9, 9));
    let problem = boards::problem(vec![left, right], vec![right, left], Walls::default());
    let mut kept = Walls::default();
    kept.insert(far.edge(Direction::Down));
    let mut walls = kept.clone();
    for edge in
        [left.edge(Direction::Down), right.edge(Direction::Down), right.edge(Direction::Right)]
    {
        walls.insert(edge);
    }
    let routes = [left, right].map(|start| Route { start, legs: Vec::new() });
    let budget = Budget::new(Limit::Iterations(0), &Duration::ZERO);
    let replay =
        repair(&problem, &Schedule::default(), &routes, walls, &WorkAllowance::new(&budget));
    assert_eq!((replay.distance, replay.answer.added_walls), (0, kept));
}
