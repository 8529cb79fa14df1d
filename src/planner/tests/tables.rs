//! Tests that the conflict tables agree with the plain count in `recount`, and that routes without
//! conflicts play out exactly by the rules.

use super::recount::Recount;
use super::{Crowd, backends, no_deadline, random_route, schedule, slide_right};
use crate::grid::Walls;
use crate::lanes::Backend;
use crate::planner::conflicts::{ConflictTables, MOST_CREDIT};
use crate::planner::fallback::{self, WorkAllowance};
use crate::planner::model::assembly;
use crate::planner::model::leg::{Kind, Leg};
use crate::planner::model::route::Route;
use crate::problem::Problem;
use crate::testing::{Random, boards, for_seeds, judge};
use rand::prelude::*;

#[test]
fn tables_equal_a_recount_after_insertions_and_removals() {
    for_seeds(60, |rng| {
        // At this penalty no credit comes near its cap, so a route's cost equals its number of
        // conflicts.
        let Crowd { walls, schedule, mut routes, mut conflicts } = Crowd::at_penalty(25, 1, rng);
        for _ in 0..20 {
            let robot = rng.random_range(0..routes.len());
            let before = conflicts.count();
            let conflict_cost = conflicts.remove(robot, &routes[robot]);
            assert_eq!(
                conflict_cost.charges - conflict_cost.credits,
                before as i32 - conflicts.count() as i32
            );
            routes[robot] = random_route(&walls, &schedule, routes[robot].start, rng);
            conflicts.insert(robot, &routes[robot]);
            assert_eq!(conflicts.count(), Recount::of(&schedule, &routes).sites().count());
        }
        let mut fresh = ConflictTables::new(&walls, &schedule, 1, Backend::fastest());
        routes.iter().enumerate().rev().for_each(|(robot, route)| fresh.insert(robot, route));
        assert!(conflicts.has_tables_of(&fresh));
    });
}

#[test]
fn the_credit_for_supporting_one_robot_is_capped() {
    let schedule = schedule("R4");
    let slides = |column, cells| slide_right(4, [column, column + cells]);
    // The first robot rests behind the last, and the second crosses the edge between them.
    let credits = [10, 100].map(|penalty| {
        let mut conflicts =
            ConflictTables::new(&Walls::default(), &schedule, penalty, Backend::fastest());
        conflicts.insert(0, &slides(5, 0));
        conflicts.insert(1, &slides(4, 4));
        conflicts.insert(2, &slides(6, 0));
        conflicts.remove(2, &slides(6, 0)).credits
    });
    assert_eq!(credits, [10, MOST_CREDIT.into()]);
}

#[test]
fn the_quick_charges_see_every_conflict_but_those_of_hops() {
    let (mut charged, mut free) = (0, 0);
    for_seeds(1000, |rng| {
        let Crowd { routes, mut conflicts, .. } = Crowd::at_penalty(8, 1, rng);
        let has_hops = routes.iter().flat_map(|route| &route.legs).any(|leg| leg.kind == Kind::Hop);
        for (robot, route) in routes.iter().enumerate().filter(|_| !has_hops) {
            let quick = conflicts.charges(route);
            let before = conflicts.count();
            conflicts.remove(robot, route);
            assert!(quick > 0 || conflicts.count() >= before);
            assert!(quick == 0 || before > 0);
            *(if quick > 0 { &mut charged } else { &mut free }) += 1;
            conflicts.insert(robot, route);
        }
    });
    assert!(charged > 50 && free > 50, "only {charged} and {free}");
}

/// Adds random routes with distinct starts and goals, as long as the conflicts stay few enough.
fn grow_crowd(side: usize, most_conflicts: usize, rng: &mut Random) -> (Problem, Crowd) {
    let mut crowd = Crowd::new(0, rng);
    let (mut starts, mut goals) = (Vec::new(), Vec::new());
    for _ in 0..600 {
        let robot = starts.len();
        let start = boards::choose(boards::block(0, 0, side), 1, rng)[0];
        let route = random_route(&crowd.walls, &crowd.schedule, start, rng);
        let goal = route.legs.last().unwrap().end();
        crowd.conflicts.insert(robot, &route);
        if robot >= 50
            || crowd.conflicts.count() > most_conflicts
            || starts.contains(&start)
            || goals.contains(&goal)
        {
            crowd.conflicts.remove(robot, &route);
        } else {
            crowd.routes.push(route);
            starts.push(start);
            goals.push(goal);
        }
    }
    (boards::problem(starts, goals, crowd.walls.clone()), crowd)
}

fn commands(crowd: &Crowd) -> usize {
    crowd.schedule.commands() + crowd.routes.iter().map(Route::steps).sum::<usize>()
}

#[test]
fn routes_without_conflicts_replay_exactly() {
    let mut legs = Vec::new();
    let mut supported = 0;
    for_seeds(200, |rng| {
        let (problem, crowd) = grow_crowd(7, 0, rng);
        let plan = assembly::answer(&crowd.schedule, &crowd.routes, crowd.conflicts.walls());
        let verdict = judge(&problem, &plan);
        assert_eq!((verdict.distance, verdict.commands), (0, commands(&crowd)));
        legs.extend(crowd.routes.iter().flat_map(|route| route.legs.clone()));
        let walls = crowd.walls.union(&plan.added_walls);
        let is_supported =
            |rest: &Leg| rest.stands() && !walls.contains(rest.end().edge(rest.direction));
        supported += crowd.routes.iter().flat_map(Route::rests).filter(is_supported).count();
    });
    legs.retain(|leg| leg.kind != Kind::Wait || leg.stands());
    let counts = [Kind::Hop, Kind::Wait, Kind::Park]
        .map(|kind| legs.iter().filter(|leg| leg.kind == kind).count());
    assert!(
        counts.iter().all(|&count| count > 200) && supported > 200,
        "too few: {counts:?}, {supported}"
    );
}

#[test]
fn a_conflict_is_repaired_for_a_few_commands() {
    let mut conflicts = 0;
    let mut extra_commands = 0;
    for_seeds(100, |rng| {
        let (problem, crowd) = grow_crowd(14, 4, rng);
        let walls = crowd.conflicts.walls();
        let repaired = fallback::repair(
            &problem,
            &crowd.schedule,
            &crowd.routes,
            walls,
            &WorkAllowance::new(&no_deadline()),
        );
        let verdict = judge(&problem, &repaired.answer);
        assert_eq!(verdict.distance, 0);
        conflicts += crowd.conflicts.count();
        extra_commands += verdict.commands.saturating_sub(commands(&crowd));
    });
    assert!(conflicts > 300 && extra_commands < 5 * conflicts, "{extra_commands} for {conflicts}");
}

#[test]
fn standing_conflicts_get_dearer_alike_on_every_back_end() {
    for_seeds(10, |rng| {
        let mut updated = backends().map(|backend| {
            let mut crowd = Crowd::on(backend, 25, 4, &mut rng.clone());
            (0..3).for_each(|_| crowd.raise_penalties());
            crowd
        });
        let mut portable = updated.next().unwrap();
        assert!(updated.all(|crowd| crowd.conflicts.has_tables_of(&portable.conflicts)));
        let count = portable.conflicts.count() as i32;
        let conflict_costs = portable
            .routes
            .iter()
            .enumerate()
            .map(|(robot, route)| portable.conflicts.remove(robot, route));
        let total: i32 =
            conflict_costs.map(|conflict_cost| conflict_cost.charges - conflict_cost.credits).sum();
        assert!(count > 0 && total > 20 * count, "{count} conflicts cost {total}");
    });
}
