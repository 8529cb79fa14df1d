//! The problem and the tools that every phase works with. It holds no results.

use super::params::Params;
use super::router::{Noise, Router};
use crate::lanes::Backend;
use crate::problem::Problem;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

pub struct Workshop<'a> {
    pub problem: &'a Problem,
    pub params: Params,
    pub backend: Backend,
    pub rng: Pcg64Mcg,
    pub noise: Noise,
    pub router: Router,
}

impl<'a> Workshop<'a> {
    pub fn new(problem: &'a Problem, seed: u64, backend: Backend) -> Self {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        Self {
            problem,
            params: Params::for_robots(problem.robots.len()),
            backend,
            noise: Noise::new(&mut rng),
            rng,
            router: Router::new(backend),
        }
    }
}
