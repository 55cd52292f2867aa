//! The values of options, from text. An error says what was expected.

use super::voxel::Region;

/// One name of a list, in which a space may follow each comma.
pub fn name(text: &str) -> Result<String, &'static str> {
    let name = Some(text.trim().to_owned()).filter(|name| !name.is_empty());
    name.ok_or("expected names with commas between them")
}

/// How far a number may move.
pub fn tolerance(text: &str) -> Result<f64, &'static str> {
    let valid = |value: &f64| value.is_finite() && *value >= 0.0;
    let value = text.parse().ok().filter(valid);
    value.ok_or("expected a number that is 0 or more, such as 0.001")
}

/// The size of a grid's cells.
pub fn cell_size(text: &str) -> Result<f64, &'static str> {
    let size = tolerance(text).ok().filter(|&size| size > 0.0);
    size.ok_or("expected a number above 0, such as 0.01")
}

/// `X,Y,Z`.
pub fn point(text: &str) -> Result<[f64; 3], &'static str> {
    let mut numbers = text
        .split(',')
        .map(|it| it.trim().parse().ok().filter(|it: &f64| it.is_finite()));
    match [(); 4].map(|()| numbers.next()) {
        [Some(Some(x)), Some(Some(y)), Some(Some(z)), None] => Ok([x, y, z]),
        _ => Err("expected three numbers with commas between them, such as 10,20,-0.5"),
    }
}

/// `X,Y,Z:X,Y,Z`, where the end is left out, as in a slice.
pub fn region(text: &str) -> Result<Region, &'static str> {
    let corner = |text| {
        point(text)
            .ok()
            .filter(|it| it.iter().all(|it| it.fract() == 0.0))
    };
    let (start, end) = (text.split_once(':'))
        .and_then(|(start, end)| corner(start).zip(corner(end)))
        .ok_or("expected the first cell and the end in whole numbers, such as 0,0,0:64,64,64")?;
    if (0..3).any(|axis| end[axis] < start[axis]) {
        return Err("expected an end that does not lie before the first cell");
    }
    let (min, max) = (start.map(|it| it as i32), end.map(|it| (it - 1.0) as i32));
    Ok(Region { min, max })
}

/// Bytes, with an optional binary unit.
pub fn size(text: &str) -> Result<u64, &'static str> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let shift = match text[digits.len()..].to_ascii_lowercase().as_str() {
        "" | "b" => 0,
        "k" | "kb" | "kib" => 10,
        "m" | "mb" | "mib" => 20,
        "g" | "gb" | "gib" => 30,
        "t" | "tb" | "tib" => 40,
        _ => return Err("the units are K, M, G and T"),
    };
    let count = digits.trim().parse::<u64>().ok();
    count
        .and_then(|count| count.checked_mul(1 << shift))
        .ok_or("expected a whole number of bytes, such as 1000000, 512M or 8G")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_binary_units() {
        assert_eq!(size("1000"), Ok(1000));
        assert_eq!(size("512m"), Ok(512 << 20));
        assert_eq!(size("8 GiB"), Ok(8 << 30));
        for bad in ["", "G", "1.5G", "-1", "3X", "99999999999T"] {
            assert!(size(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn a_tolerance_is_finite_and_not_negative() {
        assert_eq!(tolerance("1e-3"), Ok(0.001));
        for bad in ["-1", "nan", "inf", "1,5"] {
            assert!(tolerance(bad).is_err(), "{bad}");
        }
    }
}
