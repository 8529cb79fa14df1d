mod answers;
mod recount;
mod routing;
mod scalar;
mod tables;

use super::conflicts::{Conflicts, Pricing};
use crate::grid::{Cell, Direction, Walls};
use crate::lanes::Backend;
use crate::planner::model::route::{Leg, Route};
use crate::planner::model::run::Run;
use crate::planner::model::schedule::Schedule;
use crate::testing::{Random, boards};
use rand::prelude::*;

fn random_schedule(rng: &mut Random) -> Schedule {
    let runs = rng.random_range(1..=6);
    let run = |_| Run {
        direction: *Direction::ALL.choose(rng).unwrap(),
        length: rng.random_range(1..=6),
    };
    Schedule::new((0..runs).map(run))
}

/// Keeps to the given walls, and to nothing else.
fn random_route(walls: &Walls, schedule: &Schedule, start: Cell, rng: &mut Random) -> Route {
    let mut route = Route { start, rides: rng.random_bool(0.8), legs: Vec::new() };
    let mut here = start;
    for layer in schedule.layers() {
        let (direction, length) = if layer.is_slide {
            let run = schedule.runs()[layer.index()];
            (run.direction, if route.rides { rng.random_range(0..=run.length) } else { 0 })
        } else {
            (
                Direction::new(layer.axis, rng.random()),
                if rng.random_bool(0.1) { rng.random_range(1..=2) } else { 0 },
            )
        };
        let from = here;
        for _ in 0..length {
            if !walls.contains(here.edge(direction)) {
                here = here.step(direction);
            }
        }
        if layer.is_slide || here != from {
            let axis = layer.axis;
            route.legs.push(Leg::new(
                layer,
                from.line(axis),
                from.position(axis),
                here.position(axis),
            ));
        }
    }
    route
}

/// Random routes in a corner, where they meet all the time.
struct Crowd {
    walls: Walls,
    schedule: Schedule,
    routes: Vec<Route>,
    conflicts: Conflicts,
}

impl Crowd {
    const PRICE: i16 = 20;

    fn new(count: usize, rng: &mut Random) -> Self {
        let (walls, schedule) =
            (boards::walls_where(|_| rng.random_bool(0.03)), random_schedule(rng));
        let corner = *[0, 22].choose(rng).unwrap();
        let starts = boards::choose(boards::block(corner, corner, 8), count, rng);
        let routes: Vec<Route> =
            starts.into_iter().map(|start| random_route(&walls, &schedule, start, rng)).collect();
        let mut conflicts = Conflicts::new(&walls, &schedule, Self::PRICE);
        routes.iter().enumerate().for_each(|(robot, route)| conflicts.insert(robot, route));
        Self { walls, schedule, routes, conflicts }
    }

    fn raise_prices(&mut self, backend: Backend) {
        let pricing = |base| Pricing { base, rise: 30, decay: 9, dither: 100 };
        self.conflicts.reprice(backend, [pricing(15), pricing(40)]);
    }
}

fn backends() -> impl Iterator<Item = Backend> {
    Backend::NAMES.into_iter().filter_map(Backend::named)
}
