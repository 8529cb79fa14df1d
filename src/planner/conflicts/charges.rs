//! About what the routes in the tables are charged. This is far cheaper than to take each out and
//! see its bill, but it sees the conflicts of hops only by their tolls.

use super::Conflicts;
use crate::lanes::{Kernel, Lanes, WIDTH};
use crate::planner::model::leg::Kind;
use crate::planner::model::route::Route;

impl Conflicts {
    pub fn charges(&self, routes: &[Route]) -> Vec<i32> {
        self.backend.run(Charges(self, routes))
    }
}

struct Charges<'a>(&'a Conflicts, &'a [Route]);

impl Kernel for Charges<'_> {
    type Output = Vec<i32>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Vec<i32> {
        let Self(conflicts, routes) = self;
        let contested = [conflicts.edges[0].contested::<V>(), conflicts.edges[1].contested::<V>()];
        let mut all = vec![0; routes.len()];
        for (charges, route) in all.iter_mut().zip(routes) {
            *charges = conflicts.price_of_claim(0, route.start, true);
            for &leg in &route.legs {
                let near =
                    contested[leg.axis() as usize][leg.line() % WIDTH] & leg.bordering_bits();
                *charges += match leg.kind == Kind::Rest && near == 0 {
                    true => conflicts.price_of_claim(leg.begins.run() + 1, leg.end(), true),
                    false => conflicts.price_of_leg(leg, true),
                };
            }
        }
        all
    }
}
