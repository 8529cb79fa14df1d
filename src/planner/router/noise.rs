//! The anneal's randomness: a small random cost for ending each run on each cell.
//!
//! The noise is negated Gumbel noise, scaled by the temperature `T`. If such noise is added to the
//! costs of several choices, the cheapest is a sample in which each choice has a probability in
//! proportion to `exp(−cost / T)`. So taking the cheapest route does what an acceptance test does
//! in the usual simulated annealing. Routes that end a run on the same cell share that noise, and
//! the noise is rounded to whole units of cost, which is coarse at the cold end. So for whole
//! routes this holds only roughly.

use crate::lanes::{Row, WIDTH};
use crate::planner::conflicts::STEP;
use crate::planner::model::route::Route;
use crate::planner::model::schedule::MOST_RUNS;
use rand::Rng;

/// The number of places in the list of samples at which a run's table of noise can begin.
const OFFSETS: usize = 2048;
/// The number of random samples, which is enough for a whole table after the last offset.
const SAMPLES: usize = OFFSETS + WIDTH * WIDTH;
/// The least value of an unscaled sample. A cost cannot be negative, so samples are cut off here,
/// and then shifted up to start at 0.
const LOWEST_SAMPLE: f32 = -5.0;

/// A random cost for each run and each cell. Drawing that many numbers for every visit would be
/// slow, so each run reads its table from one fixed list of samples, at a random offset.
pub struct Noise {
    /// The samples for a temperature of one unit of cost.
    unscaled: Vec<f32>,
    /// The samples for the present temperature, in units of cost.
    samples: Box<[u8; SAMPLES]>,
    temperature: f64,
    /// For each run, a random number. Modulo [`OFFSETS`], it is the index in `samples` at which the
    /// run's table begins.
    offsets: [u16; MOST_RUNS],
}

impl Noise {
    /// Draws the samples. The noise is 0 until a temperature is set.
    pub fn new(rng: &mut impl Rng) -> Self {
        let gumbel = |_| (-rng.random_range(1e-6_f32..1.0 - 1e-6).ln()).ln().max(LOWEST_SAMPLE);
        let unscaled = (0..SAMPLES).map(gumbel).collect();
        Self { unscaled, ..Self::silent() }
    }

    /// Returns noise that is always 0.
    pub fn silent() -> Self {
        let samples = Box::new([0; SAMPLES]);
        Self { unscaled: Vec::new(), samples, temperature: 0.0, offsets: [0; MOST_RUNS] }
    }

    /// Scales the noise to `temperature`, which is in commands. A change of under 4% is ignored.
    pub fn set_temperature(&mut self, temperature: f64) {
        // Rescaling the samples takes as long as a reroute, so small changes wait.
        if (temperature - self.temperature).abs() > 0.04 * self.temperature {
            self.temperature = temperature;
            let scale = temperature as f32 * f32::from(STEP);
            let shift = (-LOWEST_SAMPLE * scale).round() + 0.5;
            for (scaled, unscaled) in self.samples.iter_mut().zip(&self.unscaled) {
                *scaled = (unscaled * scale + shift) as u8;
            }
        }
    }

    /// Gives each of the first `runs` runs a new random table.
    pub fn redraw(&mut self, runs: usize, rng: &mut impl Rng) {
        rng.fill(&mut self.offsets[..runs.next_multiple_of(4)]);
    }

    /// Returns the noise for ending `run` on each cell, indexed by position and then by line.
    #[inline(always)]
    pub fn table(&self, run: usize) -> &[Row; WIDTH] {
        let (rows, _) = self.samples[usize::from(self.offsets[run]) % OFFSETS..].as_chunks();
        rows.first_chunk().expect("the pool reaches a table past the last offset")
    }

    #[inline(always)]
    pub fn at(&self, run: usize, (position, line): (usize, usize)) -> i32 {
        self.table(run)[position % WIDTH][line % WIDTH].into()
    }

    /// Returns the sum of the noise on the cells where `route` ends its runs.
    pub fn along(&self, route: &Route) -> i32 {
        route.rests().map(|leg| self.at(leg.begins.run(), (leg.to(), leg.line()))).sum()
    }
}
