//! The arithmetic of the forward-backward algorithm in `count`, for one run and 8 or 16 lines at
//! once.
//!
//! In one run, a counted route takes any number of steps against the run's direction, slides until
//! a wall holds it or the run ends, and takes any number of steps with the run's direction.
//! Sideways steps are left to the neighbouring runs, so the lines are independent of each other. So
//! each cell gathers weight from the cells up to one run's length behind it, which is a moving sum.
//!
//! A running sum would lose the small weights when it subtracts the large ones. So the line is cut
//! into *blocks* of the run's length. Any such range of cells is then the end of one block plus the
//! beginning of the next, and both parts are sums without a subtraction. Each direction of the
//! algorithm therefore has two loops: one over the line against the run's direction, and one with
//! it.
//!
//! `rating/tests/census.rs` computes the same numbers move by move, and is the easier place to read
//! what they mean.

use super::run_data::{EdgeUses, ForwardWeights, LEAST_VACANCY, LEAST_WEIGHT, RunInput};
use crate::lanes::{Floats, Table, Tile, WIDTH};
use crate::planner::model::run_range::RunRange;

/// Counts one robot's routes through one run of the schedule, on `N` groups of eight neighbouring
/// lines at once.
pub struct Strip<'a, T, const N: usize> {
    input: &'a RunInput<'a>,
    first_line: usize,
    /// 1 on the lines that are within the robot's window, and 0 on the others.
    inside: Floats<T, N>,
    range: RunRange,
    zero: Floats<T, N>,
    one: Floats<T, N>,
}

/// The partial sums that the first loop over a line leaves for the second, indexed by *depth*: the
/// number of cells, in the run's direction, from the rearmost position that the robot can use.
#[derive(Default)]
pub struct Blocks {
    /// The weight at each depth, with the routes included that get there by individual steps.
    walked: Table<f32>,
    /// For each depth, the product of the crossing factors from there to the last cell of its
    /// block.
    to_end: Table<f32>,
    /// For each depth, the part of the moving sum that comes from the greater depths of the same
    /// block.
    block_sum: Table<f32>,
}

/// The tables to which the backward pass writes one robot's probabilities in one run.
pub struct Chances<'a> {
    /// The probabilities of needing a wall on each edge and of crossing it. The pass adds this
    /// run's.
    pub edges: &'a mut EdgeUses,
    /// For each cell, the probability that no robot stands on it when the run begins. The backward
    /// pass subtracts this robot's probability of standing there, so that the robots which are
    /// counted after it avoid the cell.
    pub vacancy: &'a mut Table<f32>,
}

/// Masks for a range of lines: row `l` has 1 in the lanes from `l` on, and 0 in the lanes before.
static FROM_LANE: [[f32; WIDTH]; WIDTH] = {
    let (mut rows, mut place) = ([[0.0; WIDTH]; WIDTH], 0);
    while place < WIDTH * WIDTH {
        rows[place / WIDTH][place % WIDTH] = (place % WIDTH >= place / WIDTH) as u8 as f32;
        place += 1;
    }
    rows
};

impl<'a, T: Tile, const N: usize> Strip<'a, T, N> {
    #[inline(always)]
    pub fn new(input: &'a RunInput, first_line: usize) -> Self {
        let RunInput { range, lines, .. } = input;
        let inside = Floats::load(&FROM_LANE[lines.start], first_line)
            - Floats::load(&FROM_LANE[lines.end], first_line);
        Self {
            input,
            first_line,
            inside,
            range: *range,
            zero: Floats::splat(0.0),
            one: Floats::splat(1.0),
        }
    }

    /// Carries the weights in `reached.before` through the run, and fills the other tables of
    /// `reached`. `vacancy` holds each cell's probability of being free of other robots before the
    /// run. Returns the sum of the weights after the run.
    #[inline(always)]
    pub fn forward(
        &self,
        vacancy: &Table<f32>,
        reached: &mut ForwardWeights,
        blocks: &mut Blocks,
    ) -> f32 {
        self.set_out(vacancy, &mut reached.before, blocks);
        self.arrive(blocks, reached)
    }

    /// Carries `onward`, the weights of the routes from each cell to the goal, from the end of the
    /// run back to its beginning. Writes the robot's probabilities in this run to `chances`.
    #[inline(always)]
    pub fn backward(
        &self,
        onward: &mut Table<f32>,
        reached: &ForwardWeights,
        chances: &mut Chances,
        blocks: &mut Blocks,
    ) {
        self.undo_arriving(onward, reached, chances.edges, blocks);
        self.undo_setting_out(blocks, onward, reached, chances);
    }

    /// The first loop of the forward pass. It weights each starting cell by its vacancy, adds the
    /// steps against the run, and fills `blocks`.
    #[inline(always)]
    fn set_out(&self, vacancy: &Table<f32>, before: &mut Table<f32>, blocks: &mut Blocks) {
        let RunInput { step_odds, scale, .. } = *self.input;
        let (mut stepped, mut block_sum, mut to_end) = (self.zero, self.zero, self.one);
        let mut place = (self.range.depths - 1) % self.range.length;
        for depth in (0..self.range.depths).rev() {
            let position = self.range.position(depth);
            let mut weight = self.zero;
            if depth < self.range.starts_before {
                weight = (self.load(before, position) * scale).at_least(LEAST_WEIGHT)
                    * self.cell_weight(vacancy, position);
                self.store(before, position, weight);
            }
            let walked = stepped + weight;
            let entry_weight = self.entry_weight(position);
            blocks.keep(depth, [walked, to_end, block_sum]);
            stepped = walked * (entry_weight * step_odds);
            (block_sum, to_end, place) = match place {
                0 => (self.zero, self.one, self.range.length - 1),
                _ => (block_sum + walked * to_end, to_end * entry_weight, place - 1),
            };
        }
    }

    /// The second loop of the forward pass. It adds up the slides that end on each cell and the
    /// steps after them, and returns the sum of the weights after the run.
    #[inline(always)]
    fn arrive(&self, blocks: &Blocks, reached: &mut ForwardWeights) -> f32 {
        let RunInput { step_odds, .. } = *self.input;
        let mut after = self.zero;
        let mut total = self.zero;
        let (mut in_block, mut from_start, mut place) = (self.zero, self.one, 0);
        for depth in 0..self.range.depths {
            let position = self.range.position(depth);
            let entry_weight = self.entry_weight(position);
            let [walked, ..] = blocks.at(depth);
            (in_block, from_start) = (in_block * entry_weight + walked, from_start * entry_weight);
            let (mut early, mut full) = (in_block, self.zero);
            if depth >= self.range.length {
                let [farthest, to_end, nearer] = blocks.at(depth - self.range.length);
                (early, full) = (early + nearer * from_start, farthest * to_end * from_start);
            }
            let held = early * self.wall_weight(position);
            after = after * (entry_weight * step_odds) + (held + full);
            self.store(&mut reached.held, position, held);
            self.store(&mut reached.after, position, after);
            (total, place) = (total + after, place + 1);
            if place == self.range.length {
                (in_block, from_start, place) = (self.zero, self.one, 0);
            }
        }
        total.sum()
    }

    /// The first loop of the backward pass, which mirrors [`Self::arrive`]. It also finds the
    /// probability of needing a wall on each edge.
    #[inline(always)]
    fn undo_arriving(
        &self,
        onward: &mut Table<f32>,
        reached: &ForwardWeights,
        chances: &mut EdgeUses,
        blocks: &mut Blocks,
    ) {
        let RunInput { step_odds, .. } = *self.input;
        let (mut stepped, mut block_sum, mut to_end) = (self.zero, self.zero, self.one);
        let mut place = (self.range.depths - 1) % self.range.length;
        for depth in (0..self.range.depths).rev() {
            let position = self.range.position(depth);
            let mut weight = self.zero;
            if depth >= self.range.ends_from {
                weight = self.load(onward, position).at_least(LEAST_WEIGHT) * self.inside;
            }
            self.store(onward, position, weight);
            let walked = stepped + weight;
            let entry_weight = self.entry_weight(position);
            self.add(
                &mut chances.need,
                self.range.heading.edge_ahead(position),
                self.load(&reached.held, position) * walked,
            );
            block_sum = block_sum + walked * self.wall_weight(position);
            blocks.keep(depth, [walked, to_end, block_sum]);
            stepped = walked * (entry_weight * step_odds);
            (block_sum, to_end, place) = match place {
                0 => (self.zero, self.one, self.range.length - 1),
                _ => (block_sum * entry_weight, to_end * entry_weight, place - 1),
            };
        }
    }

    /// The second loop of the backward pass, which mirrors [`Self::set_out`]. It also finds the
    /// probability of crossing each edge: that of being behind the edge before the run, less that
    /// of being behind it after the run.
    #[inline(always)]
    fn undo_setting_out(
        &self,
        blocks: &Blocks,
        onward: &mut Table<f32>,
        reached: &ForwardWeights,
        chances: &mut Chances,
    ) {
        let RunInput { step_odds, scale, .. } = *self.input;
        let [mut before, mut flow] = [self.zero; 2];
        let (mut next_block, mut from_start, mut place) = (self.zero, self.one, 0);
        for depth in 0..self.range.depths {
            let position = self.range.position(depth);
            flow = flow - self.load(&reached.after, position) * self.load(onward, position);
            if depth < self.range.starts_before {
                let mut beyond = next_block;
                let far = depth + self.range.length;
                if far < self.range.depths {
                    from_start = from_start * self.entry_weight(self.range.position(far));
                    let full = blocks.at(far)[0] * from_start;
                    (beyond, next_block) = (
                        beyond + full,
                        next_block + full * self.wall_weight(self.range.position(far)),
                    );
                }
                let [_, to_end, block_sum] = blocks.at(depth);
                before = before * (self.entry_weight(position) * step_odds)
                    + (block_sum + beyond * to_end);
                self.store(
                    onward,
                    position,
                    before * self.cell_weight(chances.vacancy, position) * scale,
                );

                let chance = self.load(&reached.before, position) * before;
                let vacancy = self.load(chances.vacancy, position);
                self.store(chances.vacancy, position, (vacancy - chance).at_least(0.0));
                (flow, place) = (flow + chance, place + 1);
                if place == self.range.length {
                    (next_block, from_start, place) = (self.zero, self.one, 0);
                }
            }
            self.add(&mut chances.edges.cross, self.range.heading.edge_ahead(position), flow.abs());
        }
    }

    /// Returns the factor on a route's weight for beginning the run at `position`.
    #[inline(always)]
    fn cell_weight(&self, vacancy: &Table<f32>, position: usize) -> Floats<T, N> {
        self.load(vacancy, position).at_least(LEAST_VACANCY) * self.inside
    }

    /// Returns the factor on a route's weight for crossing into `position` from the cell behind.
    #[inline(always)]
    fn entry_weight(&self, position: usize) -> Floats<T, N> {
        self.load(&self.input.weights.cross, self.range.heading.edge_behind(position))
    }

    /// Returns the factor on a route's weight for being held at `position` by a wall.
    #[inline(always)]
    fn wall_weight(&self, position: usize) -> Floats<T, N> {
        self.load(&self.input.weights.need, self.range.heading.edge_ahead(position))
    }

    #[inline(always)]
    fn load(&self, table: &Table<f32>, row: usize) -> Floats<T, N> {
        Floats::load(&table[row], self.first_line)
    }

    #[inline(always)]
    fn store(&self, table: &mut Table<f32>, row: usize, values: Floats<T, N>) {
        values.store(&mut table[row], self.first_line);
    }

    #[inline(always)]
    fn add(&self, table: &mut Table<f32>, row: usize, values: Floats<T, N>) {
        self.store(table, row, self.load(table, row) + values);
    }
}

impl Blocks {
    /// Stores the three partial sums for `depth`.
    #[inline(always)]
    fn keep<T: Tile, const N: usize>(
        &mut self,
        depth: usize,
        [walked, to_end, block_sum]: [Floats<T, N>; 3],
    ) {
        walked.store(&mut self.walked[depth], 0);
        to_end.store(&mut self.to_end[depth], 0);
        block_sum.store(&mut self.block_sum[depth], 0);
    }

    /// Returns the three partial sums for `depth`, in the order of the fields.
    #[inline(always)]
    fn at<T: Tile, const N: usize>(&self, depth: usize) -> [Floats<T, N>; 3] {
        [
            Floats::load(&self.walked[depth], 0),
            Floats::load(&self.to_end[depth], 0),
            Floats::load(&self.block_sum[depth], 0),
        ]
    }
}
