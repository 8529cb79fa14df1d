//! Tests of the router: its forward pass against the plain search in `scalar`, and the cost of each
//! traced route against the conflict tables.

use super::scalar::ScalarSearch;
use super::{Crowd, backends};
use crate::grid::{Cell, Direction, Edge, SIDE, Walls};
use crate::lanes::Backend;
use crate::planner::conflicts::{ConflictTables, STEP, UNREACHABLE};
use crate::planner::model::leg::{Kind, Leg};
use crate::planner::model::route::Route;
use crate::planner::model::run::Run;
use crate::planner::model::schedule::{Layer, Schedule};
use crate::planner::router::{Hops, Noise, Request, RouteLimits, Router, cost_of_steps};
use crate::problem::Robot;
use crate::testing::{Random, for_seeds};
use rand::prelude::*;

const WIDE: RouteLimits = RouteLimits {
    step_cost: STEP,
    hops: Hops::NEVER,
    ceiling: UNREACHABLE,
    most_steps: SIDE,
    patience: 100_000,
};

fn request<'a>(
    robot: Robot,
    layers: &'a [Layer],
    conflicts: &'a ConflictTables,
    noise: &'a Noise,
) -> Request<'a> {
    Request { robot, layers, conflicts, noise, limits: WIDE }
}

pub fn noise(temperature: f64, schedule: &Schedule, rng: &mut Random) -> Noise {
    let mut noise = Noise::new(rng);
    noise.set_temperature(temperature);
    noise.redraw(schedule.runs().len(), rng);
    noise
}

fn silence(schedule: &Schedule) -> Noise {
    noise(0.0, schedule, &mut Random::seed_from_u64(0))
}

/// Takes the last robot out of a random crowd with uneven penalties, and calls `check` with a
/// request to route that robot again.
fn with_request(rng: &mut Random, check: impl FnOnce(Request, &Crowd)) {
    let mut crowd = Crowd::new(rng.random_range(1..40), rng);
    crowd.raise_penalties();
    let old = crowd.routes.pop().unwrap();
    crowd.conflicts.remove(crowd.routes.len(), &old);
    let robot = Robot { start: old.start, goal: old.legs.last().unwrap().end() };
    let layers = crowd.schedule.layers();
    let noise = noise(0.1, &crowd.schedule, rng);
    let open_runs = rng.random::<u64>() | rng.random::<u64>();
    let limits = RouteLimits { hops: Hops { open_runs, first: rng.random_range(1..=2) }, ..WIDE };
    check(Request { limits, ..request(robot, &layers, &crowd.conflicts, &noise) }, &crowd);
}

#[test]
fn the_dynamic_program_equals_a_scalar_search_on_every_back_end() {
    // The routers are kept, so that stale tables would show.
    let mut routers: Vec<Router> = backends().map(Router::new).collect();
    let mut compared = 0;
    // Few cheapest routes take a hop that has a penalty, so it takes many boards to check that cost.
    for_seeds(400, |rng| {
        with_request(rng, |request, crowd| {
            let expected = ScalarSearch { request: &request, walls: &crowd.walls }.least_cost();
            // A far dearer route may have saturated on the way.
            if expected < 12 * i32::from(STEP) {
                routers
                    .iter_mut()
                    .for_each(|router| assert_eq!(router.least_cost(&request), expected));
                compared += 1;
            }
        });
    });
    assert!(compared >= 375, "only {compared} costs were compared");
}

#[test]
fn narrow_windows_keep_the_routes_that_fit_them() {
    let mut router = Router::new(Backend::fastest());
    let mut compared = 0;
    for_seeds(300, |rng| {
        with_request(rng, |request, _| {
            let Some(cost) = router.route(&request) else { return };
            let limits = RouteLimits {
                most_steps: router.found().steps(),
                ceiling: cost + 1,
                ..request.limits
            };
            let narrow = Request { limits, ..request };
            assert!(router.route(&narrow).is_some_and(|narrow_cost| narrow_cost <= cost));
            compared += 1;
        });
    });
    assert!(compared >= 290, "only {compared} routes were compared");
}

/// Returns the most times that the route uses any one edge. A leg uses the edges that it crosses,
/// and a leg that stands also uses the edges on both sides of its last cell.
fn most_uses_of_an_edge(route: &Route) -> usize {
    let uses = |leg: &Leg| {
        let sides = (leg.kind == Kind::Rest || leg.stands()).then(|| leg.to()..leg.to() + 2);
        let edges = leg.edges().chain(sides.into_iter().flatten());
        Vec::from_iter(edges.map(|position| (leg.axis() as usize, leg.line(), position)))
    };
    let mut uses: Vec<_> = route.legs.iter().flat_map(uses).collect();
    uses.sort();
    uses.chunk_by(PartialEq::eq).map(<[_]>::len).max().unwrap_or(0)
}

/// Returns how often a route crosses an edge.
fn own_crossings(route: &Route, edge: Edge) -> u8 {
    let crosses = |leg: &&Leg| {
        (leg.axis(), leg.line()) == (edge.axis, edge.line) && leg.edges().contains(&edge.position)
    };
    route.legs.iter().filter(crosses).count() as u8
}

/// Returns the credit for support that the router overlooks. It gives none to a rest that begins
/// with a hop, and refunds no crossing of the spared wall but that of the rest's own slide.
fn overlooked_credit(route: &Route, conflicts: &ConflictTables) -> i32 {
    let overlooked = |rest: Leg| {
        let cost = conflicts.view(rest.begins.run()).rest(rest.to(), rest.line());
        let has_slid = !rest.edges().is_empty();
        let is_seen = has_slid || rest.arrival() == 0;
        let crossings = own_crossings(route, rest.end().edge(rest.direction.opposite()));
        cost.credit(rest.arrival(), crossings)
            - i32::from(is_seen) * cost.credit(rest.arrival(), has_slid.into())
    };
    route.rests().map(overlooked).sum()
}

/// Returns the most by which the router can misjudge a route's conflicts with its own walls. It is
/// exact unless the route uses one edge three times, or shares the wall with another robot.
fn own_wall_tolerance(route: &Route, crowd: &Crowd) -> i32 {
    let is_shared = |leg: &Leg| {
        let is_alike =
            |other: Leg| (other.begins.run(), other.end()) == (leg.begins.run(), leg.end());
        leg.kind == Kind::Rest && crowd.routes.iter().flat_map(Route::rests).any(is_alike)
    };
    let is_doubtful =
        |leg: &&Leg| leg.stands() && (is_shared(leg) || most_uses_of_an_edge(route) >= 3);
    let walls = route.legs.iter().filter(is_doubtful).map(|leg| leg.end().edge(leg.direction));
    walls
        .map(|wall| i32::from(own_crossings(route, wall)) * crowd.conflicts.edge_at(wall).penalty)
        .sum()
}

#[test]
fn a_traced_route_reaches_the_goal_and_costs_what_the_tables_say() {
    let mut router = Router::new(Backend::fastest());
    let (mut without_tolerance, mut exact, mut hops) = (0, 0, 0);
    for_seeds(2000, |rng| {
        with_request(rng, |request, crowd| {
            let Some(cost) = router.route(&request) else { return };
            let route = router.found().clone();
            assert_eq!(route.legs.last().unwrap().end(), request.robot.goal);
            let mut conflicts = crowd.conflicts.clone();
            conflicts.insert(crowd.routes.len(), &route);
            let conflict_cost = conflicts.remove(crowd.routes.len(), &route);
            let steps = cost_of_steps(route.steps(), STEP);
            let true_cost =
                steps + conflict_cost.charges - conflict_cost.credits + request.noise.along(&route);
            let error = cost - true_cost - overlooked_credit(&route, &conflicts);
            let tolerance = own_wall_tolerance(&route, crowd);
            assert!(error.abs() <= tolerance, "{error} is beyond {tolerance}: {route:?}");
            without_tolerance += usize::from(tolerance == 0);
            exact += usize::from(cost == true_cost);
            hops += route.legs.iter().filter(|leg| leg.kind == Kind::Hop).count();
        });
    });
    assert!(without_tolerance >= 1550 && exact >= 1780, "only {without_tolerance} and {exact}");
    assert!(hops >= 80, "only {hops} hops were compared");
}

#[test]
fn a_goal_beyond_the_allowed_steps_is_unreachable() {
    let schedule = Schedule::new([Run { direction: Direction::Down, length: 4 }]);
    let conflicts = ConflictTables::new(&Walls::default(), &schedule, 10, Backend::fastest());
    let layers = schedule.layers();
    let noise = silence(&schedule);
    let robot = Robot { start: Cell::new(0, 0), goal: Cell::new(7, 0) };
    let mut router = Router::new(Backend::fastest());
    let costs = [3, 2].map(|most_steps| {
        router.least_cost(&Request {
            limits: RouteLimits { most_steps, ..WIDE },
            ..request(robot, &layers, &conflicts, &noise)
        })
    });
    assert_eq!(costs, [3 * i32::from(STEP), UNREACHABLE]);
}

#[test]
fn the_traceback_keeps_a_route_off_its_own_wall() {
    // Riding down and then halfway back would need a wall on an edge that it has just crossed.
    let run = |direction, length| Run { direction, length };
    let schedule = Schedule::new([run(Direction::Down, 4), run(Direction::Up, 4)]);
    let robot = Robot { start: Cell::new(10, 10), goal: Cell::new(11, 10) };
    let mut conflicts = ConflictTables::new(&Walls::default(), &schedule, 100, Backend::fastest());
    let layers = schedule.layers();
    let noise = silence(&schedule);
    let request = request(robot, &layers, &conflicts, &noise);
    let mut router = Router::new(Backend::fastest());
    assert_eq!(router.least_cost(&request), 0);
    let cost = router.route(&request).unwrap();
    let route = router.found();
    conflicts.insert(0, route);
    assert_eq!((conflicts.count(), route.steps(), cost), (0, 1, STEP.into()));
}
