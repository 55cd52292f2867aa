//! The arguments of `deltapack rdp`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Subcommand;

#[derive(Subcommand)]
pub(crate) enum Rdp {
    /// Print hex as JSON: one object for each shape of an orders update, or the points of a bare field
    #[command(after_help = "\
Examples:
  deltapack rdp decode --count 3 --base=234,326 8809260977
  deltapack rdp decode --svg shapes.svg orders.hex
  deltapack rdp decode --all --counted payload.bin")]
    Decode {
        /// Hex digits or a hex dump, a file that holds them or the raw bytes, or -
        #[arg(required = true, value_name = "HEX|FILE")]
        input: Vec<OsString>,
        /// Read a bare field of N points, not whole orders
        #[arg(long, value_name = "N")]
        count: Option<usize>,
        /// The point that a bare field starts from [default: 0,0]
        #[arg(long, value_name = "X,Y", value_parser = point)]
        #[arg(allow_hyphen_values = true, requires = "count")]
        base: Option<[i32; 2]>,
        /// Print a line for every order, not only for polylines and polygons
        #[arg(long, conflicts_with = "count")]
        all: bool,
        /// The input starts with its 16-bit numberOrders, as a fast-path update's payload does
        #[arg(long, conflicts_with = "count")]
        counted: bool,
        /// Also draw the shapes
        #[arg(long, value_name = "OUT")]
        svg: Option<PathBuf>,
    },
    /// Print as hex the JSON lines that decode prints
    #[command(after_help = "\
Example:
  echo '{\"points\":[[234,335],[272,344]]}' | deltapack rdp encode --base=234,326 -")]
    Encode {
        /// The JSON lines, or -
        file: PathBuf,
        /// The point that a bare field starts from [default: 0,0]
        #[arg(long, value_name = "X,Y", value_parser = point)]
        #[arg(allow_hyphen_values = true)]
        base: Option<[i32; 2]>,
        /// Go past the spec's 32 points in a polyline and 56 in a polygon, as far as the wire allows
        #[arg(long)]
        oversize: bool,
    },
}

fn point(text: &str) -> Result<[i32; 2], &'static str> {
    text.split_once(',')
        .and_then(|(x, y)| Some([x.trim().parse().ok()?, y.trim().parse().ok()?]))
        .ok_or("expected two integers, such as 234,326")
}
