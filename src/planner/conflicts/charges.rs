//! About what the routes in the tables are charged. This is far cheaper than to take each out and
//! see its bill, but it sees the conflicts of hops only by their tolls.

use super::Conflicts;
use super::tables::sum_at;
use crate::grid::Cell;
use crate::lanes::{Kernel, Lanes, WIDTH};
use crate::planner::model::leg::{Kind, Leg};
use crate::planner::model::route::Route;

impl Conflicts {
    pub fn charges(&self, routes: &[Route]) -> Vec<usize> {
        self.backend.run(Charges { conflicts: self, routes })
    }

    #[inline(always)]
    fn claim_charges(&self, boundary: usize, cell: Cell) -> usize {
        let claims = &self.boundaries[boundary];
        usize::from(claims.count_at(cell) - 1) * usize::from(claims.price_at(cell))
    }

    /// `contested` holds the edges of the leg's line that have a conflict.
    #[inline(always)]
    fn edge_charges(&self, leg: Leg, contested: u32) -> usize {
        if contested == 0 {
            return 0;
        }
        let (edges, line) = (&self.edges[leg.axis() as usize], leg.line());
        let wall = u32::from(leg.stands()) << leg.edge_ahead();
        let crossing = sum_at(&edges.crossing[line], contested & leg.edge_bits());
        (crossing + sum_at(&edges.stopping[line], contested & wall)) as usize
    }
}

struct Charges<'a> {
    conflicts: &'a Conflicts,
    routes: &'a [Route],
}

impl Kernel for Charges<'_> {
    type Output = Vec<usize>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Vec<usize> {
        let Self { conflicts, routes } = self;
        let contested = [conflicts.edges[0].contested::<V>(), conflicts.edges[1].contested::<V>()];
        let mut all = vec![0; routes.len()];
        for (charges, route) in all.iter_mut().zip(routes) {
            *charges = conflicts.claim_charges(0, route.start);
            for &leg in &route.legs {
                let near =
                    contested[leg.axis() as usize][leg.line() % WIDTH] & leg.bordering_bits();
                let run = leg.begins.run();
                *charges += if leg.kind == Kind::Rest {
                    conflicts.edge_charges(leg, near) + conflicts.claim_charges(run + 1, leg.end())
                } else {
                    rare_charges(conflicts, leg, near)
                };
            }
        }
        all
    }
}

fn rare_charges(conflicts: &Conflicts, leg: Leg, contested: u32) -> usize {
    let (run, edges) = (leg.begins.run(), conflicts.edge_charges(leg, contested));
    match leg.kind {
        Kind::Hop => edges + usize::from(conflicts.runs[run].tolls.of(leg)),
        Kind::Step => edges + conflicts.claim_charges(run, leg.end()),
        Kind::Park => conflicts.claim_charges(run, leg.end()),
        Kind::Wait | Kind::Rest => edges,
    }
}
