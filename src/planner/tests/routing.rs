use super::scalar::ScalarSearch;
use super::{Crowd, backends};
use crate::grid::{Cell, Direction, SIDE, Walls};
use crate::lanes::Backend;
use crate::planner::conflicts::{Conflicts, Edges, MOST_PRICED};
use crate::planner::model::route::{Leg, STEP};
use crate::planner::model::run::Run;
use crate::planner::model::schedule::{Layer, Schedule};
use crate::planner::router::{Noise, Request, Router, UNREACHABLE};
use crate::problem::Robot;
use crate::testing::{Random, for_seeds};
use rand::prelude::*;
use std::collections::HashSet;

fn request<'a>(
    robot: Robot,
    layers: &'a [Layer],
    conflicts: &'a Conflicts,
    noise: &'a Noise,
) -> Request<'a> {
    Request {
        robot,
        rides: true,
        layers,
        conflicts,
        noise,
        wall_cost: 0,
        ceiling: UNREACHABLE,
        most_steps: SIDE,
        patience: 100_000,
    }
}

fn noise(temperature: f64, schedule: &Schedule, rng: &mut Random) -> Noise {
    let mut noise = Noise::new(rng);
    noise.set_temperature(temperature);
    noise.redraw(schedule.runs().len(), rng);
    noise
}

fn silence(schedule: &Schedule) -> Noise {
    noise(0.0, schedule, &mut Random::seed_from_u64(0))
}

/// Takes the last robot out of a crowd with uneven prices, and asks for its way back in.
fn with_request(rng: &mut Random, check: impl FnOnce(Request, &Crowd)) {
    let mut crowd = Crowd::new(rng.random_range(1..40), rng);
    crowd.raise_prices(Backend::fastest());
    let old = crowd.routes.pop().unwrap();
    crowd.conflicts.remove(crowd.routes.len(), &old);
    let robot = Robot { start: old.start, goal: old.legs.last().unwrap().end() };
    let (layers, noise) = (crowd.schedule.layers(), noise(5.0, &crowd.schedule, rng));
    check(
        Request { rides: old.rides, ..request(robot, &layers, &crowd.conflicts, &noise) },
        &crowd,
    );
}

#[test]
fn the_dynamic_program_equals_a_scalar_search_on_every_back_end() {
    // The routers are kept, so that stale tables would show.
    let mut routers: Vec<Router> = backends().map(Router::new).collect();
    for_seeds(150, |rng| {
        with_request(rng, |request, crowd| {
            let expected = ScalarSearch { request: &request, walls: &crowd.walls }.least_cost();
            assert!(expected < UNREACHABLE);
            routers.iter_mut().for_each(|router| assert_eq!(router.least_cost(&request), expected));
        });
    });
}

#[test]
fn narrow_windows_keep_the_routes_that_fit_them() {
    let mut router = Router::new(Backend::fastest());
    for_seeds(300, |rng| {
        with_request(rng, |request, _| {
            let (route, cost) = router.route(&request).unwrap();
            let narrow = Request { most_steps: route.steps(), ceiling: cost + 1, ..request };
            assert!(router.route(&narrow).is_some_and(|(_, narrow_cost)| narrow_cost <= cost));
        });
    });
}

#[test]
fn a_traced_route_reaches_the_goal_and_costs_what_it_is_billed() {
    let (mut router, mut billed) = (Router::new(Backend::fastest()), 0);
    for_seeds(1500, |rng| {
        with_request(rng, |request, crowd| {
            let (route, cost) = router.route(&request).unwrap();
            assert_eq!(route.legs.last().unwrap().end(), request.robot.goal);
            // The router rounds off what is rare: a ninth robot on an edge, a route's third use
            // of one, and the wall that a robot no longer needs when another parks on it.
            let is_busy = |edges: &Edges| {
                (0..SIDE).any(|row| edges.crossings[row].iter().any(|&count| count > MOST_PRICED))
            };
            let is_capped = crowd.conflicts.edges.iter().any(is_busy);
            let line = |leg: &Leg| (leg.layer.axis as usize, leg.line());
            let lines: HashSet<_> = route.legs.iter().map(line).collect();
            let is_taken = |leg: Leg| {
                crowd.conflicts.boundaries[leg.layer.boundary_after()].count
                    [(leg.end().row(), leg.end().column())]
                    > 0
            };
            let parks_on_another = !route.rides && route.slides().any(is_taken);
            if is_capped || parks_on_another || lines.len() < route.legs.len() {
                return;
            }
            let mut conflicts = crowd.conflicts.clone();
            conflicts.insert(crowd.routes.len(), &route);
            let bill = conflicts.remove(crowd.routes.len(), &route);
            let steps = route.steps() as i32 * i32::from(STEP);
            assert_eq!(cost, steps + bill.charges - bill.credits + request.noise.along(&route));
            billed += 1;
        });
    });
    assert!(billed >= 100, "only {billed} routes were compared");
}

#[test]
fn a_goal_beyond_the_allowed_steps_is_unreachable() {
    let schedule = Schedule::new([Run { direction: Direction::Down, length: 4 }]);
    let conflicts = Conflicts::new(&Walls::default(), &schedule, 10);
    let (layers, noise) = (schedule.layers(), silence(&schedule));
    let robot = Robot { start: Cell::new(0, 0), goal: Cell::new(7, 0) };
    let mut router = Router::new(Backend::fastest());
    let costs = [3, 2].map(|most_steps| {
        router.least_cost(&Request { most_steps, ..request(robot, &layers, &conflicts, &noise) })
    });
    assert_eq!(costs, [3 * i32::from(STEP), UNREACHABLE]);
}

#[test]
fn the_trace_keeps_a_route_off_its_own_wall() {
    // Riding down and then halfway back would need a wall on an edge that it has just crossed.
    let run = |direction, length| Run { direction, length };
    let schedule = Schedule::new([run(Direction::Down, 4), run(Direction::Up, 4)]);
    let robot = Robot { start: Cell::new(10, 10), goal: Cell::new(11, 10) };
    let mut conflicts = Conflicts::new(&Walls::default(), &schedule, 1000);
    let (layers, noise) = (schedule.layers(), silence(&schedule));
    let request = request(robot, &layers, &conflicts, &noise);
    let mut router = Router::new(Backend::fastest());
    assert_eq!(router.least_cost(&request), 0);
    let (route, cost) = router.route(&request).unwrap();
    conflicts.insert(0, &route);
    assert_eq!((conflicts.count(), route.steps(), cost), (0, 1, STEP.into()));
}
