//! Tests that a recall gives each pooled route the same cost as the conflict tables do, and that
//! the pool forgets the right route.

use super::routing::noise;
use super::{Crowd, backends, random_route, schedule, slide_right};
use crate::grid::{Cell, Direction, Walls};
use crate::lanes::Backend;
use crate::planner::anneal::pool::{Recall, RoutePool};
use crate::planner::conflicts::{
    ConflictCost, ConflictTables, POOL_SIZE, PenaltyRule, STEP, UNREACHABLE,
};
use crate::planner::model::leg::{Kind, Leg, Moment};
use crate::planner::model::route::Route;
use crate::planner::router::cost_of_steps;
use crate::testing::{Random, for_seeds};

/// Returns whether a walk of the route comes back to a cell. A recall overlooks that conflict,
/// which does no harm because the router gives no such route.
fn reserves_a_cell_twice(route: &Route) -> bool {
    let mut reservations = vec![(0, route.start)];
    for leg in route.legs.iter().filter(|leg| !matches!(leg.kind, Kind::Hop | Kind::Wait)) {
        reservations.push((leg.begins.run() + usize::from(leg.kind == Kind::Rest), leg.end()));
    }
    reservations.sort();
    reservations.windows(2).any(|pair| pair[0] == pair[1])
}

/// Takes the last route out of `crowd`. Returns the route, its cost by the tables, and its cost by
/// a recall without the steps and the noise.
fn recalled(crowd: Crowd, rng: &mut Random) -> Option<(Route, ConflictCost, Option<i32>)> {
    let Crowd { walls, schedule, mut routes, mut conflicts } = crowd;
    let kept = routes.pop().unwrap();
    let robot = routes.len();
    let conflict_cost = conflicts.remove(robot, &kept);
    let present = random_route(&walls, &schedule, kept.start, rng);
    if present == kept || reserves_a_cell_twice(&kept) {
        return None;
    }
    let mut pool = RoutePool::default();
    pool.take(&kept);
    pool.take(&present);
    let noise = &noise(0.1, &schedule, rng);
    let recall =
        Recall { pool: &pool, conflicts: &conflicts, noise, step_cost: 7, ceiling: UNREACHABLE };
    let found = Backend::fastest().run(recall);
    for backend in backends() {
        assert_eq!(backend.run(recall), found);
        assert_eq!(found.and_then(|(_, ceiling)| backend.run(Recall { ceiling, ..recall })), None);
    }
    let cost = found.map(|(_, cost)| cost - cost_of_steps(kept.steps(), 7) - noise.along(&kept));
    Some((kept, conflict_cost, cost))
}

#[test]
fn a_pooled_route_gets_its_exact_conflict_cost_on_every_back_end() {
    let mut credited = 0;
    let mut legs = Vec::new();
    for_seeds(1500, |rng| {
        // These penalties are uneven, yet so low that no cost or credit meets its cap.
        let mut crowd = Crowd::at_penalty(20, 1, rng);
        let rule = PenaltyRule::new(1.0 / 16.0, 2.0 / 16.0, 0.0, rng);
        crowd.conflicts.update_penalties([rule; 2], 1.0);
        let Some((kept, conflict_cost, cost)) = recalled(crowd, rng) else { return };
        assert_eq!(cost, Some(conflict_cost.charges - conflict_cost.credits));
        credited += usize::from(conflict_cost.credits > 0);
        legs.extend(kept.legs);
    });
    let counts = [Kind::Step, Kind::Park, Kind::Hop, Kind::Wait]
        .map(|kind| legs.iter().filter(|leg| leg.kind == kind).count());
    assert!(credited > 30 && counts.iter().all(|&count| count > 50), "{credited}, {counts:?}");
}

#[test]
fn a_route_that_meets_a_saturated_cost_is_not_recalled() {
    let (mut refused, mut dear, mut capped) = (0, 0, 0);
    for_seeds(1500, |rng| {
        let crowd = Crowd::at_penalty(20, 100, rng);
        match recalled(crowd, rng) {
            Some((_, conflict_cost, Some(cost))) => {
                assert_eq!(cost, conflict_cost.charges - conflict_cost.credits);
                dear += usize::from(cost > 255);
                capped += usize::from(conflict_cost.credits > 0);
            }
            Some((_, conflict_cost, None)) => {
                assert!(
                    conflict_cost.charges >= 255 || conflict_cost.credits > 0,
                    "{conflict_cost:?}"
                );
                refused += 1;
            }
            None => {}
        }
    });
    assert!(refused > 100 && dear > 100 && capped > 10, "{refused}, {dear}, {capped}");
}

#[test]
fn the_cheapest_is_recalled_and_the_route_left_longest_ago_is_forgotten() {
    for_seeds(1, |rng| {
        let schedule = schedule("R9");
        let backend = Backend::fastest();
        let mut conflicts = ConflictTables::new(&Walls::default(), &schedule, 10, backend);
        // A route pays a penalty for each of these robots whose wall it crosses.
        for (robot, columns) in [[2, 2], [4, 4], [6, 6]].into_iter().enumerate() {
            conflicts.insert(robot, &slide_right(9, columns));
        }
        let noise = &noise(0.0, &schedule, rng);
        let mut pool = RoutePool::default();
        // These routes fill all but three slots of the pool, and are too dear to be recalled.
        let step = Leg::single(Kind::Step, Direction::Down, Moment::new(0, 0), Cell::new(5, 5));
        let dear = Vec::from_iter((3..POOL_SIZE).map(|steps| {
            let legs = [vec![step; steps], slide_right(9, [0, 0]).legs].concat();
            Route { start: step.start(), legs }
        }));
        pool.take(&slide_right(9, [0, 1]));
        let recalled = [9, 3, 9, 5, 9, 8].map(|column| {
            dear.iter().for_each(|route| pool.take(route));
            pool.take(&slide_right(9, [0, column]));
            let pool = &pool;
            let conflicts = &conflicts;
            backend
                .run(Recall { pool, conflicts, noise, step_cost: STEP, ceiling: UNREACHABLE })
                .unwrap()
                .1
        });
        assert_eq!(recalled, [0, 0, 0, 10, 10, 20]);
    });
}
