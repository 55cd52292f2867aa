//! Block by block, and only the parts that are asked for.

use std::io::{self, Read};

use binarycif::{
    Block, Blocks, Category, Column, ErrorKind, File, Format, Gzip, Limits, ReadOptions, Selection,
    WriteOptions, Writer,
};

/// Blocks of about 500 bytes, with all that could be mistaken for the start of another.
fn dictionary(blocks: usize) -> String {
    let block = |index: usize| {
        let keyword = ["data_", "  DATA_", "\tData_"][index % 3];
        let rows: String = (0..index % 9 + 2)
            .map(|row| format!("C{row} \"O{row}'\" {row}.25 1_555\n"))
            .collect();
        format!(
            "{keyword}B{index}\n# data_comment\n_comp.id B{index}\n_comp.name 'a data_b ; c'\n_comp.note\n\
             ;Å\ndata_inside\n ;\nglobal_\n{}\n;\nloop_\n_atom.id\n_atom.alt\n_atom.x\n_atom.sym\n{rows}\
             ;\nloop_\n_not.a_tag\n; ;a 0.50 data\n_dotless {index}\n",
            "x".repeat(index % 400)
        )
    };
    (0..blocks).map(block).collect()
}

/// Under this limit a piece has a few blocks, so that a short file is cut many times.
fn tight() -> ReadOptions {
    ReadOptions::default().with_limits(Limits::default().with_max_memory(64 << 10))
}

fn text_of(file: &File<'_>) -> String {
    let options = WriteOptions::default().with_format(Format::Text);
    String::from_utf8(binarycif::encode_with(file, &options).unwrap()).unwrap()
}

fn streamed(bytes: &[u8], options: &ReadOptions) -> binarycif::Result<(String, Vec<String>)> {
    let mut blocks = Blocks::new(Trickle(bytes), options)?;
    let file = File::new(blocks.by_ref().collect::<Result<_, _>>()?);
    Ok((text_of(&file), blocks.warnings()))
}

fn whole(bytes: &[u8], options: &ReadOptions) -> binarycif::Result<(String, Vec<String>)> {
    let file = binarycif::decode_with(bytes, options)?;
    Ok((text_of(&file), file.warnings().to_vec()))
}

/// Gives a few bytes at a time, as a pipe may.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let len = out.len().min(self.0.len() % 997 + 1);
        self.0.read(&mut out[..len])
    }
}

fn binary(text: &str) -> Vec<u8> {
    binarycif::encode(&binarycif::decode(text.as_bytes()).unwrap()).unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    zlib::compress(bytes, &zlib::Options::new(zlib::Container::Gzip, 1))
}

#[test]
fn a_stream_gives_the_blocks_of_the_whole_file_in_less_memory() {
    let text = dictionary(300);
    let expected = whole(text.as_bytes(), &ReadOptions::default()).unwrap();
    assert_eq!(expected.0.matches("\ndata_B").count(), 299);
    let crlf = format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes();
    let cr = text.replace('\n', "\r").into_bytes();
    let packed = binary(&text);
    for bytes in [
        gzip(text.as_bytes()),
        gzip(&packed),
        text.into_bytes(),
        crlf,
        cr,
        packed,
    ] {
        assert_eq!(streamed(&bytes, &tight()).unwrap(), expected);
        let refusal = whole(&bytes, &tight()).unwrap_err();
        assert!(matches!(refusal.kind(), ErrorKind::MemoryLimit { .. }));
    }
}

#[test]
fn utf16_is_read_as_one_piece() {
    let text = dictionary(600);
    let utf16 = Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let options = ReadOptions::default();
    assert_eq!(
        streamed(&utf16, &options).unwrap(),
        whole(text.as_bytes(), &options).unwrap()
    );
}

#[test]
fn a_writer_gives_the_bytes_of_a_whole_file() {
    let text = dictionary(1500);
    let file = binarycif::decode(text.as_bytes()).unwrap();
    for (format, gzip) in [
        (Format::Binary, Gzip::No),
        (Format::Binary, Gzip::Yes),
        (Format::Text, Gzip::No),
    ] {
        let options = WriteOptions::default().with_format(format).with_gzip(gzip);
        let mut writer = Writer::new(Vec::new(), &options);
        let mut blocks = Blocks::new(text.as_bytes(), &ReadOptions::default()).unwrap();
        writer.write(&blocks.next().unwrap().unwrap()).unwrap();
        blocks.write_to(&mut writer).unwrap();
        assert!(writer.finish().unwrap() == binarycif::encode_with(&file, &options).unwrap());
        assert!(blocks.next().is_none());
    }
    assert_eq!(
        binarycif::check(text.as_bytes(), &ReadOptions::default()).unwrap(),
        file.totals()
    );
}

#[test]
fn faults_and_warnings_have_their_place_in_the_file() {
    let (before, after) = (dictionary(60), dictionary(30));
    let faults: [&[u8]; 7] = [
        b"_late.a 'open\n",
        b"_late.a\n",
        b"loop_\n_late.a\n_late.b\n1\n",
        b"loop_\n_late.a\n",
        b"_comp.apart 1\n",
        b"_late.a \xe9\n",
        b"_late.a [1]\n",
    ];
    for opening in ["", "\u{feff}", "#\\#CIF_2.0\r"] {
        for fault in faults {
            let bytes = [
                opening.as_bytes(),
                before.as_bytes(),
                fault,
                after.as_bytes(),
            ]
            .concat();
            let [found, expected] = [
                streamed(&bytes, &tight()),
                whole(&bytes, &ReadOptions::default()),
            ]
            .map(|result| result.map_err(|error| (error.context().to_owned(), error.place())));
            assert_eq!(found, expected, "{opening:?} {fault:?}");
        }
    }
}

#[test]
fn each_block_has_its_own_character_set() {
    let bytes = b"data_a _a.name \xc3\x85\ndata_b _a.name \xc5\n";
    let (text, warnings) = whole(bytes, &ReadOptions::default()).unwrap();
    assert_eq!((text.matches('Å').count(), warnings.len()), (2, 1));
}

#[test]
fn the_blocks_before_a_cut_are_delivered() {
    let packed = binary(&dictionary(40));
    for len in (1..packed.len()).step_by(1013) {
        let mut results = Vec::from_iter(Blocks::new(&packed[..len], &tight()).unwrap());
        let error = results.pop().unwrap().unwrap_err();
        assert_eq!(
            error.to_string(),
            binarycif::decode(&packed[..len]).unwrap_err().to_string()
        );
        let headers = packed[..len]
            .windows(7)
            .filter(|key| key == b"\xa6header")
            .count();
        assert!(results.iter().all(Result::is_ok) && results.len() + 1 >= headers);
    }
}

#[test]
fn one_block_cannot_pass_the_limit() {
    let endless = b"data_a\nloop_\n_a.b\n".chain(io::repeat(b' '));
    let error = Blocks::new(endless, &tight()).unwrap().check().unwrap_err();
    assert!(matches!(
        error.kind(),
        ErrorKind::MemoryLimit { limit: 65_536, .. }
    ));

    // A few hundred bytes of BinaryCIF that stand for a megabyte of text.
    let column = Column::new(
        "b",
        binarycif::Strings::new(vec!["x".repeat(1000); 1000]).unwrap(),
    );
    let block = Block::new(
        "a",
        vec![Category::new("a", vec![column.unwrap()]).unwrap()],
    );
    let packed = binarycif::encode(&File::new(vec![block])).unwrap();
    let block = Blocks::new(&packed[..], &tight())
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    let mut writer = Writer::new(
        io::sink(),
        &WriteOptions::default().with_format(Format::Text),
    );
    assert!(matches!(
        writer.write(&block).unwrap_err().kind(),
        ErrorKind::MemoryLimit { .. }
    ));
}

#[test]
fn a_selection_is_what_editing_the_whole_file_would_leave() {
    // The last loop is long enough to be read in stretches.
    let rows: String = (0..20_000)
        .map(|row| format!("{row} 'a_{row} b' {row}.5 .\n"))
        .collect();
    let text = format!(
        "{}data_long loop_ _atom.id _atom.alt _atom.x _atom.sym\n{rows}_comp.id L",
        dictionary(5)
    );
    let all = Selection::default;
    /// By a block's name and a tag.
    type Keeps = fn(&str, &str) -> bool;
    let cases: [(Selection, Keeps); 6] = [
        (all().with_only(["COMP"]), |_, tag| {
            tag.starts_with("_comp.")
        }),
        (all().with_drop(["_atom"]), |_, tag| {
            !tag.starts_with("_atom.")
        }),
        (all().with_only(["atom.X", "_dotless"]), |_, tag| {
            ["_atom.x", "_dotless"].contains(&tag)
        }),
        (
            all().with_only(["atom"]).with_drop(["_atom.id", "comp"]),
            |_, tag| tag.starts_with("_atom.") && tag != "_atom.id",
        ),
        (all().with_blocks(["b3", "data_B1"]), |block, _| {
            ["B1", "B3"].contains(&block)
        }),
        (
            all().with_blocks(["long"]).with_only(["comp.id"]),
            |block, tag| (block, tag) == ("long", "_comp.id"),
        ),
    ];
    let file = binarycif::decode(text.as_bytes()).unwrap();
    let packed = binary(&text);
    for (selection, keeps) in cases {
        let edit = |block: &Block<'static>| {
            let categories = block.categories().iter().map(|category| {
                let columns = category
                    .columns()
                    .iter()
                    .filter(|column| keeps(block.name(), &category.tag(column)));
                Category::new(category.name().to_owned(), columns.cloned().collect()).unwrap()
            });
            let categories =
                Vec::from_iter(categories.filter(|category| !category.columns().is_empty()));
            (selection.blocks.is_empty() || !categories.is_empty())
                .then(|| Block::new(block.name().to_owned(), categories))
        };
        let edited = File::new(
            file.clone()
                .try_into_owned()
                .unwrap()
                .blocks()
                .iter()
                .filter_map(edit)
                .collect(),
        );
        let options = ReadOptions::default().with_selection(selection.clone());
        for bytes in [text.as_bytes(), &packed] {
            for read in [whole, streamed] {
                assert!(
                    read(bytes, &options).unwrap() == (text_of(&edited), vec![]),
                    "{selection:?}"
                );
            }
            assert_eq!(binarycif::check(bytes, &options).unwrap(), edited.totals());
        }
    }
}

#[test]
fn a_fault_that_is_stepped_over_does_not_hide_a_list() {
    let text = b"#\\#CIF_2.0\ndata_a\nloop_\n_a.b\n'open\n_c.d [1]\n";
    let options = ReadOptions::default().with_selection(Selection::default().with_drop(["a"]));
    let error = whole(text, &options).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Unsupported(_)), "{error}");
}

#[test]
fn a_name_may_follow_what_it_names() {
    // Each map has its name last, and the part that is left out is not even valid.
    let category = |name: &str, columns: &[u8]| {
        [
            b"\x83\xa7columns",
            columns,
            b"\xa8rowCount\0\xa4name\xa2",
            name.as_bytes(),
        ]
        .concat()
    };
    let (kept, broken) = (category("_a", b"\x90"), category("_b", b"\x91\x07"));
    let block = |name: &str| {
        [
            b"\x82\xaacategories\x92",
            &broken[..],
            &kept,
            b"\xa6header\xa1",
            name.as_bytes(),
        ]
        .concat()
    };
    let bytes = [b"\x81\xaadataBlocks\x92", &block("X")[..], &block("Y")].concat();
    assert!(binarycif::decode(&bytes).is_err());
    let options = ReadOptions::default()
        .with_selection(Selection::default().with_blocks(["y"]).with_drop(["b"]));
    let file = binarycif::decode_with(&bytes, &options).unwrap();
    assert_eq!(
        (
            file.blocks()[0].name(),
            file.totals().blocks,
            file.totals().categories
        ),
        ("Y", 1, 1)
    );
}

#[test]
fn a_name_that_matches_nothing_gets_a_warning() {
    let text = dictionary(3);
    let selection = Selection::default()
        .with_blocks(["B1", "B7"])
        .with_only(["atom", "atom.y"])
        .with_drop(["bond"]);
    let options = ReadOptions::default().with_selection(selection);
    for bytes in [text.as_bytes(), &binary(&text)] {
        for read in [whole, streamed] {
            assert_eq!(
                read(bytes, &options).unwrap().1,
                [
                    "no block matches `B7`",
                    "no category or column matches `atom.y`",
                    "no category or column matches `bond`"
                ]
            );
        }
    }
}
