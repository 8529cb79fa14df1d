//! The routes on a board with no given walls. There the two axes are independent, so it is cheap
//! to count them, and also to see where the robots will stop.

use super::line::{Odds, Stretch, Weights};
use crate::grid::{Axis, SIDE};
use crate::lanes::{Kernel, Lanes, WIDTH};
use crate::planner::model::run::{LONGEST_RUN, Run};
use crate::problem::Robot;
use std::array::from_fn;
use std::ops::{Mul, Sub};

/// No move weighs less, so that no product is a subnormal number, which is slow.
const LEAST_WEIGHT: f32 = 1e-17;
/// A rarer stop is left out of the demand.
const LEAST_CHANCE: f32 = 0.01;

type Row = Weights<WIDTH>;
/// A weight for each pair of positions.
type Matrix = [Row; SIDE];

/// One run, by where a robot is before it and after it, and the other way round.
struct Moves {
    onward: Matrix,
    back: Matrix,
}

pub struct OpenBoard {
    odds: Odds,
    /// By whether the run ascends, and by its length less 1.
    moves: [Vec<Moves>; 2],
    chains: [Chain; 2],
}

/// The runs of one axis. Before each, and after the last, the weight of the ways to each position
/// from each start, and of those from there to each goal.
struct Chain {
    runs: Vec<Run>,
    from_start: Vec<Matrix>,
    to_goal: Vec<Matrix>,
}

#[derive(Default)]
pub struct Survey {
    pub scarcities: Vec<f32>,
    /// The expected stops that need a new wall,
    pub stops: f32,
    /// and the sum of their squares, edge by edge.
    pub crowding: f32,
}

impl OpenBoard {
    pub fn new(odds: &Odds) -> Self {
        let moves = [false, true].map(|ascends| {
            (1..=LONGEST_RUN).map(|length| Moves::new(ascends, length, odds)).collect()
        });
        let chain =
            || Chain { runs: Vec::new(), from_start: vec![identity()], to_goal: vec![identity()] };
        Self { odds: odds.clone(), moves, chains: [chain(), chain()] }
    }
}

pub struct TakeSurvey<'a> {
    pub board: &'a mut OpenBoard,
    pub runs: &'a [Run],
    pub robots: &'a [Robot],
    pub survey: &'a mut Survey,
}

impl Kernel for TakeSurvey<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { board: OpenBoard { odds, moves, chains }, runs, robots, survey } = self;
        for (chain, axis) in chains.iter_mut().zip(Axis::ALL) {
            chain.follow(
                runs.iter().filter(|run| run.direction.axis() == axis).copied().collect(),
                moves,
            );
        }
        let mut demand = [[Row::NONE; SIDE + 1]; 2];
        for &robot in robots {
            let ways = [
                Ways::new(chains, robot, Axis::Vertical),
                Ways::new(chains, robot, Axis::Horizontal),
            ];
            survey.scarcities.push(ways[0].share.ln() + ways[1].share.ln());
            let mut done = [0; 2];
            for &run in runs {
                let [along, across] =
                    [run.direction.axis(), run.direction.axis().other()].map(|axis| axis as usize);
                let (stops, lines) =
                    (ways[along].stops(done[along], odds), ways[across].whereabouts(done[across]));
                let mut likely = (0..SIDE).fold(0_u32, |bits, position| {
                    bits | u32::from(stops.0[position] > LEAST_CHANCE) << position
                });
                while likely != 0 {
                    let position = likely.trailing_zeros() as usize;
                    let edges = &mut demand[along][run.edge_ahead(position)];
                    *edges = *edges + lines * stops.0[position];
                    likely &= likely - 1;
                }
                done[along] += 1;
            }
        }
        let (mut sums, mut squares) = (Row::NONE, Row::NONE);
        for &edges in demand.iter().flat_map(|edges| &edges[1..SIDE]) {
            (sums, squares) = (sums + edges, squares + edges.zip(edges, f32::mul));
        }
        [survey.stops, survey.crowding] = [sums, squares].map(|row| row.0[..SIDE].iter().sum());
    }
}

impl Chain {
    #[inline(always)]
    fn follow(&mut self, runs: Vec<Run>, moves: &[Vec<Moves>; 2]) {
        if runs == self.runs {
            return;
        }
        let moves = |run: Run| &moves[usize::from(run.direction.ascends())][run.length - 1];
        let count = runs.len();
        self.from_start.resize(count + 1, identity());
        self.to_goal.resize(count + 1, identity());
        self.to_goal[count] = identity();
        for (early, late) in (0..count).zip((0..count).rev()) {
            self.from_start[early + 1] =
                product(&self.from_start[early], &moves(runs[early]).onward);
            self.to_goal[late] = product(&self.to_goal[late + 1], &moves(runs[late]).back);
        }
        self.runs = runs;
    }
}

/// One robot's routes along one axis.
struct Ways<'a> {
    chain: &'a Chain,
    start: usize,
    goal: usize,
    /// Turns a weight into a chance.
    share: f32,
}

impl<'a> Ways<'a> {
    #[inline(always)]
    fn new(chains: &'a [Chain; 2], robot: Robot, axis: Axis) -> Self {
        let (chain, start, goal) =
            (&chains[axis as usize], robot.start.position(axis), robot.goal.position(axis));
        Self { chain, start, goal, share: chain.to_goal[0][goal].0[start].recip() }
    }

    /// The chance of each position after so many runs.
    #[inline(always)]
    fn whereabouts(&self, runs: usize) -> Row {
        self.chances(self.chain.from_start[runs][self.start], runs)
    }

    /// The chance of ending a run on each position, other than by a slide of its full length.
    #[inline(always)]
    fn stops(&self, number: usize, odds: &Odds) -> Row {
        let run = self.chain.runs[number];
        let mut padded = [0.0; 3 * WIDTH];
        padded[WIDTH..2 * WIDTH].copy_from_slice(&self.chain.from_start[number][self.start].0);
        let first = if run.direction.ascends() { WIDTH - run.length } else { WIDTH + run.length };
        let by_full_slide =
            Weights(from_fn(|position| padded[first + position])) * odds.of_slide(run.length);
        self.chances(
            self.chain.from_start[number + 1][self.start].zip(by_full_slide, f32::sub),
            number + 1,
        )
    }

    #[inline(always)]
    fn chances(&self, arriving: Row, runs: usize) -> Row {
        arriving.zip(self.chain.to_goal[runs][self.goal], f32::mul) * self.share
    }
}

impl Moves {
    fn new(ascends: bool, length: usize, odds: &Odds) -> Self {
        let mut back = identity();
        let position = |depth| if ascends { depth } else { SIDE - 1 - depth };
        Stretch::new().spread(&mut back, (SIDE, position), length, odds);
        let back = back.map(|row| row.zip(Weights([LEAST_WEIGHT; WIDTH]), f32::max));
        let onward = from_fn(|from| {
            Weights(from_fn(|to| back.get(to).map_or(LEAST_WEIGHT, |row| row.0[from])))
        });
        Self { onward, back }
    }
}

#[inline(always)]
fn identity() -> Matrix {
    let mut matrix = [Weights([LEAST_WEIGHT; WIDTH]); SIDE];
    (0..SIDE).for_each(|position| matrix[position].0[position] = 1.0);
    matrix
}

#[inline(always)]
fn product(left: &Matrix, right: &Matrix) -> Matrix {
    let mut product = [Row::NONE; SIDE];
    for (row, left) in product.iter_mut().zip(left) {
        let mut sum = Row::NONE;
        for (&weight, &right) in left.0.iter().zip(right) {
            sum = sum + right * weight;
        }
        *row = sum;
    }
    product
}
