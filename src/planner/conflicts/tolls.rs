//! What hops in one run pay where they have lately been in conflict.
//!
//! The router's forward pass cannot see those conflicts. At a door it would offer the trace
//! countless routes that all hop into the same queue, and the conflict would stand for ever.

use crate::lanes::Table;
use crate::planner::model::leg::Leg;

const HIGHEST: f32 = 127.0;
/// A lower level rounds to no toll, and is forgotten.
const LOWEST: f32 = 0.3;

#[derive(Clone, Debug, Default)]
pub struct Tolls {
    /// By the position along the run, and that of the edge across it.
    pub table: Table,
    levels: Vec<((usize, usize), f32)>,
}

impl Tolls {
    #[inline(always)]
    pub fn of(&self, hop: Leg) -> u8 {
        self.table[place(hop)]
    }

    /// Adds `rise` for each of these hops, and then takes the share `decay` off every toll.
    pub fn reprice(&mut self, hops: &[Leg], rise: f32, decay: f32) {
        for at in hops.iter().copied().map(place) {
            match self.levels.iter_mut().find(|(known, _)| *known == at) {
                Some((_, level)) => *level += rise,
                None => self.levels.push((at, rise)),
            }
        }
        self.levels.retain_mut(|(at, level)| {
            *level = level.min(HIGHEST) * (1.0 - decay);
            self.table[*at] = level.round() as u8;
            *level > LOWEST
        });
    }
}

#[inline(always)]
fn place(hop: Leg) -> (usize, usize) {
    (hop.line(), hop.edges().start)
}
