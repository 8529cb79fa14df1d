//! Draws the places at which one reroute may use individual steps. `solution` offers the router
//! only a random share of the straight walks between runs. It allows hops in the runs where the old
//! route hops, and in a random share of the others. With few robots, both shares are 100%. On a
//! crowded board, offering only a share scores as well as offering everything, and takes less time.

use crate::planner::model::schedule::{Layer, Schedule};
use rand::Rng;

/// [`random_bits`] rounds its probability to this many binary digits, that is, to a multiple of
/// 1/64. It then needs one random word for each digit, and not one for each of its 64 coin tosses.
const BINARY_DIGITS: u32 = 6;

/// Returns a word in which each bit is set independently with the probability `chance`.
pub fn random_bits(chance: f64, rng: &mut impl Rng) -> u64 {
    let parts = (chance * f64::from(1 << BINARY_DIGITS) + 0.5) as u32;
    if parts >= 1 << BINARY_DIGITS {
        return u64::MAX;
    }
    // From the lowest binary digit up, each step halves the probability so far, and adds a half if
    // the digit is 1.
    (0..BINARY_DIGITS).fold(0, |bits, place| {
        if parts >> place & 1 == 1 { bits | rng.next_u64() } else { bits & rng.next_u64() }
    })
}

/// Draws random selections from the layers of one schedule.
pub struct LayerSampler {
    all: Vec<Layer>,
    /// The buffer that holds the last selection.
    drawn: Vec<Layer>,
}

impl LayerSampler {
    pub fn of(schedule: &Schedule) -> Self {
        let all = schedule.layers();
        Self { drawn: all.clone(), all }
    }

    /// Returns, in order, the layers for one reroute: every run, and each walk with the probability
    /// `walk_chance`.
    pub fn draw(&mut self, walk_chance: f64, rng: &mut impl Rng) -> &[Layer] {
        let mut count = 0;
        for layers in self.all.chunks(u64::BITS as usize) {
            let walks = random_bits(walk_chance, rng);
            for (place, &layer) in layers.iter().enumerate() {
                self.drawn[count] = layer;
                count += usize::from(layer.is_run | (walks >> place & 1 == 1));
            }
        }
        &self.drawn[..count]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::for_seeds;

    #[test]
    fn bits_are_set_with_their_chance() {
        for_seeds(1, |rng| {
            let shares = [0.0, 0.2, 0.5, 0.9, 1.0].map(|chance| {
                let set: u32 = (0..1000).map(|_| random_bits(chance, rng).count_ones()).sum();
                (f64::from(set) / 6400.0).round()
            });
            assert_eq!(shares, [0.0, 2.0, 5.0, 9.0, 10.0]);
        });
    }
}
