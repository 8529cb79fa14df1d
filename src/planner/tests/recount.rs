//! The conflicts of a set of routes, counted pair by pair from their definitions.

use crate::grid::{Cell, Edge};
use crate::planner::model::leg::{Kind, Leg};
use crate::planner::model::route::Route;
use crate::planner::model::schedule::Schedule;

pub fn count_conflicts(schedule: &Schedule, routes: &[Route]) -> usize {
    let legs: Vec<Leg> = routes.iter().flat_map(|route| route.legs.clone()).collect();
    let crossed: Vec<Edge> = legs
        .iter()
        .filter(|leg| leg.kind != Kind::Park)
        .flat_map(|&leg| crossed_edges(leg))
        .collect();
    let crossings = |edge: Edge| crossed.iter().filter(|&&other| other == edge).count();
    let wall_conflicts: usize = needed_edges(schedule, &legs).into_iter().map(crossings).sum();

    let mut claims: Vec<(usize, Cell)> = routes.iter().map(|route| (0, route.start)).collect();
    claims.extend(legs.iter().filter_map(|leg| match leg.kind {
        Kind::Step | Kind::Park => Some((leg.begins.run(), leg.end())),
        Kind::Rest => Some((leg.begins.run() + 1, leg.end())),
        _ => None,
    }));
    wall_conflicts + equal_pairs(&claims) + hop_conflicts(&legs)
}

fn crossed_edges(leg: Leg) -> impl Iterator<Item = Edge> {
    leg.edges().map(move |position| Edge { axis: leg.axis(), position, line: leg.line() })
}

fn needed_edges(schedule: &Schedule, legs: &[Leg]) -> Vec<Edge> {
    let ahead = |leg: &Leg| leg.end().edge(leg.direction);
    let mut needed: Vec<Edge> =
        legs.iter().filter(|leg| leg.kind == Kind::Wait).map(ahead).collect();
    for (number, run) in schedule.runs().iter().enumerate() {
        // The first rest on each cell speaks for all that follow.
        let mut rests: Vec<&Leg> = legs
            .iter()
            .filter(|leg| leg.kind == Kind::Rest && leg.begins.run() == number)
            .collect();
        rests.sort_by_key(|rest| (rest.end(), rest.begins));
        rests.dedup_by_key(|rest| rest.end());
        for rest in &rests {
            let supports = |other: &&Leg| {
                other.end().edge(run.direction.opposite()) == ahead(rest)
                    && other.begins <= rest.begins
            };
            if rest.begins.time() < run.length && !rests.iter().any(supports) {
                needed.push(ahead(rest));
            }
        }
    }
    needed
}

fn hop_conflicts(legs: &[Leg]) -> usize {
    let hops = || legs.iter().filter(|leg| leg.kind == Kind::Hop);
    let robots_met = |hop: &Leg| {
        let of_run = legs.iter().filter(|leg| leg.begins.run() == hop.begins.run());
        let cells = of_run.filter_map(|leg| leg.cell_at(hop.begins.time()));
        cells.filter(|&cell| cell == hop.start() || cell == hop.end()).count() - 1
    };
    let landings: Vec<_> = hops().map(|hop| (hop.begins, hop.end())).collect();
    hops().map(robots_met).sum::<usize>() + equal_pairs(&landings)
}

fn equal_pairs<T: PartialEq>(items: &[T]) -> usize {
    let earlier_twins =
        |place: usize| items[..place].iter().filter(|&item| *item == items[place]).count();
    (0..items.len()).map(earlier_twins).sum()
}
