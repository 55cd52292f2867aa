//! The Python literal that a header is. It is parsed as data; nothing is ever run.

use nom::branch::alt;
use nom::bytes::complete::{tag, take, take_till1};
use nom::character::complete::{char, multispace0, one_of, u64 as integer};
use nom::combinator::{fail, opt, recognize};
use nom::multi::{many0_count, separated_list0};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

/// A type of records needs four levels. The limit keeps a hostile header from filling the stack.
const MAX_DEPTH: usize = 16;

#[derive(Clone)]
pub(super) enum Literal<'a> {
    /// As it is spelled between its quotes.
    Text(&'a [u8]),
    Integer(u64),
    Bool(bool),
    /// A list or a tuple; or a dictionary, whose keys and values take turns.
    List(Vec<Self>),
}

pub(super) fn literal(input: &[u8]) -> IResult<&[u8], Literal<'_>> {
    nested(input, 0)
}

fn nested(input: &[u8], depth: usize) -> IResult<&[u8], Literal<'_>> {
    if depth > MAX_DEPTH {
        return fail().parse(input);
    }
    let items = separated_list0(one_of(",:"), |input| nested(input, depth + 1));
    let end = (opt(char(',')), multispace0, one_of(")]}"));
    let value = alt((
        delimited(one_of("([{"), items, end).map(Literal::List),
        // Python 2 wrote `u` before a string and `L` after an integer.
        preceded(opt(char('u')), alt((text('\''), text('"')))).map(Literal::Text),
        terminated(integer, opt(char('L'))).map(Literal::Integer),
        tag("True").map(|_| Literal::Bool(true)),
        tag("False").map(|_| Literal::Bool(false)),
    ));
    delimited(multispace0, value, multispace0).parse(input)
}

fn text(quote: char) -> impl Fn(&[u8]) -> IResult<&[u8], &[u8]> {
    move |input| {
        let plain = take_till1(|byte| byte == quote as u8 || byte == b'\\');
        let parts = many0_count(alt((plain, preceded(char('\\'), take(1u8)))));
        delimited(char(quote), recognize(parts), char(quote)).parse(input)
    }
}

/// What a text stands for, as far as it has the escapes of ASCII characters.
pub(super) fn unescaped(mut text: &[u8]) -> Vec<u8> {
    let ascii = |digits| {
        u8::from_str_radix(str::from_utf8(digits).ok()?, 16)
            .ok()
            .filter(u8::is_ascii)
    };
    let mut out = Vec::new();
    while let Some(&first) = text.first() {
        let (byte, len) = match *text {
            [b'\\', plain @ (b'\\' | b'\'' | b'"'), ..] => (plain, 2),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'x', _, _, ..] => ascii(&text[2..4]).map_or((first, 1), |byte| (byte, 4)),
            _ => (first, 1),
        };
        out.push(byte);
        text = &text[len..];
    }
    out
}
