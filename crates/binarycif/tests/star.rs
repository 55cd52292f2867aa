//! Tags without a dot, as RELION needs them.

mod common;

use binarycif::{Blocks, Format, ReadOptions, WriteOptions, Writer};
use common::*;

#[test]
fn empty_lines_end_loops_and_values_stay_beside_their_tags() {
    let path = "a/".repeat(100);
    let text = format!("data_job _rlnMask {path} loop_ _rlnA _rlnB 1 2 3 4 data_X _a.b 1");
    let expected = format!(
        "data_job\n\n_rlnMask   {path}\n\nloop_\n_rlnA\n_rlnB\n1 2\n3 4\n\ndata_X\n#\n_a.b   1\n#\n"
    );
    assert_eq!(round_trip(text), expected);
}

#[test]
fn a_loop_that_becomes_pairs_is_a_warning() {
    for (text, is_warned_of) in [
        ("data_X _a.b 1 data_optics loop_ _rlnA _rlnB 1 2", true),
        ("data_optics loop_ _rlnA _rlnB 1 2 3 4", false),
        ("data_optics _rlnA 1 _rlnB 2", false),
        ("data_X loop_ _a.b _a.c 1 2", false),
    ] {
        for format in [Format::Text, Format::Binary] {
            let mut options = WriteOptions::default();
            options.format = format;
            let blocks = || Blocks::new(text.as_bytes(), &ReadOptions::default()).unwrap();
            let [mut together, mut singly] = [(); 2].map(|()| Writer::new(Vec::new(), &options));
            blocks().write_to(&mut together).unwrap();
            blocks().for_each(|block| singly.write(&block.unwrap()).unwrap());
            let warnings = together.warnings();
            assert_eq!(warnings, singly.warnings());
            assert_eq!(warnings.len(), usize::from(is_warned_of), "{text}");
            let start = "_rlnA: a loop of one row becomes tag-value pairs";
            assert!(warnings.iter().all(|warning| warning.starts_with(start)));
        }
    }
}
