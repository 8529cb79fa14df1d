//! Lists one robot's routes one by one, to check `census` against. Only a tiny board has few
//! enough.

use super::census::{Census, Uses, index};
use crate::grid::{Cell, Direction, Edge};
use crate::problem::Robot;

#[derive(Clone)]
struct Partial {
    here: Cell,
    weight: f64,
    /// The cell on which the route begins each run.
    cells: Vec<Cell>,
    new_walls: Vec<Edge>,
}

/// Returns the total weight of the robot's routes, and its probabilities of using each edge and
/// cell. Crossings are read from the two ends of each run, so those in opposite directions cancel.
pub fn enumerate(census: &Census, robot: Robot) -> (f64, Uses) {
    let mut routes =
        vec![Partial { here: robot.start, weight: 1.0, cells: Vec::new(), new_walls: Vec::new() }];
    for (number, run) in census.runs.iter().enumerate() {
        for route in &mut routes {
            route.weight *= census.weights.cells[number][route.here.index()];
            route.cells.push(route.here);
        }
        let walks = |route, direction| ways(census, route, direction, census.step_odds);
        let slides = |route| {
            ways(census, route, run.direction, 1.0).take(run.length + 1).enumerate().map(
                |(moved, mut route)| {
                    let edge = route.here.edge(run.direction);
                    if moved < run.length && !census.walls.contains(edge) {
                        route.weight *= census.weights.need[index(edge)];
                        route.new_walls.push(edge);
                    }
                    route
                },
            )
        };
        let slid = routes
            .into_iter()
            .flat_map(|route| walks(route, run.direction.opposite()))
            .flat_map(slides);
        routes = slid.flat_map(|route| walks(route, run.direction)).collect();
    }
    routes.retain(|route| route.here == robot.goal);
    let total = routes.iter().map(|route| route.weight).sum();
    (total, chances(census, &routes, total))
}

fn ways(
    census: &Census,
    first: Partial,
    direction: Direction,
    odds: f64,
) -> impl Iterator<Item = Partial> {
    std::iter::successors(Some(first), move |last| {
        let edge = last.here.edge(direction);
        let weight = last.weight * odds * census.weights.cross[index(edge)];
        (!census.walls.contains(edge)).then(|| Partial {
            here: last.here.step(direction),
            weight,
            ..last.clone()
        })
    })
}

fn chances(census: &Census, routes: &[Partial], total: f64) -> Uses {
    let mut chances = Uses::filled(0.0, census.runs.len());
    for route in routes {
        route.new_walls.iter().for_each(|&edge| chances.need[index(edge)] += route.weight / total);
    }
    for (number, run) in census.runs.iter().enumerate() {
        let axis = run.direction.axis();
        let mut flows = vec![0.0; chances.cross.len()];
        for route in routes {
            let (from, to) =
                (route.cells[number], *route.cells.get(number + 1).unwrap_or(&route.here));
            chances.cells[number][from.index()] += route.weight / total;
            let (from, line) = from.along(axis);
            let to = to.position(axis);
            for position in from.min(to) + 1..=from.max(to) {
                flows[index(Edge { axis, position, line })] +=
                    if to > from { route.weight } else { -route.weight };
            }
        }
        chances
            .cross
            .iter_mut()
            .zip(flows)
            .for_each(|(chance, flow)| *chance += flow.abs() / total);
    }
    chances
}
