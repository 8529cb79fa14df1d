//! The messages of the belief propagation, through which the robots compete for edges.
//! `propagation` calls [`Beliefs::weigh`] before a robot counts its routes, and [`Beliefs::absorb`]
//! after.
//!
//! An edge can serve robots that need a wall on it, or robots that cross it, but not both. A robot
//! sends each edge two *messages*. One is `1 + P(needs a wall) / P(unused)`, the relative weight of
//! its routes that can live with a wall there. The other is `1 + P(crosses) / P(unused)`, for its
//! routes that can live with an open edge. The probabilities leave out the other robots' influence
//! on this edge.
//!
//! Let the other robots' messages multiply to `A` for a wall, and to `C` for a crossing. Both
//! products include the case that nobody uses the edge, so all their conflict-free cases weigh
//! `Z_edge = A + C − 1`. A route of this robot is then weighted by `A / Z_edge` if it needs a wall
//! there, and by `C / Z_edge` if it crosses.
//!
//! Summing `−ln` of each robot's weighted count would count every conflict from both sides. The
//! standard correction gives the *Bethe free energy*. Let `Z_all` and `C_all` be like `Z_edge` and
//! `C`, but with the messages of all robots. The correction adds `ln(Z_all / Z_edge)` for each
//! robot and edge, and subtracts `ln Z_all` for each edge.
//!
//! `rating/tests/reference.rs` has the same formulas without vectors, and is the easier place to
//! read them.

use super::run_data::EdgeUses;
use crate::grid::{Axis, Edge, SIDE, Walls};
use crate::lanes::{Floats, TILE, Table, Tile, WIDTH, whole_tiles};
use std::ops::Range;

/// A robot's probability of leaving an edge unused is raised to at least this. Even a robot whose
/// counted routes all use the edge could avoid it by a hop.
pub const LEAST_FREEDOM: f32 = 0.1;
/// The least factor that the other robots can put on a use of an edge.
pub const LEAST_ODDS: f32 = 1e-3;
/// The share of its old message that a robot keeps in a later pass. Without damping, the
/// messages oscillate.
pub const DAMPING: f32 = 0.3;
/// The floor on a probability. It avoids subnormal floats, which are slow.
const LEAST_CHANCE: f32 = 1e-12;
/// The floor on the inverse of a product of messages. It avoids subnormal floats, which are slow.
const LEAST_INVERSE: f32 = 1e-15;

/// The messages from all robots to the edges along one axis.
pub struct Beliefs {
    /// 1 for each edge that a robot can cross, and 0 on the given walls and off the board.
    open: Table<f32>,
    /// Each robot's messages to each edge.
    messages: Vec<EdgeUses>,
    /// 1 over the product of all robots' messages to each edge. Unlike the product itself, this
    /// cannot overflow.
    inverse: EdgeUses,
}

/// The settings for one update of one robot's messages.
pub struct MessageUpdate {
    pub robot: usize,
    /// The share of its old messages that the robot keeps, or 0 if it has sent none yet.
    pub damping: f32,
    /// The factors on needing a wall and on crossing an edge that stand in for the robots which
    /// have sent no messages yet.
    pub guess: [f32; 2],
    /// The positions that the robot can reach along each axis. Only the edges there are updated.
    pub reach: [Range<usize>; 2],
}

/// Sums over all edges of how one robot uses them.
#[derive(Default)]
pub struct Usage {
    /// The expected number of added walls that the robot needs.
    pub wall_needs: f64,
    /// The expected number of edges that the robot crosses.
    pub crossings: f64,
    /// The sum over the edges of the robot's chance to need a wall there times its chance to cross
    /// there.
    pub self_conflicts: f64,
    /// The sum over the edges of `ln(Z_all / Z_edge) − ln c`. The first term is this robot's part
    /// of the correction in this module's header. In the second, `c` is this robot's message for
    /// crossing the edge. Over all robots those terms add up to `−ln C_all`, and so cancel the
    /// `ln C_all` that [`Beliefs::edge_free_energy`] adds to avoid an overflow.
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

    /// Drops all messages, to begin the rating of another schedule.
    pub fn forget(&mut self) {
        self.inverse = EdgeUses::filled(1.0, 1.0);
    }

    /// Takes the robot's old messages, if it has any, out of the products. Then fills `weights`
    /// with the factors that the other robots' messages put on its use of each edge.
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

    /// Works out the robot's new messages from its `chances` of using each edge under `weights`,
    /// and multiplies them into the products. Adds the robot's sums to `usage`, and resets
    /// `chances` to 0 for the next robot.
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

    /// Returns the sum over the edges of `−ln(Z_all / C_all)`, as this module's header defines
    /// them. The correction needs only `−ln Z_all`, but `Z_all` can be too large for a float. The
    /// extra `ln C_all` cancels against a term of each robot's [`Usage::free_energy`].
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
    /// Returns the positions of the edges along `axis` that the robot can use.
    #[inline(always)]
    fn rows(&self, axis: Axis) -> Range<usize> {
        let positions = &self.reach[axis as usize];
        positions.start.max(1)..SIDE.min(positions.end + 1)
    }

    /// Returns the first line of each group of eight lines that the robot can reach.
    #[inline(always)]
    fn lines(&self, axis: Axis) -> impl Iterator<Item = usize> {
        whole_tiles(&self.reach[axis.other() as usize]).step_by(TILE)
    }
}
