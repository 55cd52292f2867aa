use super::parse;

#[track_caller]
fn reads(text: &str, expected: &[u8]) {
    assert_eq!(parse(text).unwrap(), expected, "{text}");
}

#[test]
fn plain_hex_takes_any_separator() {
    for text in [
        "8809af0977",
        "88 09 AF 09 77\r\n",
        "88:09:af:09:77",
        "88-09-AF-09-77",
        "0x8809af0977",
        "{0x88, 0x9, 0XAF,\n0x09, 0x77};",
        "0x880x090xaf0x090x77",
        r#""\x88\x09\xaf\x09\x77""#,
        "8809 af09 77",
        "8809 af 09 77",
        "8809a\nf0977",
        "88\u{a0}09\taf\r09\n\n77",
    ] {
        reads(text, &[0x88, 0x09, 0xaf, 0x09, 0x77]);
    }
}

#[test]
fn leading_zero_bytes_are_not_an_offset() {
    for text in [
        "0000 0102 0304",
        "0000 01 02 03 04",
        "00 00 01\n02 03 04",
        "00:00:01:02:03:04",
        "00000102 0304",
    ] {
        reads(text, &[0, 0, 1, 2, 3, 4]);
    }
}

#[test]
fn the_dumps_of_common_tools() {
    for text in [
        "00000000: 0915 ef20 7c00 4601 0d01 0800 0004 0381  ... |.F.........\n\
         00000010: 6162 3132                                ab12\n",
        "00000000  09 15 ef 20 7c 00 46 01  0d 01 08 00 00 04 03 81  |... |.F.........|\n\
         00000010  61 62 31 32                                       |ab12|\n00000014\n",
        "0000   09 15 ef 20 7c 00 46 01 0d 01 08 00 00 04 03 81   ··· |·F· ········\r\n\
         0010   61 62 31 32                                       ab12\r\n",
        "0000 09 15 ef 20 7c 00 46 01 0d 01 08 00 00 04 03 81 ... |.F.........\n0016 61 62 31 32  ab12",
        "0000000 09 15 ef 20 7c 00 46 01 0d 01 08 00 00 04 03 81\n0000020 61 62 31 32\n0000024",
        "\t0x0030:  0915 ef20 7c00 4601 0d01 0800 0004 0381  ....|.F.........\n\
         \t0x0040:  6162 3132                                ab12",
        "00000000 09 15 ef 20 7c 00 46 01-0d 01 08 00 00 04 03 81 ... |.F.........\n00000010 61 62 31 32",
    ] {
        reads(text, b"\x09\x15\xef |\0F\x01\r\x01\x08\0\0\x04\x03\x81ab12");
    }
}

#[test]
fn a_dump_of_one_row() {
    for text in [
        "0000  88 09 26",
        "00000000 88 09 26",
        "0040 88 09 26  ..&",
        "0000: 8809 26",
    ] {
        reads(text, &[0x88, 0x09, 0x26]);
    }
}

#[test]
fn a_star_repeats_the_row_before_it() {
    let text = format!(
        "00000000  {} |AAAAAAAAAAAAAAAA|\n*\n00000030  41  |A|\n00000031",
        "41 ".repeat(16)
    );
    reads(&text, &[0x41; 49]);
}

#[test]
fn faults_are_refused_at_their_place() {
    let faults = [
        "88 0g",
        "88 9 26",
        "880",
        "0000  88 0g 26  ..&",
        "0000  88 09  ..\n0010  26  &",
        "0000000 0988 0926\n0000004",
        "0000  88  .\n*\nffffffffffff",
        "0000  88  .\n*",
    ];
    let messages = faults.map(|text| format!("{:#}", parse(text).unwrap_err()));
    insta::assert_snapshot!(messages.join("\n"));
}
