//! The forward-backward algorithm over one robot's routes. `propagation` calls it for each robot,
//! and `strip` does the arithmetic of each run.
//!
//! The forward pass sums the weights of all routes from the start to each cell after each run. The
//! backward pass does the same from the goal. The product of the two, over the total weight, is the
//! probability that the robot uses a cell or an edge. The counted routes have no hops, and take
//! individual steps only along the axis of a run, just before it or just after it.

use super::run_data::{EdgeUses, ForwardWeights, LEAST_WEIGHT, RunInput};
use super::strip::{Blocks, Chances, Strip};
use super::terms::Terms;
use crate::grid::{Axis, Cell, Direction};
use crate::lanes::{TILE, Table, Tile, whole_tiles};
use crate::planner::model::run::Run;
use crate::planner::model::run_range::RunRange;
use crate::planner::model::windows::Windows;
use crate::problem::Robot;
use std::ops::Range;

/// The counted routes may stray by this many individual steps, beyond those that the robot must
/// take because the schedule is too short for it.
pub const SPARE_STEPS: usize = 2;

/// Counts the routes of one robot after another through one schedule, and remembers which cells the
/// counted robots are likely to fill. The tables of a boundary are indexed by position along the
/// run that follows it.
#[derive(Default)]
pub struct RouteCounter {
    space: RouteSpace,
    /// The results of the forward pass for each run, and one more entry for the last boundary.
    forward_weights: Vec<ForwardWeights>,
    /// For each run and each cell, `max(0, 1 − Σ p)`, where `p` is the probability that an earlier
    /// robot begins the run on that cell. A route's weight is multiplied by this, which is how
    /// conflicts over cells enter the count.
    vacancies: Vec<Table<f32>>,
    /// The weights of the routes from each cell to the goal during the backward pass, and a spare
    /// table to transpose them into.
    onward: [Table<f32>; 2],
    blocks: Blocks,
}

/// The schedule and the windows that define the routes of the robot being counted.
#[derive(Default)]
struct RouteSpace {
    runs: Vec<Run>,
    /// The factor on a route's weight for each individual step.
    step_odds: f32,
    windows: Windows,
    /// For each run, the factor that brings the sum of the weights at the run's beginning back to
    /// 1.
    scales: Vec<f32>,
}

/// Runs `$body` for each strip of 8 or 16 lines in the robot's window. It is a macro because a
/// strip's width is part of its type, so that each width gets its own compiled code.
macro_rules! for_each_strip {
    ($input:ident, $strip:ident => $body:expr) => {
        let tiles = whole_tiles(&$input.lines);
        for first in tiles.clone().step_by(2 * TILE) {
            if first + TILE < tiles.end {
                let $strip = Strip::<T, 2>::new(&$input, first);
                $body
            } else {
                let $strip = Strip::<T, 1>::new(&$input, first);
                $body
            }
        }
    };
}

impl RouteCounter {
    /// Starts a pass over the robots on the schedule `runs`, with all cells vacant.
    pub fn begin(&mut self, runs: &[Run], step_odds: f32) {
        self.space = RouteSpace {
            runs: runs.into(),
            step_odds,
            scales: vec![1.0; runs.len() + 1],
            ..RouteSpace::default()
        };
        self.forward_weights
            .resize_with(self.forward_weights.len().max(runs.len() + 1), ForwardWeights::default);
        self.vacancies.clear();
        self.vacancies.resize(runs.len(), Table::filled(1.0));
    }

    /// Works out the windows of `robot`, which must be the next to be counted. Returns the
    /// positions that it can reach along each axis.
    pub fn fit(&mut self, robot: Robot) -> [Range<usize>; 2] {
        let RouteSpace { runs, windows, .. } = &mut self.space;
        let mut short = [0; 4];
        for axis in Axis::ALL {
            let (start, goal) = (robot.start.position(axis), robot.goal.position(axis));
            short[Direction::new(axis, goal > start) as usize] = start.abs_diff(goal);
        }
        for run in runs.iter() {
            short[run.direction as usize] =
                short[run.direction as usize].saturating_sub(run.length);
        }
        windows.fit(
            robot,
            runs.iter().copied(),
            SPARE_STEPS + short.into_iter().fold(0, usize::max),
        );
        [windows.span(Axis::Vertical), windows.span(Axis::Horizontal)]
    }

    /// Counts the routes of `robot` under the edge `weights`. Adds its probabilities of using each
    /// edge to `chances`, and minus the logarithm of its total weight to the free energy in
    /// `terms`.
    #[inline(always)]
    pub fn count<T: Tile>(
        &mut self,
        robot: Robot,
        weights: &[EdgeUses; 2],
        chances: &mut [EdgeUses; 2],
        terms: &mut Terms,
    ) {
        let weight = self.forward::<T>(robot, weights);
        self.backward::<T>(robot, weight, weights, chances);
        let scales = self.space.scales[..self.space.runs.len()].iter();
        terms.free_energy +=
            (scales.map(|&scale| f64::from(scale)).product::<f64>() / f64::from(weight)).ln();
    }

    /// Runs the forward pass, and returns the total weight of the robot's routes. To keep the
    /// floats in range, the weights were rescaled before each run, by the factors in
    /// [`RouteSpace::scales`]; the result still includes those.
    #[inline(always)]
    fn forward<T: Tile>(&mut self, robot: Robot, weights: &[EdgeUses; 2]) -> f32 {
        let Self { space, forward_weights, vacancies, blocks, .. } = self;
        let runs = space.runs.len();
        space.place(&mut forward_weights[0].before, 0, robot.start, 1.0);
        for (number, vacancy) in vacancies.iter().enumerate() {
            let [reached, next] = forward_weights
                .get_disjoint_mut([number, number + 1])
                .expect("one for each boundary");
            let input = space.input(number, weights);
            let mut total = 0.0;
            for_each_strip!(input, strip => total += strip.forward(vacancy, reached, blocks));
            if space.changes_axis_after(number) {
                reached.after.transpose_floats::<T>(&input.to, &input.lines, &mut next.before);
            } else {
                input.to.for_each(|position| next.before[position] = reached.after[position]);
            }
            space.scales[number + 1] = total.max(LEAST_WEIGHT).recip();
        }
        forward_weights[runs].before[robot.goal.along(space.axis(runs))]
            .max(LEAST_WEIGHT * LEAST_WEIGHT)
    }

    /// Runs the backward pass, where `weight` is the result of the forward pass. Adds the robot's
    /// probabilities of using each edge to `chances`, and takes those of using each cell off the
    /// vacancies.
    #[inline(always)]
    fn backward<T: Tile>(
        &mut self,
        robot: Robot,
        weight: f32,
        weights: &[EdgeUses; 2],
        chances: &mut [EdgeUses; 2],
    ) {
        let Self { space, forward_weights, vacancies, onward: [onward, spare], blocks } = self;
        let (mut onward, mut spare) = (onward, spare);
        space.place(onward, space.runs.len(), robot.goal, weight.recip());
        for (number, vacancy) in vacancies.iter_mut().enumerate().rev() {
            let input = space.input(number, weights);
            let reached = &forward_weights[number];
            if space.changes_axis_after(number) {
                onward.transpose_floats::<T>(&input.lines, &input.to, spare);
                (onward, spare) = (spare, onward);
            }
            let edges = &mut chances[space.axis(number) as usize];
            let chances = &mut Chances { edges, vacancy };
            for_each_strip!(input, strip => strip.backward(onward, reached, chances, blocks));
        }
    }
}

impl RouteSpace {
    /// Returns the axis along which the tables of `boundary` lie: that of the next run, or of the
    /// last run at the end.
    #[inline(always)]
    fn axis(&self, boundary: usize) -> Axis {
        self.runs
            .get(boundary)
            .or(self.runs.last())
            .map_or(Axis::Vertical, |run| run.direction.axis())
    }

    #[inline(always)]
    fn changes_axis_after(&self, run: usize) -> bool {
        self.axis(run) != self.axis(run + 1)
    }

    /// Gathers what a `Strip` needs to know about the run with this `number`.
    #[inline(always)]
    fn input<'a>(&self, number: usize, weights: &'a [EdgeUses; 2]) -> RunInput<'a> {
        let axis = self.axis(number);
        let to = self.windows.at(number + 1, axis);
        RunInput {
            range: RunRange::new(self.runs[number], &self.windows.at(number, axis), &to),
            to,
            lines: self.windows.at(number, axis.other()),
            weights: &weights[axis as usize],
            step_odds: self.step_odds,
            scale: self.scales[number],
        }
    }

    /// Sets `cell` to `weight` in `table`, and the rest of the window at `boundary` to 0.
    #[inline(always)]
    fn place(&self, table: &mut Table<f32>, boundary: usize, cell: Cell, weight: f32) {
        self.windows
            .at(boundary, self.axis(boundary))
            .for_each(|position| table[position].fill(0.0));
        table[cell.along(self.axis(boundary))] = weight;
    }
}
