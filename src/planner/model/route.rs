//! One robot's way from start to goal through a schedule.

use super::leg::{Kind, Leg, Moment};
use crate::grid::Cell;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Route {
    pub start: Cell,
    /// In order. Those of each run end with a rest.
    pub legs: Vec<Leg>,
}

impl Route {
    pub fn rests(&self) -> impl Iterator<Item = Leg> {
        self.legs.iter().copied().filter(|leg| leg.kind == Kind::Rest)
    }

    /// The individual commands that the route takes.
    pub fn steps(&self) -> usize {
        self.legs.iter().filter(|leg| leg.is_individual()).count()
    }

    /// Equal routes have the same, and others seldom.
    pub fn fingerprint(&self) -> u64 {
        let mix = |mixed: u64, leg: &Leg| {
            (mixed ^ (leg.begins.time() << 16 | leg.line() << 8 | leg.to()) as u64)
                .wrapping_mul(1_000_003)
        };
        self.legs.iter().fold(0, mix)
    }

    /// As bits.
    pub fn runs_with_hops(&self) -> u64 {
        let bit = |leg: &Leg| u64::from(leg.kind == Kind::Hop) << leg.begins.run();
        self.legs.iter().map(bit).fold(0, |runs, run| runs | run)
    }

    /// Where the robot stands once it has taken its steps of that moment.
    pub fn cell_at(&self, moment: Moment) -> Cell {
        let has_begun =
            |leg: &&Leg| leg.begins < moment || (leg.begins == moment && leg.is_individual());
        self.legs.iter().take_while(has_begun).last().map_or(self.start, |leg| {
            let is_under_way = leg.begins.run() == moment.run();
            leg.cell_at(moment.time()).filter(|_| is_under_way).unwrap_or(leg.end())
        })
    }
}
