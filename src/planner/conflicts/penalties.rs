//! Updates the penalties between sweeps, so that a conflict which lasts gets dearer until some
//! robot gives way. A penalty thus plays the part of PathFinder's history cost. For each edge, and
//! for each cell at each boundary:
//!
//! ```text
//! penalty = base + (1 − decay) · (penalty − old base + rise)
//! ```
//!
//! `rise` counts only where there is a conflict now. `anneal::cooling` supplies `base`, `rise` and
//! `decay`. A sweep's decay is often less than one unit of cost, so each penalty is stored as a
//! finer *level*, and rounded for use.

use super::ConflictTables;
use super::tables::{EdgeTables, FINENESS, Reservations, STEP, costs_of};
use crate::grid::{Axis, SIDE};
use crate::lanes::{Kernel, Lanes, WIDTH};
use rand::Rng;

/// The cap on a penalty's level. It stands for about eight commands, which is half of what a byte
/// of cost can hold.
const HIGHEST_LEVEL: u16 = 127 * FINENESS;
/// The penalties on hops decay this many times as fast as the others. Every hop over the edge pays
/// them, even one that is in no conflict, so they should not linger.
const HOP_PENALTY_DECAY: f32 = 2.0;

/// The numbers by which one sweep updates the penalties of all edges, or of all cells. `base` and
/// `rise` are levels, which are units of cost times [`FINENESS`].
#[derive(Clone, Copy, Debug)]
pub struct PenaltyRule {
    base: u16,
    rise: u16,
    /// The share of its excess over the base that a penalty loses, in 65,536ths.
    decay: u16,
    /// A random amount that is added before a level is rounded down to a penalty, so that the
    /// rounding has no bias over many sweeps.
    dither: u16,
}

impl PenaltyRule {
    /// Makes the rule that adds `rise` to the penalty of each present conflict, and then moves
    /// every penalty the share `decay` of the way back to `base`. `base` and `rise` are in
    /// commands.
    pub fn new(base: f64, rise: f64, decay: f64, rng: &mut impl Rng) -> Self {
        let level = |commands: f64| {
            HIGHEST_LEVEL.min((commands * f64::from(STEP) * f64::from(FINENESS)).round() as u16)
        };
        let decay = (decay * 65536.0) as u16;
        let dither = rng.random_range(0..FINENESS);
        Self { base: level(base), rise: level(rise), decay, dither }
    }

    /// Returns `base + (1 − decay) · (level − old_base + rise)`, where `rise` counts only at a
    /// conflict. It rounds down, so that a level can return to the base.
    #[inline(always)]
    fn next(self, level: u16, old_base: u16, is_conflict: bool) -> u16 {
        let excess = level - old_base + if is_conflict { self.rise } else { 0 };
        let kept = ((u32::from(excess) * u32::from(!self.decay)) >> 16) as u16;
        HIGHEST_LEVEL.min(self.base + kept)
    }

    /// Rounds a level to a penalty in units of cost.
    #[inline(always)]
    fn penalty(self, level: u16) -> u8 {
        ((level + self.dither) / FINENESS) as u8
    }
}

impl ConflictTables {
    /// Updates the penalties of all edges by the first rule, and those of all cells by the second.
    /// Where a hop is in conflict, the penalty on hopping there rises by `toll_share` times the
    /// rise for cells.
    pub fn update_penalties(&mut self, [edges, reservations]: [PenaltyRule; 2], toll_share: f64) {
        // A hop's conflict pays the penalty that its cell has at the end of the run, so it raises
        // that penalty.
        for (traffic, after) in self.runs.iter_mut().zip(&mut self.boundaries[1..]) {
            let mut hops = Vec::new();
            for (hop, cell) in traffic.conflicting_hops() {
                let level = &mut after.level[cell.along(Axis::Vertical)];
                *level = HIGHEST_LEVEL.min(*level + reservations.rise);
                hops.push(hop);
            }
            hops.dedup();
            let rise = f32::from(reservations.rise) / f32::from(FINENESS);
            let decay = f32::from(reservations.decay) / 65536.0;
            traffic.hop_penalties.update_penalties(
                &hops,
                toll_share as f32 * rise,
                (HOP_PENALTY_DECAY * decay).min(1.0),
            );
        }
        self.backend.run(PenaltyUpdate { conflicts: self, edges, reservations });
        self.base_levels = [edges.base, reservations.base];
    }
}

/// The vector code that applies the two rules to all edges and cells, and works out anew the costs
/// that depend on their penalties.
struct PenaltyUpdate<'a> {
    conflicts: &'a mut ConflictTables,
    edges: PenaltyRule,
    reservations: PenaltyRule,
}

impl Kernel for PenaltyUpdate<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let [edge_base, cell_base] = self.conflicts.base_levels;
        for edges in &mut self.conflicts.edges {
            update_edges::<V>(edges, self.edges, edge_base);
        }
        for reservations in &mut self.conflicts.boundaries {
            update_reservations(reservations, self.reservations, cell_base);
            let [vertical, horizontal] = &mut reservations.cost;
            V::transpose(vertical, 0..WIDTH, V::splat(0), horizontal);
        }
    }
}

/// Applies `rule` to the penalty of every edge along one axis, and works out anew the costs of
/// crossing and of needing a wall.
#[inline(always)]
fn update_edges<V: Lanes>(edges: &mut EdgeTables, rule: PenaltyRule, old_base: u16) {
    for row in 0..SIDE {
        for lane in 0..WIDTH {
            let (needs, crossings) = (edges.needs[row][lane], edges.crossings[row][lane]);
            let level = rule.next(edges.level[row][lane], old_base, needs.min(crossings) > 0);
            let penalty = rule.penalty(level) & !edges.given[row][lane];
            edges.level[row][lane] = level;
            edges.penalty[row][lane] = penalty;
        }
        costs_of(&edges.crossings[row], &edges.penalty[row], &mut edges.wall_cost[row]);
        costs_of(&edges.needs[row], &edges.penalty[row], &mut edges.crossing_cost[row]);
        edges.crossing_cost[row] =
            V::load(&edges.crossing_cost[row]).plus(V::load(&edges.given[row])).to_row();
    }
}

/// Applies `rule` to the penalty of every cell at one boundary, and works out anew the cost of one
/// more reservation.
#[inline(always)]
fn update_reservations(reservations: &mut Reservations, rule: PenaltyRule, old_base: u16) {
    for row in 0..SIDE {
        for lane in 0..WIDTH {
            let count = reservations.count[row][lane];
            let level = rule.next(reservations.level[row][lane], old_base, count > 1);
            reservations.level[row][lane] = level;
            reservations.penalty[row][lane] = rule.penalty(level);
        }
        let costs = &mut reservations.cost[Axis::Vertical as usize][row];
        costs_of(&reservations.count[row], &reservations.penalty[row], costs);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::for_seeds;

    #[test]
    fn a_level_rises_with_a_conflict_to_a_limit_and_else_falls_back_to_the_base() {
        for_seeds(1, |rng| {
            let rule = PenaltyRule::new(0.5, 2.0, 0.25, rng);
            let history = |mut level, is_conflict| {
                [1, 1, 100].map(|sweeps| {
                    (0..sweeps).for_each(|_| level = rule.next(level, 128, is_conflict));
                    level
                })
            };
            assert_eq!(history(128, true), [511, 799, 1660]);
            assert_eq!(history(528, false), [427, 352, 128]);
            assert_eq!(rule.next(HIGHEST_LEVEL, 128, true), 1939);
            assert_eq!(PenaltyRule::new(99.0, 99.0, 0.0, rng).next(999, 0, true), 2032);
            assert_eq!([128, 2032].map(|level| rule.penalty(level)), [8, 127]);
        });
    }
}
