//! The anneal's randomness: a small random cost for ending each run on each cell.

use crate::lanes::{Row, WIDTH};
use crate::planner::conflicts::STEP;
use crate::planner::model::route::Route;
use crate::planner::model::schedule::MOST_RUNS;
use rand::Rng;

const OFFSETS: usize = 2048;
const SAMPLES: usize = OFFSETS + WIDTH * WIDTH;
/// A cost cannot be negative, so the distribution is cut off here and shifted.
const LOWEST: f32 = -5.0;

/// Gumbel noise, under which the cheapest of several choices is a Boltzmann sample of them.
/// Each run reads its table from a shared pool at a random offset.
pub struct Noise {
    unscaled: Vec<f32>,
    samples: Box<[u8; SAMPLES]>,
    temperature: f64,
    offsets: [u16; MOST_RUNS],
}

impl Noise {
    pub fn new(rng: &mut impl Rng) -> Self {
        let gumbel = |_| (-rng.random_range(1e-6_f32..1.0 - 1e-6).ln()).ln().max(LOWEST);
        let unscaled = (0..SAMPLES).map(gumbel).collect();
        Self { unscaled, ..Self::silent() }
    }

    pub fn silent() -> Self {
        let samples = Box::new([0; SAMPLES]);
        Self { unscaled: Vec::new(), samples, temperature: 0.0, offsets: [0; MOST_RUNS] }
    }

    /// The temperature is in commands.
    pub fn set_temperature(&mut self, temperature: f64) {
        // Rescaling the pool costs as much as a reroute, so small changes wait.
        if (temperature - self.temperature).abs() > 0.04 * self.temperature {
            self.temperature = temperature;
            let scale = temperature as f32 * f32::from(STEP);
            let shift = (-LOWEST * scale).round() + 0.5;
            for (scaled, unscaled) in self.samples.iter_mut().zip(&self.unscaled) {
                *scaled = (unscaled * scale + shift) as u8;
            }
        }
    }

    pub fn redraw(&mut self, runs: usize, rng: &mut impl Rng) {
        rng.fill(&mut self.offsets[..runs.next_multiple_of(4)]);
    }

    /// By position and line.
    #[inline(always)]
    pub fn table(&self, run: usize) -> &[Row; WIDTH] {
        let (rows, _) = self.samples[usize::from(self.offsets[run]) % OFFSETS..].as_chunks();
        rows.first_chunk().expect("the pool reaches a table past the last offset")
    }

    #[inline(always)]
    pub fn at(&self, run: usize, (position, line): (usize, usize)) -> i32 {
        self.table(run)[position % WIDTH][line % WIDTH].into()
    }

    pub fn along(&self, route: &Route) -> i32 {
        route.rests().map(|leg| self.at(leg.begins.run(), (leg.to(), leg.line()))).sum()
    }
}
