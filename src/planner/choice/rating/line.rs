//! How one run spreads the weight of routes along a line.

use crate::grid::SIDE;
use crate::planner::params::Params;
use std::ops::{Add, Mul};

/// A route's weight is the product of these: the chance, roughly, that the crowd allows it.
#[derive(Clone, Debug)]
pub struct Odds {
    /// For each stop that needs a new wall.
    wall: f32,
    /// For each individual step.
    step: f32,
    /// For a slide over so many edges, and the inverse of that.
    slide: [f32; SIDE],
    unslide: [f32; SIDE],
}

impl Odds {
    pub fn of(params: &Params) -> Self {
        let slide = std::array::from_fn(|edges| params.edge_odds.powf(edges as f64) as f32);
        let (wall, step) = (params.wall_odds as f32, params.step_odds() as f32);
        Self { wall, step, slide, unslide: slide.map(f32::recip) }
    }

    pub fn of_slide(&self, edges: usize) -> f32 {
        self.slide[edges]
    }
}

/// Several sums side by side. No lane meets another, so every back end rounds alike.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Weights<const N: usize>(pub [f32; N]);

impl<const N: usize> Weights<N> {
    pub const NONE: Self = Self([0.0; N]);

    #[inline(always)]
    pub fn zip(mut self, other: Self, combine: impl Fn(f32, f32) -> f32) -> Self {
        for lane in 0..N {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }
}

impl<const N: usize> Add for Weights<N> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, f32::add)
    }
}

impl<const N: usize> Mul<f32> for Weights<N> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32) -> Self {
        self.zip(Self([factor; N]), f32::mul)
    }
}

/// The working memory for one stretch of a line between two walls.
pub struct Stretch<const N: usize> {
    setting_out: [Weights<N>; SIDE],
    to_block_end: [Weights<N>; SIDE],
}

impl<const N: usize> Stretch<N> {
    pub fn new() -> Self {
        Self { setting_out: [Weights::NONE; SIDE], to_block_end: [Weights::NONE; SIDE] }
    }

    /// Steps against the run, a slide of up to `length`, and steps with the run. `cell` finds each
    /// of the stretch's `size` cells in `table`, in the run's direction.
    ///
    /// A cell gathers from the `length` cells up to it. A running sum would lose the small weights
    /// when it subtracts the large ones, so this joins the sums within two blocks of that length.
    #[inline(always)]
    pub fn spread(
        &mut self,
        table: &mut [Weights<N>],
        (size, cell): (usize, impl Fn(usize) -> usize),
        length: usize,
        odds: &Odds,
    ) {
        let blocks = (0..size.div_ceil(length))
            .map(|block| block * length..((block + 1) * length).min(size).min(SIDE));
        let mut walked = Weights::NONE;
        for block in blocks.clone().rev() {
            let mut sum = Weights::NONE;
            for depth in block.rev() {
                walked = walked * odds.step + table[cell(depth)];
                // As if it had slid here from the first cell, so that any slide's odds factor out.
                let setting_out = walked * odds.unslide[depth];
                (self.setting_out[depth], self.to_block_end[depth]) = (setting_out, sum);
                sum = sum + setting_out;
            }
        }
        let mut walked = Weights::NONE;
        for block in blocks {
            let mut sum = Weights::NONE;
            for depth in block {
                sum = sum + self.setting_out[depth];
                let wall = if depth + 1 == size { 1.0 } else { odds.wall };
                let slid = match depth.checked_sub(length) {
                    Some(far) => (sum + self.to_block_end[far]) * wall + self.setting_out[far],
                    None => sum * wall,
                };
                walked = walked * odds.step + slid * odds.slide[depth];
                table[cell(depth)] = walked;
            }
        }
    }
}
