use super::{Backend, INFINITE, Kernel, Lanes, Row, WIDTH};
use crate::testing::for_seeds;
use rand::prelude::*;
use std::array::from_fn;

struct CheckEachOperation([Row; 2]);

impl Kernel for CheckEachOperation {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let [one, other] = self.0;
        let (small, other_small) = (one.map(|it| it % 4 * 42), other.map(|it| it % 4 * 42));
        let [left, right, low, other_low] = [&one, &other, &small, &other_small].map(V::load);
        let [early, late] = left.interleave(right);
        let woven = |lane: usize, first| self.0[lane % 2][lane / 16 * 16 + first + lane % 16 / 2];
        let less = |lane: usize| {
            if one[lane] == INFINITE { INFINITE } else { one[lane].saturating_sub(other[lane]) }
        };
        let joined = V::join(one.first_chunk().unwrap(), other.last_chunk().unwrap());
        let results: [(V, Row); 10] = [
            (V::splat(one[0]), [one[0]; WIDTH]),
            (joined, from_fn(|lane| self.0[lane / 16][lane])),
            (left.plus(right), from_fn(|lane| one[lane].saturating_add(other[lane]))),
            (left.minus(right), from_fn(less)),
            (left.min(right), from_fn(|lane| one[lane].min(other[lane]))),
            (
                left.if_less(low, other_low),
                from_fn(|lane| one[lane] * u8::from(small[lane] < other_small[lane])),
            ),
            (left.rotate_up(), from_fn(|lane| one[(lane + WIDTH - 1) % WIDTH])),
            (left.rotate_down(), from_fn(|lane| one[(lane + 1) % WIDTH])),
            (early, from_fn(|lane| woven(lane, 0))),
            (late, from_fn(|lane| woven(lane, 8))),
        ];
        for (number, (found, expected)) in results.into_iter().enumerate() {
            assert_eq!(found.row(), expected, "operation {number}");
        }
    }
}

#[test]
fn every_back_end_does_what_the_trait_says() {
    assert_eq!(Backend::named("avx512").is_some(), cfg!(target_arch = "x86_64"));
    for_seeds(100, |rng| {
        let rows =
            from_fn(|_| from_fn(|_| if rng.random_bool(0.1) { INFINITE } else { rng.random() }));
        for backend in Backend::NAMES.into_iter().filter_map(Backend::named) {
            backend.run(CheckEachOperation(rows));
        }
    });
}
