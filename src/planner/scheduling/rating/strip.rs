//! One run of the count, on a few lines side by side.
//!
//! In a run a route takes steps against it, slides up to its length, and takes steps with it. So a
//! cell gathers from the cells up to that far behind. A running sum would lose the small weights
//! when it subtracts the large ones, so this joins the sums within two *blocks* of that length.

use super::run_data::{EdgeUses, ForwardWeights, LEAST_VACANCY, LEAST_WEIGHT, RunInput};
use crate::lanes::{Floats, Table, Tile, WIDTH};
use crate::planner::model::run_range::RunRange;

/// `N` tiles of lines.
pub struct Strip<'a, T, const N: usize> {
    input: &'a RunInput<'a>,
    first_line: usize,
    /// 1 on the lines of the window, and else 0.
    inside: Floats<T, N>,
    range: RunRange,
    zero: Floats<T, N>,
    one: Floats<T, N>,
}

/// What the first half of the work leaves for the second, by depth.
#[derive(Default)]
pub struct Blocks {
    /// The weight with its steps,
    walked: Table<f32>,
    /// that of the slide from there to the block's end,
    to_end: Table<f32>,
    /// and a sum over the rest of the block.
    block_sum: Table<f32>,
}

/// One robot's chances in a run go here.
pub struct Chances<'a> {
    pub edges: &'a mut EdgeUses,
    /// Those on the cells before the run come off this.
    pub vacancy: &'a mut Table<f32>,
}

/// For each lane, 1 in the lanes from it on.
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

    /// Carries the weights in `reached.before` through the run. Returns the total that comes out.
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

    /// Carries the weights of the ways to the goal in `onward` back through the run.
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
                    * self.cell(vacancy, position);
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

    /// Also finds the chances to need a wall.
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

    /// Also finds the chances to cross an edge: to be behind it before the run, but not after.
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
                self.store(onward, position, before * self.cell(chances.vacancy, position) * scale);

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

    #[inline(always)]
    fn cell(&self, vacancy: &Table<f32>, position: usize) -> Floats<T, N> {
        self.load(vacancy, position).at_least(LEAST_VACANCY) * self.inside
    }

    #[inline(always)]
    fn entry_weight(&self, position: usize) -> Floats<T, N> {
        self.load(&self.input.weights.cross, self.range.heading.edge_behind(position))
    }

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

    #[inline(always)]
    fn at<T: Tile, const N: usize>(&self, depth: usize) -> [Floats<T, N>; 3] {
        [
            Floats::load(&self.walked[depth], 0),
            Floats::load(&self.to_end[depth], 0),
            Floats::load(&self.block_sum[depth], 0),
        ]
    }
}
