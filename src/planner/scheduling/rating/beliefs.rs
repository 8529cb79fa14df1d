//! What the robots tell each other about the edges, each of which is a wall or a way through.
//!
//! A robot's *pull* on an edge is 1 plus its odds of using it, with the others' influence taken
//! out. If the others' pulls multiply to `A` for needing a wall and to `C` for crossing, then a
//! wall is allowed with the weight `A / (A + C - 1)` and a crossing with `C / (A + C - 1)`.

use super::run_data::EdgeUses;
use crate::grid::{Axis, Edge, SIDE, Walls};
use crate::lanes::{Floats, TILE, Table, Tile, WIDTH, whole_tiles};
use std::ops::Range;

/// No robot is surer than this that it leaves an edge no choice, since it could still hop.
pub const LEAST_FREEDOM: f32 = 0.1;
pub const LEAST_ODDS: f32 = 1e-3;
/// The share of its old pull that a robot keeps. Without it the pulls swing.
pub const DAMPING: f32 = 0.3;
/// These keep clear of the subnormal numbers.
const LEAST_CHANCE: f32 = 1e-12;
const LEAST_INVERSE: f32 = 1e-15;

/// The edges of one axis.
pub struct Beliefs {
    /// 0 on the given walls and off the board, and else 1.
    open: Table<f32>,
    messages: Vec<EdgeUses>,
    /// The inverse of the product of all robots' pulls, which unlike the product cannot overflow.
    inverse: EdgeUses,
}

/// One robot's turn.
pub struct MessageUpdate {
    pub robot: usize,
    /// The share of its old pulls that it keeps, or 0 if it has none yet.
    pub damping: f32,
    /// What the robots that are yet to pull are guessed to do to a wall's weight and a crossing's.
    pub guess: [f32; 2],
    /// The positions that it can reach along each axis.
    pub reach: [Range<usize>; 2],
}

/// Sums over the edges of one robot.
#[derive(Default)]
pub struct Usage {
    pub wall_needs: f64,
    pub crossings: f64,
    /// The products of its chances to need a wall and to cross it.
    pub self_conflicts: f64,
    /// Its part of what `Beliefs::edge_free_energy` completes.
    pub free_energy: f64,
}

impl Beliefs {
    pub fn new(walls: &Walls, axis: Axis, robots: usize) -> Self {
        let mut open = Table::default();
        for edge in
            Edge::rows().flatten().filter(|&edge| edge.axis == axis && !walls.contains(edge))
        {
            open[(edge.position, edge.line)] = 1.0;
        }
        Self { open, messages: vec![EdgeUses::default(); robots], inverse: EdgeUses::default() }
    }

    pub fn forget(&mut self) {
        self.inverse = EdgeUses::filled(1.0, 1.0);
    }

    /// Takes a robot's pulls out, if it has any, and gives it the weights that the others leave.
    #[inline(always)]
    pub fn weigh<T: Tile>(&mut self, update: &MessageUpdate, axis: Axis, weights: &mut EdgeUses) {
        let one = Floats::splat(1.0);
        for first in update.lines(axis) {
            for row in update.rows(axis) {
                let [mut need, mut cross] = self.inverse.load::<T>(row, first);
                if update.damping > 0.0 {
                    let messages = self.messages[update.robot].load::<T>(row, first);
                    (need, cross) =
                        ((need * messages[0]).at_most(1.0), (cross * messages[1]).at_most(1.0));
                    self.inverse.store(row, first, [need, cross]);
                }
                let open = Floats::<T, 1>::load(&self.open[row], first);
                let share = one / (need + cross - need * cross);
                let wall = (cross * share).at_least(LEAST_ODDS) * update.guess[0];
                let passing = (need * share).at_least(LEAST_ODDS) * update.guess[1];
                weights.store(row, first, [wall * open + (one - open), passing * open]);
            }
        }
    }

    /// Puts in the pulls that follow from the robot's chances under those weights, and clears these.
    #[inline(always)]
    pub fn absorb<T: Tile>(
        &mut self,
        update: &MessageUpdate,
        axis: Axis,
        weights: &EdgeUses,
        chances: &mut EdgeUses,
        usage: &mut Usage,
    ) {
        let messages = &mut self.messages[update.robot];
        let zero = Floats::<T, 1>::splat(0.0);
        let one = Floats::splat(1.0);
        let [mut wall_needs, mut crossings, mut self_conflicts] = [zero; 3];
        let unguess = update.guess.map(f32::recip);
        let mut product = 1.0;
        for first in update.lines(axis) {
            let mut factors = one;
            for row in update.rows(axis) {
                let open = Floats::<T, 1>::load(&self.open[row], first);
                let [need, cross] = chances.load::<T>(row, first);
                let (need, cross) =
                    (need.at_least(LEAST_CHANCE) * open, cross.at_least(LEAST_CHANCE) * open);
                chances.store(row, first, [zero; 2]);
                (wall_needs, crossings, self_conflicts) =
                    (wall_needs + need, crossings + cross, self_conflicts + need * cross);

                let [wall, passing] = weights.load::<T>(row, first);
                let (wall, passing) = (wall * unguess[0], passing * unguess[1] + (one - open));
                let share = one / ((one - need - cross).at_least(LEAST_FREEDOM) * wall * passing);
                let need = need.at_most(1.0 - LEAST_FREEDOM) * passing * share + 1.0;
                let cross = cross.at_most(1.0 - LEAST_FREEDOM) * wall * share + 1.0;
                let [old_need, old_cross] = messages.load::<T>(row, first);
                let need = need + (old_need - need) * update.damping;
                let cross = cross + (old_cross - cross) * update.damping;
                messages.store(row, first, [need, cross]);

                let share = one / (need * cross);
                let [others_need, others_cross] = self.inverse.load::<T>(row, first);
                let (need_inverse, cross_inverse) = (cross * share, need * share);
                let inverse = [
                    (others_need * need_inverse).at_least(LEAST_INVERSE),
                    (others_cross * cross_inverse).at_least(LEAST_INVERSE),
                ];
                self.inverse.store(row, first, inverse);
                factors = factors
                    * (((need - 1.0) * wall + (cross - 1.0) * passing + 1.0) * cross_inverse);
            }
            product *= factors.product();
        }
        usage.wall_needs += f64::from(wall_needs.sum());
        usage.crossings += f64::from(crossings.sum());
        usage.self_conflicts += f64::from(self_conflicts.sum());
        usage.free_energy += product.ln();
    }

    /// The robots' scarcities each count every clash. With their `Usage::free_energy`, this takes out
    /// what is counted twice: it is the edges' term of the Bethe free energy. Both are divided by
    /// `C`, which at a door is too large for a float.
    pub fn edge_free_energy(&self) -> f64 {
        let mut free_energy = 0.0;
        for row in 1..SIDE {
            let need = Floats::<[f32; TILE], { WIDTH / TILE }>::load(&self.inverse.need[row], 0);
            let cross = Floats::load(&self.inverse.cross[row], 0);
            free_energy += (need / (need + cross - need * cross)).product().ln();
        }
        free_energy
    }
}

impl MessageUpdate {
    #[inline(always)]
    fn rows(&self, axis: Axis) -> Range<usize> {
        let positions = &self.reach[axis as usize];
        positions.start.max(1)..SIDE.min(positions.end + 1)
    }

    /// The first of each tile.
    #[inline(always)]
    fn lines(&self, axis: Axis) -> impl Iterator<Item = usize> {
        whole_tiles(&self.reach[axis.other() as usize]).step_by(TILE)
    }
}
