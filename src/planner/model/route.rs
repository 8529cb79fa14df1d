//! One robot's way from its start to its goal through a schedule. The anneal's state is one route
//! for each robot, and the walls follow from the routes.

use super::leg::{Kind, Leg, Moment};
use crate::grid::Cell;

/// Where one robot goes during a schedule, as a list of legs that ends on the robot's goal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Route {
    pub start: Cell,
    /// The legs in the order of time. The legs of each run end with exactly one `Kind::Rest`.
    pub legs: Vec<Leg>,
}

impl Route {
    /// Returns the last leg of each run, in order.
    pub fn rests(&self) -> impl Iterator<Item = Leg> {
        self.legs.iter().copied().filter(|leg| leg.kind == Kind::Rest)
    }

    /// Returns the number of individual commands in the route, hops included.
    pub fn steps(&self) -> usize {
        self.legs.iter().filter(|leg| leg.is_individual()).count()
    }

    /// Returns a hash of the legs. Equal routes have equal hashes, and different routes seldom do.
    pub fn fingerprint(&self) -> u64 {
        let mix = |mixed: u64, leg: &Leg| {
            (mixed ^ (leg.begins.time() << 16 | leg.line() << 8 | leg.to()) as u64)
                .wrapping_mul(1_000_003)
        };
        self.legs.iter().fold(0, mix)
    }

    /// Returns a word with bit `r` set if the route has a hop in run `r`.
    pub fn runs_with_hops(&self) -> u64 {
        let bit = |leg: &Leg| u64::from(leg.kind == Kind::Hop) << leg.begins.run();
        self.legs.iter().map(bit).fold(0, |runs, run| runs | run)
    }

    /// Returns the robot's cell at `moment`, after any individual commands that it gets at that
    /// moment.
    pub fn cell_at(&self, moment: Moment) -> Cell {
        let has_begun =
            |leg: &&Leg| leg.begins < moment || (leg.begins == moment && leg.is_individual());
        self.legs.iter().take_while(has_begun).last().map_or(self.start, |leg| {
            let is_under_way = leg.begins.run() == moment.run();
            leg.cell_at(moment.time()).filter(|_| is_under_way).unwrap_or(leg.end())
        })
    }
}
