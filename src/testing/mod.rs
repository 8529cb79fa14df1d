//! What the unit tests share, and the tests of the files that the tools also compile.

pub mod boards;
#[path = "../../tests/solver/naive.rs"]
pub mod naive;
mod rules;

use crate::answer::Answer;
use crate::problem::Problem;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

pub type Random = Pcg64Mcg;

/// Runs a check once for each seed. A failure prints the seeds up to the one at fault.
pub fn for_seeds(count: u64, mut check: impl FnMut(&mut Random)) {
    for seed in 0..count {
        println!("seed {seed}");
        check(&mut Random::seed_from_u64(seed));
    }
}

/// What the naive scorer makes of an answer.
pub fn judge(problem: &Problem, answer: &Answer) -> naive::Verdict {
    let mut input = format!("30 {}\n", problem.robots.len());
    for cell in problem.robots.iter().flat_map(|robot| [robot.start, robot.goal]) {
        input += &format!("{} {}\n", cell.row(), cell.column());
    }
    naive::judge(&format!("{input}{}", problem.walls), &answer.to_string())
}
