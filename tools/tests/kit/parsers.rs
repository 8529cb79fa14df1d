use crate::folder::{ANSWER, INPUT, utf16};
use crate::form::quick_or_full;
use rand::prelude::*;
use rand_chacha::ChaCha20Rng;
use tools::bound::Bound;
use tools::judge;
use tools::problem::Problem;

pub fn mutated(text: &str, rng: &mut ChaCha20Rng) -> Vec<u8> {
    let pieces: [&[u8]; 12] = [
        b"",
        b" ",
        b"\n",
        b"0",
        b"1",
        b"-",
        b"30",
        b"g",
        b"\xff",
        b"\0",
        "é".as_bytes(),
        &[b'9'; 25],
    ];
    let mut bytes = if rng.gen_bool(0.2) { utf16(text) } else { text.into() };
    for _ in 0..rng.gen_range(1..4) {
        let start = rng.gen_range(0..=bytes.len());
        let end = bytes.len().min(start + [0, 1, 1, 1, 2, 40, 9999].choose(rng).unwrap());
        bytes.splice(start..end, pieces.choose(rng).unwrap().iter().copied());
    }
    bytes
}

#[test]
pub fn mutated_files_are_used_or_refused_in_one_line() {
    let problem = Problem::read(INPUT.as_bytes()).unwrap();
    let mut rng = ChaCha20Rng::seed_from_u64(0);
    let (mut used, mut refused) = ([0; 2], [0; 2]);
    let rounds = quick_or_full(500, 5000);
    for _ in 0..rounds {
        let input = Problem::read(&mutated(INPUT, &mut rng)[..]);
        let answer = judge::read_answer(&problem, &mutated(ANSWER, &mut rng)[..]);
        let results = [
            input.map(|input| Bound::of(&input).total()),
            answer.map(|answer| judge::final_distance(&problem, &answer)),
        ];
        for (parser, result) in results.into_iter().enumerate() {
            match result {
                Ok(_) => used[parser] += 1,
                Err(error) => {
                    assert!(error.line >= 1 && !error.cause.contains('\n'), "{error}");
                    refused[parser] += 1;
                }
            }
        }
    }
    assert!(
        used.iter().chain(&refused).all(|&count| count > rounds / 100),
        "{used:?}, {refused:?}"
    );
}
