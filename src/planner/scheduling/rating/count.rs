//! One robot's routes, counted forward from its start and back from its goal.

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

/// Routes may stray by this many steps more than the schedule leaves a robot short.
pub const SPARE_STEPS: usize = 2;

/// The working memory of a count. A boundary's tables lie along the axis of the run that follows.
#[derive(Default)]
pub struct RouteCounter {
    space: RouteSpace,
    forward_weights: Vec<ForwardWeights>,
    /// For the cells before each run: 1 less the chances of the robots that are counted.
    vacancies: Vec<Table<f32>>,
    onward: [Table<f32>; 2],
    blocks: Blocks,
}

/// What the passages of a robot are made from.
#[derive(Default)]
struct RouteSpace {
    runs: Vec<Run>,
    step_odds: f32,
    windows: Windows,
    scales: Vec<f32>,
}

/// A strip's width is part of its type, so that each gets its own code.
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
    /// Empties the board.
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

    /// Readies the count of a robot. Returns the positions that it can reach along each axis.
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

    /// Adds the robot's chances on the edges, and its part of the terms that need no others.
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

    /// Returns the weight of all routes, times the scales.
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

    /// Puts all the weight in a boundary's window on one cell.
    #[inline(always)]
    fn place(&self, table: &mut Table<f32>, boundary: usize, cell: Cell, weight: f32) {
        self.windows
            .at(boundary, self.axis(boundary))
            .for_each(|position| table[position].fill(0.0));
        table[cell.along(self.axis(boundary))] = weight;
    }
}
