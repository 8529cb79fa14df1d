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
pub struct HopPenalties {
    /// By the position along the run, and that of the edge across it.
    pub(super) table: Table,
    levels: Vec<((usize, usize), f32)>,
}

impl HopPenalties {
    #[inline(always)]
    pub fn of(&self, hop: Leg) -> u8 {
        self.table[place(hop)]
    }

    /// Adds `rise` for each of these hops, and then takes the share `decay` off every toll.
    pub fn update_penalties(&mut self, hops: &[Leg], rise: f32, decay: f32) {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::{Cell, Direction};
    use crate::planner::model::leg::{Kind, Moment};

    #[test]
    fn a_hop_penalty_rises_on_its_own_edge_both_ways_and_fades_to_nothing() {
        let hop = |direction, row| {
            Leg::single(Kind::Hop, direction, Moment::new(0, 1), Cell::new(row, 7))
        };
        let hops = [hop(Direction::Down, 3), hop(Direction::Up, 4), hop(Direction::Up, 3)];
        let mut hop_penalties = HopPenalties::default();
        let history = [(1, 40.0), (3, 20.0), (0, 0.0), (1, 999.0)].map(|(conflicting, rise)| {
            hop_penalties.update_penalties(&hops[..conflicting], rise, 0.25);
            hops.map(|hop| hop_penalties.of(hop))
        });
        assert_eq!(history, [[30, 30, 0], [53, 53, 15], [39, 39, 11], [95, 95, 8]]);
        (0..30).for_each(|_| hop_penalties.update_penalties(&[], 0.0, 0.25));
        assert!(hop_penalties.levels.is_empty() && hop_penalties.table == Table::default());
    }
}
