//! Lists the conflicts of a set of routes one by one, straight from their definitions, to check the
//! conflict tables against.

use crate::grid::{Cell, Edge};
use crate::planner::model::leg::{Kind, Leg, Moment};
use crate::planner::model::route::Route;
use crate::planner::model::schedule::Schedule;

/// The edge or the cell whose penalty a conflict pays.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Site {
    Edge(Edge),
    Cell { boundary: usize, cell: Cell },
}

/// All conflicts among a set of routes, each given by its [`Site`].
pub struct Recount {
    /// One site for each conflict over a wall or over a reservation.
    pub plain: Vec<Site>,
    /// One site for each conflict of a hop.
    pub of_hops: Vec<Site>,
    pub conflicting_hops: Vec<Leg>,
}

impl Recount {
    pub fn of(schedule: &Schedule, routes: &[Route]) -> Self {
        let legs: Vec<Leg> = routes.iter().flat_map(|route| route.legs.clone()).collect();
        let hops = || legs.iter().copied().filter(|leg| leg.kind == Kind::Hop);
        let landings: Vec<_> = hops().map(|hop| (hop.begins, hop.end())).collect();
        let shared_landings = equal_pairs(&landings);
        let met = hops().flat_map(|hop| hop_conflicts(hop, &legs));
        let at_end_of_run =
            |(moment, cell): (Moment, Cell)| Site::Cell { boundary: moment.run() + 1, cell };
        let is_conflicting = |hop: &Leg| {
            shared_landings.contains(&(hop.begins, hop.end()))
                || !hop_conflicts(*hop, &legs).is_empty()
        };
        Self {
            plain: [wall_conflicts(schedule, &legs), reservation_conflicts(routes, &legs)].concat(),
            of_hops: met.chain(shared_landings.clone()).map(at_end_of_run).collect(),
            conflicting_hops: hops().filter(is_conflicting).collect(),
        }
    }

    pub fn sites(&self) -> impl Iterator<Item = Site> {
        self.plain.iter().chain(&self.of_hops).copied()
    }
}

fn wall_conflicts(schedule: &Schedule, legs: &[Leg]) -> Vec<Site> {
    let crossed: Vec<Edge> = legs
        .iter()
        .filter(|leg| leg.kind != Kind::Park)
        .flat_map(|&leg| crossed_edges(leg))
        .collect();
    let crossings = |edge: Edge| crossed.iter().copied().filter(move |&other| other == edge);
    needed_edges(schedule, legs).into_iter().flat_map(crossings).map(Site::Edge).collect()
}

fn reservation_conflicts(routes: &[Route], legs: &[Leg]) -> Vec<Site> {
    let reservation = |boundary, cell| Site::Cell { boundary, cell };
    let mut reservations: Vec<Site> =
        routes.iter().map(|route| reservation(0, route.start)).collect();
    reservations.extend(legs.iter().filter_map(|leg| match leg.kind {
        Kind::Step | Kind::Park => Some(reservation(leg.begins.run(), leg.end())),
        Kind::Rest => Some(reservation(leg.begins.run() + 1, leg.end())),
        _ => None,
    }));
    equal_pairs(&reservations)
}

fn crossed_edges(leg: Leg) -> impl Iterator<Item = Edge> {
    leg.edges().map(move |position| Edge { axis: leg.axis(), position, line: leg.line() })
}

fn needed_edges(schedule: &Schedule, legs: &[Leg]) -> Vec<Edge> {
    let ahead = |leg: &Leg| leg.end().edge(leg.direction);
    let mut needed: Vec<Edge> =
        legs.iter().filter(|leg| leg.kind == Kind::Wait && leg.stands()).map(ahead).collect();
    for (number, run) in schedule.runs().iter().enumerate() {
        // Only the earliest rest on each cell can need a wall.
        let mut rests: Vec<&Leg> = legs
            .iter()
            .filter(|leg| leg.kind == Kind::Rest && leg.begins.run() == number)
            .collect();
        rests.sort_by_key(|rest| (rest.end(), rest.arrival()));
        rests.dedup_by_key(|rest| rest.end());
        for rest in &rests {
            let supports = |other: &&Leg| {
                other.end().edge(run.direction.opposite()) == ahead(rest)
                    && other.arrival() <= rest.arrival()
            };
            if rest.arrival() < run.length && !rests.iter().any(supports) {
                needed.push(ahead(rest));
            }
        }
    }
    needed
}

/// Returns the moment and the cell of each conflict between `hop` and a robot that is on one of its
/// cells.
fn hop_conflicts(hop: Leg, legs: &[Leg]) -> Vec<(Moment, Cell)> {
    let of_run = legs.iter().filter(|leg| leg.begins.run() == hop.begins.run());
    let cells: Vec<Cell> = of_run.filter_map(|leg| leg.cell_at(hop.begins.time())).collect();
    let robots_on = |cell| cells.iter().filter(move |&&other| other == cell);
    let others = robots_on(hop.start()).skip(1).chain(robots_on(hop.end()));
    others.map(|&cell| (hop.begins, cell)).collect()
}

/// Returns one copy of an item for each pair of equal items.
pub fn equal_pairs<T: Copy + PartialEq>(items: &[T]) -> Vec<T> {
    let earlier_twins =
        |place: usize| items[..place].iter().filter(move |&item| *item == items[place]);
    (0..items.len()).flat_map(earlier_twins).copied().collect()
}
