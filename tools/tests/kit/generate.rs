use crate::folder::{Folder, INPUT, utf16};

pub const GEN: &str = env!("CARGO_BIN_EXE_gen");

#[test]
fn seed_0_is_the_statements_sample() {
    let folder = Folder::new();
    for seeds in [b"7\n0\n".to_vec(), utf16("\n7\t\n\n 0")] {
        folder.write("seeds.txt", seeds);
        folder.succeeds(GEN, &["seeds.txt"]);
        assert_eq!(folder.read("in/0001.txt"), INPUT);
        assert_ne!(folder.read("in/0000.txt"), INPUT);
    }
}

#[test]
fn options_set_the_folder_the_robots_and_the_walls() {
    let folder = Folder::new();
    folder.write("seeds.txt", "0");
    folder.succeeds(GEN, &["seeds.txt", "--dir", "a/b", "-K", "3", "-W", "0"]);
    let input = folder.read("a/b/0000.txt");
    assert!(input.starts_with("30 3\n"));
    assert!(input.lines().skip(4).all(|row| !row.contains('1')));
}

#[test]
fn errors_name_the_file() {
    let folder = Folder::new();
    folder.write("seeds.txt", "1\n2 3\n");
    folder.write("empty.txt", "\n");
    assert!(folder.fails(GEN, &["seeds.txt"]).contains("seeds.txt: line 2: a seed is"));
    assert!(folder.fails(GEN, &["empty.txt"]).contains("empty.txt: no seeds"));
    assert!(folder.fails(GEN, &["missing.txt"]).contains("cannot open missing.txt"));
    assert!(!folder.path("in").exists());
}

#[test]
fn the_organisers_flags_work() {
    let folder = Folder::new();
    folder.write("seeds.txt", "0\n7\n");
    let listing = folder.succeeds(GEN, &["seeds.txt", "-v"]);
    assert!(listing.starts_with("file,seed,K,W\n0000,0,59,1\n0001,7,"), "{listing}");
    let listing = folder.succeeds(GEN, &["seeds.txt", "--K=50", "--W=2", "--verbose"]);
    assert_eq!(listing, "file,seed,K,W\n0000,0,50,2\n0001,7,50,2\n");
    assert!(folder.read("in/0001.txt").starts_with("30 50\n"));
}

#[test]
fn seeds_go_round_a_range_of_robots() {
    let folder = Folder::new();
    folder.write("seeds.txt", "0\n1\n2\n3\n");
    let listing = folder.succeeds(GEN, &["seeds.txt", "-K", "98-100", "-W", "1", "-v"]);
    assert_eq!(listing, "file,seed,K,W\n0000,0,98,1\n0001,1,99,1\n0002,2,100,1\n0003,3,98,1\n");
    for range in ["0", "0-5", "9-8", "79-101", "79-", "many"] {
        assert!(folder.fails(GEN, &["seeds.txt", "-K", range]).contains("a range such as"));
    }
}
