//! The conflicts of a set of routes, counted pair by pair from their definitions.

use crate::grid::{Cell, Edge};
use crate::planner::model::route::{Leg, Route};
use crate::planner::model::schedule::Schedule;

pub fn count_conflicts(schedule: &Schedule, routes: &[Route]) -> usize {
    let crossed: Vec<Edge> =
        routes.iter().flat_map(|route| &route.legs).flat_map(|&leg| crossed_edges(leg)).collect();
    let crossings = |edge: &Edge| crossed.iter().filter(|&other| other == edge).count();
    let mut count = 0;
    for (number, run) in schedule.runs().iter().enumerate() {
        // The shortest slide to each cell speaks for all that end there; a parked robot comes first.
        let mut ends: Vec<(Cell, Option<usize>)> = routes
            .iter()
            .map(|route| {
                (slide(route, number).end(), route.rides.then(|| slide(route, number).length()))
            })
            .collect();
        ends.sort();
        ends.dedup_by_key(|end| end.0);
        for &(cell, length) in &ends {
            let edge = cell.edge(run.direction);
            let Some(length) = length else {
                count += routes
                    .iter()
                    .filter(|route| crossed_edges(slide(route, number)).any(|other| other == edge))
                    .count();
                continue;
            };
            let supports = |&(other, other_length): &(Cell, Option<usize>)| {
                other.edge(run.direction.opposite()) == edge && other_length <= Some(length)
            };
            if length < run.length && !ends.iter().any(supports) {
                count += crossings(&edge);
            }
        }
    }
    let claims: Vec<(usize, Cell)> = routes.iter().flat_map(claims).collect();
    let earlier_twins =
        |place: usize| claims[..place].iter().filter(|&&claim| claim == claims[place]).count();
    count + (0..claims.len()).map(earlier_twins).sum::<usize>()
}

fn slide(route: &Route, run: usize) -> Leg {
    route.slides().nth(run).unwrap()
}

fn crossed_edges(leg: Leg) -> impl Iterator<Item = Edge> {
    leg.edges().map(move |position| Edge { axis: leg.layer.axis, position, line: leg.line() })
}

fn claims(route: &Route) -> Vec<(usize, Cell)> {
    let mut claims = vec![(0, route.start)];
    claims.extend(route.slides().map(|leg| (leg.layer.index() + 1, leg.end())));
    for leg in route.walks() {
        let entered = (leg.from().min(leg.to())..=leg.from().max(leg.to()))
            .filter(|&position| position != leg.from());
        claims.extend(
            entered.map(|position| {
                (leg.layer.index(), Cell::on(leg.layer.axis, position, leg.line()))
            }),
        );
    }
    claims
}
