//! Moving prices: a conflict that stays gets dearer until some robot gives way.

use super::ConflictTables;
use super::tables::{EdgeTables, FINENESS, Reservations, STEP, costs_of};
use crate::grid::{Axis, SIDE};
use crate::lanes::{Kernel, Lanes, WIDTH};
use rand::Rng;

/// About eight steps: half of what a cost can hold.
const HIGHEST_LEVEL: u16 = 127 * FINENESS;
/// A toll also hits hops that are in no conflict, so it fades this much faster than a price.
const HOP_PENALTY_DECAY: f32 = 2.0;

/// How one kind of price moves between sweeps.
#[derive(Clone, Copy, Debug)]
pub struct PenaltyRule {
    base: u16,
    rise: u16,
    /// In parts of 65,536.
    decay: u16,
    /// Drawn anew each time, so that rounding does not bias the prices.
    dither: u16,
}

impl PenaltyRule {
    /// A standing conflict adds `rise` to its price, and every price then falls by the share
    /// `decay` of the way back to `base`. Both amounts are in commands.
    pub fn new(base: f64, rise: f64, decay: f64, rng: &mut impl Rng) -> Self {
        let level = |commands: f64| {
            HIGHEST_LEVEL.min((commands * f64::from(STEP) * f64::from(FINENESS)).round() as u16)
        };
        let decay = (decay * 65536.0) as u16;
        let dither = rng.random_range(0..FINENESS);
        Self { base: level(base), rise: level(rise), decay, dither }
    }

    /// Rounds down, so that every level gets back to the base.
    #[inline(always)]
    fn next(self, level: u16, old_base: u16, is_conflict: bool) -> u16 {
        let excess = level - old_base + if is_conflict { self.rise } else { 0 };
        let kept = ((u32::from(excess) * u32::from(!self.decay)) >> 16) as u16;
        HIGHEST_LEVEL.min(self.base + kept)
    }

    #[inline(always)]
    fn penalty(self, level: u16) -> u8 {
        ((level + self.dither) / FINENESS) as u8
    }
}

impl ConflictTables {
    /// Moves the prices of the edges, and those of the cells. Tolls rise by a share of the latter.
    pub fn update_penalties(&mut self, [edges, reservations]: [PenaltyRule; 2], toll_share: f64) {
        // The conflict of a hop is priced as a claim on its cell at the end of the run.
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
