//! Penalties on the places where hops have lately been in conflict.
//!
//! The router's forward pass cannot see whether a hop runs into another robot. Where a crowd queues
//! at a gap in a wall, it would offer countless routes that all hop into that queue, and the
//! conflict would last for ever. So when a hop is in conflict, its edge gets a penalty for that
//! run, which then decays to 0. Every hop over that edge pays it, whether or not it is in conflict
//! itself, and the forward pass does see that. The knob `toll_share` sets how fast these penalties
//! rise.

use crate::lanes::Table;
use crate::planner::model::leg::Leg;

/// The cap on a hop penalty, in units of cost.
const HIGHEST_PENALTY: f32 = 127.0;
/// A penalty below this rounds to 0, and is forgotten.
const LEAST_PENALTY: f32 = 0.3;

/// What a hop pays during one run for each edge that it can cross, on top of the cost of a step.
#[derive(Clone, Debug, Default)]
pub struct HopPenalties {
    /// The penalties in units of cost, indexed as [`place`] says.
    pub(super) table: Table,
    /// The penalties that are not 0, before rounding, each with its index in `table`.
    levels: Vec<((usize, usize), f32)>,
}

impl HopPenalties {
    /// Returns the penalty that `hop` pays, in units of cost.
    #[inline(always)]
    pub fn of(&self, hop: Leg) -> u8 {
        self.table[place(hop)]
    }

    /// Adds `rise` to the penalty of each of `hops`, and then takes the share `decay` off every
    /// penalty.
    pub fn update_penalties(&mut self, hops: &[Leg], rise: f32, decay: f32) {
        for at in hops.iter().copied().map(place) {
            match self.levels.iter_mut().find(|(known, _)| *known == at) {
                Some((_, level)) => *level += rise,
                None => self.levels.push((at, rise)),
            }
        }
        self.levels.retain_mut(|(at, level)| {
            *level = level.min(HIGHEST_PENALTY) * (1.0 - decay);
            self.table[*at] = level.round() as u8;
            *level > LEAST_PENALTY
        });
    }
}

/// Returns the index of a hop's penalty. Its first part says how far along the run's axis the hop
/// takes place, and its second which two neighbouring lines the hop joins.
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
