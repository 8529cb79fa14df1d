//! What the solver's unit tests share: seeded random numbers, the [`boards`] to test on, and the
//! [`naive`] scorer of the integration tests. `rules` tests `sim` and `bound` from here, because
//! the tools compile those files too.

pub mod boards;
#[path = "../../tests/solver/naive.rs"]
pub mod naive;
mod rules;

use crate::answer::Answer;
use crate::problem::Problem;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

/// The generator of all random numbers in the tests.
pub type Random = Pcg64Mcg;

/// Runs `check` once for each seed in `0..count`. In the output of a failed test, the last seed
/// printed is the one at fault.
pub fn for_seeds(count: u64, mut check: impl FnMut(&mut Random)) {
    for seed in 0..count {
        println!("seed {seed}");
        check(&mut Random::seed_from_u64(seed));
    }
}

/// Plays `answer` with the naive scorer, which shares no code with the solver. Panics if the answer
/// is illegal.
pub fn judge(problem: &Problem, answer: &Answer) -> naive::Verdict {
    let mut input = format!("30 {}\n", problem.robots.len());
    for cell in problem.robots.iter().flat_map(|robot| [robot.start, robot.goal]) {
        input += &format!("{} {}\n", cell.row(), cell.column());
    }
    naive::judge(&format!("{input}{}", problem.walls), &answer.to_string())
}
