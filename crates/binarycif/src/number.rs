//! How numbers are spelled in text, both ways.

/// The most decimal places whose FixedPoint factor is still a 32-bit integer.
pub(crate) const MAX_PLACES: u8 = 9;

pub(crate) fn power_of_ten(places: u8) -> f64 {
    const POWERS: [f64; 10] = [1., 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];
    POWERS[usize::from(places)]
}

/// The inverse of [`power_of_ten`].
pub(crate) fn places_of(factor: f64) -> Option<u8> {
    (0..=MAX_PLACES).find(|&places| power_of_ten(places) == factor)
}

/// Whether a decimal is spelled differently as a float: without its last zeros, or, below 10^-5,
/// with an exponent.
#[inline]
pub(crate) fn has_spare_digits(digits: i32, places: u8) -> bool {
    let is_tiny = || places > 5 && f64::from(digits).abs() < power_of_ten(places - 5);
    places > 0 && (digits % 10 == 0 || is_tiny())
}

/// -0, spelled with that many places.
pub(crate) fn negative_zero(places: u8) -> &'static str {
    &"-0.000000000"[..2 + usize::from(places > 0) + usize::from(places)]
}

/// Room for the spelling of one number.
#[derive(Default)]
pub(crate) struct Speller {
    integer: itoa::Buffer,
    float: zmij::Buffer,
    decimal: String,
}

impl Speller {
    pub(crate) fn integer(&mut self, value: i64) -> &str {
        self.integer.format(value)
    }

    /// `digits / 10^places`, with every place.
    pub(crate) fn decimal(&mut self, digits: i32, places: u8) -> &str {
        if places == 0 {
            return self.integer.format(digits);
        }
        let magnitude = self.integer.format(digits.unsigned_abs());
        let places = usize::from(places);
        let (whole, fraction) = magnitude.split_at(magnitude.len().saturating_sub(places));
        let out = &mut self.decimal;
        out.clear();
        if digits < 0 {
            out.push('-');
        }
        out.push_str(if whole.is_empty() { "0" } else { whole });
        out.push('.');
        out.extend(std::iter::repeat_n('0', places - fraction.len()));
        out.push_str(fraction);
        out
    }

    /// The fewest digits that read back as `value`.
    pub(crate) fn float(&mut self, value: impl zmij::Float) -> &str {
        let text = self.float.format(value);
        text.strip_suffix(".0").unwrap_or(text)
    }

    /// The number that `value` stands for: 0.1, not 0.10000000149.
    pub(crate) fn widen(&mut self, value: f32) -> f64 {
        fast_float2::parse(self.float(value)).unwrap_or(value.into())
    }
}

/// The digits and places of `text`, if [`Speller::decimal`] spells them just so.
#[inline]
pub(crate) fn parse_decimal(text: &(impl AsRef<[u8]> + ?Sized)) -> Option<(i32, u8)> {
    let bytes = text.as_ref();
    let negative = bytes.first() == Some(&b'-');
    let body = &bytes[usize::from(negative)..];
    // The longest has 10 digits and a point.
    if body.is_empty() || body.len() > 11 {
        return None;
    }
    let (mut magnitude, mut point) = (0i64, body.len());
    for (at, &byte) in body.iter().enumerate() {
        if byte.is_ascii_digit() {
            magnitude = magnitude * 10 + i64::from(byte - b'0');
        } else if byte == b'.' && point == body.len() && at > 0 && at + 1 < body.len() {
            point = at;
        } else {
            return None;
        }
    }
    if (body[0] == b'0') & (point > 1) | negative & (magnitude == 0) {
        return None;
    }
    let digits = i32::try_from(if negative { -magnitude } else { magnitude }).ok()?;
    Some((digits, (body.len() - point).saturating_sub(1) as u8))
}

/// A number in CIF's grammar, without an uncertainty.
pub(crate) struct Numeral<'t> {
    whole: &'t str,
    fraction: Option<&'t str>,
    exponent: Option<&'t str>,
    pub(crate) value: f64,
}

impl<'t> Numeral<'t> {
    pub(crate) fn parse(text: &'t str) -> Option<Self> {
        let split = |text: &'t str, marks: &[char]| match text.split_once(marks) {
            Some((head, tail)) => (head, Some(tail)),
            None => (text, None),
        };
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        // The float parser would also take `nan` and `inf`, which are names of components.
        if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return None;
        }
        let value = fast_float2::parse(text).ok()?;
        let (mantissa, exponent) = split(unsigned, &['e', 'E']);
        let (whole, fraction) = split(mantissa, &['.']);
        Some(Self {
            whole,
            fraction,
            exponent,
            value,
        })
    }

    /// Whether this has the form of an entry or component id, such as `1E10`.
    fn is_like_id(&self) -> bool {
        let is_unsigned = |exponent: &str| !exponent.starts_with(['+', '-']);
        self.fraction.is_none() && self.exponent.is_some_and(is_unsigned)
    }

    /// Whether this is a code, such as `0070` or `0E5`, that its value does not identify.
    pub(crate) fn is_code(&self) -> bool {
        self.whole.starts_with('0') && (self.whole.len() > 1 || self.is_like_id())
    }

    /// Whether a double holds every digit.
    pub(crate) fn fits_double(&self) -> bool {
        let digits = self.significant_digits();
        match digits.clone().count() {
            0 => true,
            _ if self.value == 0.0 || self.value.is_infinite() => false,
            // A subnormal double holds fewer.
            1..=15 if self.value.is_normal() => true,
            _ => Numeral::parse(Speller::default().float(self.value))
                .is_some_and(|shortest| shortest.significant_digits().eq(digits)),
        }
    }

    fn significant_digits(&self) -> impl Iterator<Item = u8> + Clone {
        let (whole, fraction) = match self.fraction.unwrap_or("").trim_end_matches('0') {
            "" => (self.whole.trim_end_matches('0'), ""),
            fraction => (self.whole, fraction),
        };
        (whole.bytes().chain(fraction.bytes())).skip_while(|&digit| digit == b'0')
    }

    /// The value, unless this could be a code or has more digits than a double holds.
    pub(crate) fn unambiguous_value(&self) -> Option<f64> {
        (!self.is_code() && !self.is_like_id() && self.fits_double()).then_some(self.value)
    }
}

/// The nearest double of a number without an uncertainty, or of `nan` or `inf` in any letter case.
pub(crate) fn parse_float(text: &str) -> Option<f64> {
    match Numeral::parse(text) {
        Some(numeral) => numeral.value.is_finite().then_some(numeral.value),
        None => text.parse().ok(),
    }
}

/// `value * 10^places`, if that is a 32-bit integer which divides back to `value`.
#[inline]
pub(crate) fn scale_exactly(value: f64, places: u8) -> Option<i32> {
    let factor = power_of_ten(places);
    let digits = (value * factor + 0.5f64.copysign(value)) as i32;
    (f64::from(digits) / factor == value).then_some(digits)
}

/// The value of any CIF number, such as `0070` or `1.2(3)`, of `nan` or `inf`, or of `<NA>`, which
/// starfile writes for NaN.
pub(crate) fn parse_any_number(text: &str) -> Option<f64> {
    let uncertain = text.strip_suffix(')').and_then(|text| text.split_once('('));
    let number = uncertain.map_or(text, |(number, _)| number);
    let value = Numeral::parse(number).map(|numeral| numeral.value);
    (value.or_else(|| parse_float(text))).or((text == "<NA>").then_some(f64::NAN))
}

/// `value`, if it is a whole number of 32 bits.
#[inline]
pub(crate) fn as_integer(value: f64) -> Option<i32> {
    (f64::from(value as i32) == value).then_some(value as i32)
}
