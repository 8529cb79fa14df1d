//! Access to the raw contents of the conflict tables, for the tests that recount them. This file
//! also tests `RestCostRow` against `RestCost`.

use super::{ConflictTables, RestCostRow, TransposedEdges};
use crate::grid::{Cell, Edge, SIDE};
use crate::lanes::{INFINITE, Kernel, Lanes, Row};
use crate::planner::tests::{Crowd, backends};
use crate::testing::for_seeds;

/// The penalty of one edge, and the numbers of legs that need a wall on it and that cross it.
pub struct EdgeState {
    pub penalty: i32,
    pub needs: i32,
    pub crossings: i32,
}

impl ConflictTables {
    pub fn edge_at(&self, edge: Edge) -> EdgeState {
        let edges = &self.edges[edge.axis as usize];
        let at = (edge.line, edge.position);
        let penalty = edges.penalty[at].into();
        let needs = edges.needs[at].into();
        EdgeState { penalty, needs, crossings: edges.crossings[at].into() }
    }

    /// Returns the number of reservations of `cell` at `boundary`, and the penalty for sharing it.
    pub fn reservations_at(&self, boundary: usize, cell: Cell) -> (i32, i32) {
        let reservations = &self.boundaries[boundary];
        (reservations.count_at(cell).into(), reservations.penalty_at(cell).into())
    }

    pub fn arrival_at(&self, run: usize, at: (usize, usize)) -> usize {
        self.runs[run].arrival[at].into()
    }

    pub fn hop_penalty_at(&self, run: usize, at: (usize, usize)) -> i32 {
        self.runs[run].hop_penalties.table[at].into()
    }

    pub fn has_tables_of(&self, other: &Self) -> bool {
        let mut runs = self.runs.iter().zip(&other.runs);
        (self.count, &self.edges, &self.boundaries)
            == (other.count, &other.edges, &other.boundaries)
            && runs.all(|(one, other)| one.arrival == other.arrival)
    }
}

/// The cost that a route has before its rest. It is high enough to take a credit off.
const BEFORE: u8 = 60;

/// Works out the cost of a rest in the first run at one position and time, on every line. The first
/// row is for a rest after a slide or from the start, and the second for a rest after a hop.
struct Rests<'a>(&'a ConflictTables, usize, usize);

impl Kernel for Rests<'_> {
    type Output = [Row; 2];

    #[inline(always)]
    fn run<V: Lanes>(self) -> [Row; 2] {
        let Self(conflicts, position, time) = self;
        let mut edges = TransposedEdges::default();
        let view = conflicts.view(0);
        let direction = conflicts.view(0).run().direction;
        edges.update::<V>(conflicts, direction.axis());
        let mut slid = RestCostRow::<V>::new(&view, &edges, direction.heading(), position, time);
        let mut landed = RestCostRow::<V>::new(&view, &edges, direction.heading(), position, time);
        let (before, never, zero) = (V::splat(BEFORE), V::splat(INFINITE), V::splat(0));
        slid.slide_in(if time > 0 { before } else { never });
        landed.land(before);
        let started = if time > 0 { never } else { before };
        [slid.finish(started, zero, zero).to_row(), landed.finish(never, zero, zero).to_row()]
    }
}

#[test]
fn a_row_gives_every_rest_the_cost_of_its_scalar_twin() {
    let (mut charged, mut credited) = (0, 0);
    for_seeds(60, |rng| {
        let mut crowd = Crowd::new(30, rng);
        crowd.raise_penalties();
        let view = crowd.conflicts.view(0);
        let times = |position| (0..=view.run().length).map(move |time| (position, time));
        for (backend, (position, time)) in
            backends().flat_map(|it| (0..SIDE).flat_map(times).map(move |at| (it, at)))
        {
            let found = backend.run(Rests(&crowd.conflicts, position, time));
            for line in 0..SIDE {
                let rest = view.rest(position, line);
                let has_slid = u8::from(time > 0);
                let landed = i32::from(BEFORE)
                    + view.reservation_cost(position, line)
                    + rest.charge(time, 0);
                let slid = landed + i32::from(has_slid) * view.entry_cost(position, line)
                    - rest.credit(time, has_slid);
                // Nearer to the cap, a sum may saturate before its credit comes off.
                for (row, cost) in found.iter().zip([slid, landed]).filter(|(_, cost)| *cost < 180)
                {
                    assert_eq!(i32::from(row[line]), cost, "{position}, {line} at {time}");
                }
                charged += usize::from(rest.charge(time, 0) > 0);
                credited += usize::from(rest.credit(time, has_slid) > 0);
            }
        }
    });
    assert!(charged > 500 && credited > 500, "only {charged} and {credited}");
}
